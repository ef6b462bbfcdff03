import { keyFigure, type KeyFigure } from '../../../results/key-figures'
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
  keyFigure('SAIDI (minutes a year)', 60 * saidiHours, 'minutes'),
  keyFigure('SAIFI (interruptions a year)', saifi),
  ...(Number.isNaN(energyNotServedMwh)
    ? []
    : [keyFigure('Not served (MWh a year)', energyNotServedMwh, 'MWh')]),
]
