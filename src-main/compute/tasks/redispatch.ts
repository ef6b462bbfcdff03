import type { Outage } from '../../engine/power/outages/outage'
import { Islands } from '../../engine/supply/islands'
import { masksOf, type SupplyNetwork } from '../../engine/supply/network'
import { supplySolver } from '../../engine/supply/solver'
import { defineTask } from '../../task'

/** An outage, with the MW of capacity and of load that its generators and loads take from their nodes. */
export interface SupplyOutage extends Outage {
  lostCapacity: [node: number, mw: number][]
  lostLoad: [node: number, mw: number][]
}

function lessened(values: Float64Array, losses: [number, number][]): Float64Array {
  const left = values.slice()
  for (const [node, mw] of losses) left[node] = Math.max(0, left[node] - mw)
  return left
}

/** For each outage, the MW that the ratings force to be shed, beyond what its islands lack anyway. */
export const forcedShed = defineTask(
  'redispatch.forcedShed',
  async (whole: SupplyNetwork, outages: SupplyOutage[]) => {
    const acLines = whole.flows?.rating.length ?? 0
    const shed = new Float64Array(outages.length)
    for (const [
      at,
      { buses = [], branches = [], dcLines = [], lostCapacity, lostLoad },
    ] of outages.entries()) {
      const network =
        lostCapacity.length + lostLoad.length > 0
          ? {
              ...whole,
              capacity: lessened(whole.capacity, lostCapacity),
              load: lessened(whole.load, lostLoad),
            }
          : whole
      const out = masksOf(network, buses, [...branches, ...dcLines.map((line) => acLines + line)])
      shed[at] = Math.max(
        0,
        (await supplySolver(network))(out).unserved - new Islands(network).apply(out).unserved,
      )
    }
    return shed
  },
)
