import { keyFigure, type KeyFigure } from '../../results/key-figures'
import { energyUnit } from '../shared/supply/units'
import type { HazardAnalysis } from './analysis'
import { overHours, tollFigures } from './toll'

/** The cost has no tile, since the losses matter more. */
function energyFigures({ model: { setting }, choices, toll }: HazardAnalysis): KeyFigure[] {
  if (!choices.crews && !toll.isRough) return []
  const unit = energyUnit(setting)
  const figures: KeyFigure[] = [{ label: `Not served (${unit})`, ...overHours(toll, toll.energy, unit) }]
  if (toll.cost !== undefined)
    figures.push({ label: 'Cost of outages and repairs', ...overHours(toll, toll.cost, ''), tile: false })
  return figures
}

function failureFigures({ model: { setting }, risk }: HazardAnalysis): KeyFigure[] {
  if (setting.isPlacesAlone) return []
  return Object.entries({ nodes: risk.failedNodes, lines: risk.failedLines }).map(([kind, value]) =>
    keyFigure(`Failed ${kind}`, value, kind, { isRough: true, tile: value > 0 ? undefined : false }),
  )
}

export function keyFigures(analysis: HazardAnalysis): KeyFigure[] {
  const { model, toll } = analysis
  const yearly = (figure: KeyFigure): KeyFigure =>
    model.set.isSet ? { ...figure, label: `${figure.label}, a year` } : figure
  return [
    ...tollFigures(model.setting, toll).map(yearly),
    ...(toll.hours
      ? [{ label: 'Mean outage (h)', caption: 'Mean outage', ...overHours(toll, toll.hours, 'hours') }]
      : []),
    ...[...energyFigures(analysis), ...failureFigures(analysis)].map(yearly),
  ]
}
