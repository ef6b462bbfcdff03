import { hasSources } from '../../../grid/supply/supply-network'
import type { Layer } from '../../../results/layer'
import type { Action } from '../../../results/result'
import { valuesFor } from '../../parameters'
import { lacksPlaces } from '../../shared/needs'
import { recordParameters } from '../../shared/record/matching/parameters'
import { withoutUnusual } from '../../shared/record/matching/unusual-rows'
import { amountPaint } from '../../shared/supply/figures'
import { sameChoices } from '../tables/columns'
import type { LineRates } from './analysis'
import { ratesPerKm } from './tables'

function rateLayer(id: string, title: string, legend: string, values: Float64Array): Layer {
  return { id, title, lines: { ...amountPaint(legend, values), observed: true } }
}

export function ratesLayers(rates: LineRates): Layer[] {
  const whole = rateLayer('rates', 'Failure rate of each line', 'Failures a year', rates.perYear)
  if (rates.withLength.length === 0) return [whole]
  const perKm = ratesPerKm(rates).map((rate) => rate || 0)
  return [rateLayer('rates-per-km', 'Failure rate for each km', 'Failures a km and year', perKm), whole]
}

export function ratesActions({ grid, choices, unusual, matched }: LineRates): Action[] {
  const actions: Action[] = []
  // An empty list overrides the causes that the next study would leave out by itself.
  const record = { withoutCauses: [], ...valuesFor(recordParameters, choices) }
  const ordinary = withoutUnusual(unusual, choices, matched)
  // The model is one of an ordinary year, so rates that hold storms or planned work are not handed on.
  if (ordinary)
    actions.push({
      label: 'Fit rates to ordinary faults',
      study: 'outages',
      parameters: { ...sameChoices(choices), ...ordinary.choices },
    })
  else if (hasSources(grid))
    actions.push({
      label: 'Reliability at these rates',
      study: 'reliability',
      parameters: record,
      tables: { failures: 'rates' },
    })
  if (!lacksPlaces(grid))
    actions.push({
      label: 'Test the lines for hotspots',
      study: 'hotspots',
      parameters: { ...record, recorded: true },
    })
  return actions
}
