import type { Basis } from '../../../results/amounts'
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

export function indexFigures(
  { saifi, saidiHours, energyNotServedMwh }: Indices,
  basis: Basis = 'modelled',
): KeyFigure[] {
  const rough = (label: string, value: number, unit: string, caption: string): KeyFigure =>
    keyFigure(label, value, unit, { basis, caption, isRough: true })
  return [
    rough('SAIDI (minutes a year)', 60 * saidiHours, 'minutes', 'Without power a year, on average (SAIDI)'),
    rough('SAIFI (interruptions a year)', saifi, 'interruptions', 'Interruptions a year, on average (SAIFI)'),
    ...(Number.isNaN(energyNotServedMwh)
      ? []
      : [rough('Not served (MWh a year)', energyNotServedMwh, 'MWh', 'Not served a year')]),
  ]
}
