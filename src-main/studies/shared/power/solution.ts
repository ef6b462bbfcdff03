// Values that are read off a power flow.
import { indices } from '../../../engine/arrays'
import { isRated, ratedMva } from '../../../engine/power/network/flows'
import type { Outage } from '../../../engine/power/outages/outage'
import { powerFlow, type ModelOptions, type PowerFlow } from '../../../engine/power/power-flow'

/** One of the four values that `flows` holds for each branch: the MW and MVAr into its from end, then into its to end. */
export const flowPart = ({ flows }: PowerFlow, part: number): Float64Array =>
  Float64Array.from({ length: flows.length / 4 }, (_, k) => flows[4 * k + part])

export const fromEndMw = (flow: PowerFlow): Float64Array => flowPart(flow, 0)

/** In % of the rating; NaN for a branch that is open or has no rating. */
export const loadingPct = ({ flows, network, conditions, vm }: PowerFlow): Float64Array =>
  ratedMva(network, flows, vm).map((mva, k) => {
    const rating = network.branches.rateA[k]
    return conditions.closed[k] && isRated(rating) ? (100 * mva) / rating : NaN
  })

/** The branches of an outage, with those at its buses. */
export function lostBranches(
  { network: { from, to } }: PowerFlow,
  { branches = [], buses = [] }: Outage,
): number[] {
  if (buses.length === 0) return branches
  const atBuses = indices(from.length).filter((k) => buses.includes(from[k]) || buses.includes(to[k]))
  return [...branches, ...atBuses]
}

/** The buses of unsolved islands, greatest mismatch first. */
export function worstBuses({ missingMva, unsolved, conditions }: PowerFlow): Int32Array {
  const failed = new Set(unsolved)
  const buses = [...missingMva.keys()].filter((bus) => failed.has(conditions.islandOf[bus]))
  return Int32Array.from(buses.sort((a, b) => missingMva[b] - missingMva[a]))
}

/** Whether a flow that failed with reactive limits solves without them. */
export function solvesWithoutReactiveLimits(
  { network, admittances }: PowerFlow,
  options: ModelOptions,
): boolean {
  if (!options.qLimits || options.dc) return false
  return powerFlow(network, admittances, { ...options, qLimits: false }).unsolved.length === 0
}
