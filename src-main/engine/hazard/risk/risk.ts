// What a risk is worked out from, and what it says.
import { gather, nonZeroPositions } from '../../arrays'
import { sortedOrder } from '../../sort'
import type { Exposure } from '../exposure/exposure'
import type { Losses } from './losses'
import type { RadialGrid } from './radial'
import type { SampleModel } from './sampler'

export interface RatedEvents {
  /** An event's rate is its weight in the yearly loss of a set, and 1 for an event on its own. */
  events: { rate: number; returnPeriod?: number }[]
  isSet: boolean
}

export interface RiskProblem {
  sampling: SampleModel
  set: RatedEvents
  /** For each event, its exposure by each set of curves. */
  exposures: Exposure[][]
  /** Set if the grid is radial, so that the expected loss can be worked out exactly. */
  radial?: RadialGrid
}

export interface RiskRequest {
  /** Which of the problem's sets of curves to use; the first by default. */
  curves?: number
  runs: number
  /** The number of the first sample, so that two requests can use different samples. */
  firstSample?: number
  crews?: number
  /** Failure groups that never fail. */
  spared?: number[]
  /** Solve only the samples that break one of these groups. The others are NaN, so a sampled mean is then of no use. */
  onlyWith?: number[]
  byNode?: boolean
  /** How many of the samples also work out the gains. */
  gainRuns?: number
  /** Take samples even where the mean is exact, for their spread. */
  spread?: boolean
}

export interface EventRisk {
  /** One value a sample. Empty where the loss is exact and no samples were asked for. */
  values: Losses<Float64Array>
  mean: Losses
  /** The standard error of the mean; NaN for a single sample of an uncertain event. */
  error: Losses
  failedNodes: number
  failedLines: number
  isExact: boolean
}

/** One event's figures, or for a set their sums by rate, less what the intact grid lacks. */
export interface Risk extends Omit<EventRisk, 'values'> {
  events: EventRisk[]
  /** Each node's expected share that is not served, feeders included, and its expected hours without power. */
  share: Float64Array
  hoursOut?: Float64Array
  /** What sparing each failure group alone would save. */
  gains: Float64Array
}

/** The events in the order of what they add to the expected loss, the greatest first. */
export function eventsByLoss({ events }: RatedEvents, risk: Risk): Int32Array {
  const added = risk.events.map(({ mean }, event) => mean.unserved * events[event].rate)
  return sortedOrder(added, true)
}

/** The failure groups whose sparing would save anything, the greatest saving first. */
export function costliestGroups({ gains }: Risk): Int32Array {
  const groups = nonZeroPositions(gains)
  return gather(groups, sortedOrder(gather(gains, groups), true))
}

/** The chance that each of `count` nodes or lines fails: in the event, or for a set within a year. */
export function failureChances(
  { set, exposures }: RiskProblem,
  kind: 'nodes' | 'lines',
  count: number,
): Float64Array {
  const sums = new Float64Array(count)
  exposures.forEach(([exposure], event) => {
    const { items, chance } = exposure[kind]
    for (let at = 0; at < items.length; at++) sums[items[at]] += set.events[event].rate * chance[at]
  })
  // The weights of return periods are chances already; the rates of storms are not.
  const isRate = set.isSet && !set.events[0]?.returnPeriod
  return isRate ? sums.map((rate) => -Math.expm1(-rate)) : sums
}
