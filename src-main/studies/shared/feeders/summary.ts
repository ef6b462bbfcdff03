import type { KeyFigure } from '../../../results/findings'
import type { Indices } from './year'

export const indicesJson = ({
  saifi,
  saidiHours,
  caidiHours,
  energyNotServedMwh,
}: Indices): Record<keyof Indices, number> => ({
  saifi,
  saidiHours,
  caidiHours,
  energyNotServedMwh,
})

export const indexFigures = ({ saifi, saidiHours, energyNotServedMwh }: Indices): KeyFigure[] => [
  { label: 'SAIDI (minutes a year)', value: 60 * saidiHours },
  { label: 'SAIFI (interruptions a year)', value: saifi },
  ...(Number.isNaN(energyNotServedMwh)
    ? []
    : [{ label: 'Not served (MWh a year)', value: energyNotServedMwh }]),
]
