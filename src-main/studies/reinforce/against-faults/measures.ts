// What a device or a tie costs, and the changes that make it.
import type { FeederMeasure } from '../../../engine/planning/feeder/measures'
import type { Change } from '../../../grid/changes/changes'
import { unusedLineId } from '../../../grid/changes/new-lines'
import type { Grid } from '../../../grid/grid'
import { nodeId } from '../../../grid/lookup'
import { listed } from '../../../results/sentences/phrases'
import { priceInWords, priceOr } from '../../shared/currency'
import { lineEndAt } from '../../shared/switching/changes'
import { financingInWords } from '../financing'
import type { FaultPlanChoices } from './parameters'

/** Round figures in US dollars, which the result marks as assumptions. */
const ASSUMED_COSTS = { costPerRecloser: 30_000, costPerSwitch: 8000, costPerKm: 120_000 }

const priceOf = (choices: FaultPlanChoices, key: keyof typeof ASSUMED_COSTS): number =>
  priceOr(choices, choices[key], ASSUMED_COSTS[key])

/** A tie needs a switch at each end. */
export function measureCost(choices: FaultPlanChoices, measure: FeederMeasure): number {
  if (measure.kind === 'tie')
    return measure.km * priceOf(choices, 'costPerKm') + 2 * priceOf(choices, 'costPerSwitch')
  return priceOf(choices, measure.kind === 'recloser' ? 'costPerRecloser' : 'costPerSwitch')
}

export function isPriceGiven(
  { costPerRecloser, costPerSwitch, costPerKm }: FaultPlanChoices,
  { kind }: FeederMeasure,
): boolean {
  const prices = { recloser: [costPerRecloser], switch: [costPerSwitch], tie: [costPerSwitch, costPerKm] }
  return !prices[kind].includes(undefined)
}

export function measureCostsInWords(choices: FaultPlanChoices, measures: FeederMeasure[]): string {
  const has = (...kinds: FeederMeasure['kind'][]): boolean =>
    measures.some(({ kind }) => kinds.includes(kind))
  const price = (key: keyof typeof ASSUMED_COSTS, unit: string): string =>
    `${priceInWords(choices, choices[key], ASSUMED_COSTS[key])} for ${unit}`
  const prices = [
    ...(has('recloser') ? [price('costPerRecloser', 'a recloser')] : []),
    ...(has('switch', 'tie') ? [price('costPerSwitch', 'a switch')] : []),
    ...(has('tie') ? [price('costPerKm', 'a km of tie')] : []),
  ]
  return `Costs are ${listed(prices)}, repaid ${financingInWords(choices)}.`
}

/** One change for each measure. */
export function measureChanges(grid: Grid, measures: FeederMeasure[]): Change[] {
  const ids: string[] = []
  return measures.map((measure): Change => {
    if (measure.kind !== 'tie')
      return { type: 'set-device', ...lineEndAt(grid, measure.end), device: measure.kind }
    const id = unusedLineId(grid, ids)
    ids.push(id)
    return {
      type: 'add-line',
      id,
      from: nodeId(grid, measure.from),
      to: nodeId(grid, measure.to),
      isTie: true,
      ratingMva: measure.rating < Infinity ? measure.rating : undefined,
    }
  })
}
