import type { Outage } from '../../engine/power/outages/outage'
import { Islands } from '../../engine/supply/islands'
import { masksOf, type SupplyNetwork } from '../../engine/supply/network'
import { supplySolver } from '../../engine/supply/solver'
import { defineTask } from '../../task'

/** An outage, with the MW of capacity and of load that its generators and loads take from their nodes. */
export interface SupplyOutage extends Outage {
  lostCapacity: [node: number, mw: number][]
  lostLoad: [node: number, mw: number][]
  /** The nodes at which it leaves only sources that follow the grid. */
  leftFollowing?: number[]
}

function subtractLosses(values: Float64Array, losses: [number, number][]): Float64Array {
  const left = values.slice()
  for (const [node, mw] of losses) left[node] = Math.max(0, left[node] - mw)
  return left
}

function withFollowersAt({ follows, load }: SupplyNetwork, nodes: number[]): Uint8Array {
  const marks = follows?.slice() ?? new Uint8Array(load.length)
  for (const node of nodes) marks[node] = 1
  return marks
}

function withoutLostMw(
  whole: SupplyNetwork,
  { lostCapacity, lostLoad, leftFollowing = [] }: SupplyOutage,
): SupplyNetwork {
  if (lostCapacity.length + lostLoad.length === 0) return whole
  const follows = leftFollowing.length > 0 ? withFollowersAt(whole, leftFollowing) : whole.follows
  return {
    ...whole,
    follows,
    capacity: subtractLosses(whole.capacity, lostCapacity),
    load: subtractLosses(whole.load, lostLoad),
  }
}

/** For each outage, the MW that the ratings force to be shed, beyond what its islands lack anyway. */
export const forcedShed = defineTask(
  'redispatch.forcedShed',
  async (whole: SupplyNetwork, outages: SupplyOutage[]) => {
    const acLines = whole.flows?.rating.length ?? 0
    const shed = new Float64Array(outages.length)
    for (const [at, outage] of outages.entries()) {
      const { buses = [], branches = [], dcLines = [] } = outage
      const network = withoutLostMw(whole, outage)
      const out = masksOf(network, buses, [...branches, ...dcLines.map((line) => acLines + line)])
      const solve = await supplySolver(network)
      const lackedAnyway = new Islands(network).apply(out).unserved
      shed[at] = Math.max(0, solve(out).unserved - lackedAnyway)
    }
    return shed
  },
)
