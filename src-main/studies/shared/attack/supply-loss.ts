// What an attack costs in MW and customers, by the `balance` model.
import { Islands } from '../../../engine/supply/islands'
import {
  lossAdded,
  masksOf,
  type Loss,
  type OutageMasks,
  type SupplyNetwork,
} from '../../../engine/supply/network'
import type { Grid } from '../../../grid/grid'
import { nodeSupply, supplyNetwork } from '../../../grid/supply/supply-network'
import type { RemovedAssets } from './target'

export const outageOfAssets = (
  network: SupplyNetwork,
  kind: RemovedAssets['kind'],
  positions: Int32Array,
): OutageMasks => (kind === 'node' ? masksOf(network, positions) : masksOf(network, [], positions))

/** The loss after 0, 1, … removals. On a grid without MW, `unserved` counts customers too. */
export type SupplyCurves = Record<keyof Loss, Float64Array>

/** The supply lost after each removal. Runs backwards, since islands can be joined but not split. */
export function supplyAlong(grid: Grid, { kind, positions, gone }: RemovedAssets): SupplyCurves {
  const network = supplyNetwork(grid, 'balance')
  const islands = new Islands(network).apply(outageOfAssets(network, kind, positions))
  const unserved = new Float64Array(positions.length + 1)
  const customersOut = new Float64Array(positions.length + 1)
  for (let step = positions.length; step >= 0; step--) {
    unserved[step] = islands.unserved
    customersOut[step] = islands.customersOut
    if (step > 0) islands[kind === 'node' ? 'restoreNode' : 'restoreLine'](positions[step - 1])
  }
  const byRemoval = (curve: Float64Array): Float64Array =>
    gone ? Float64Array.from(gone, (count) => curve[count]) : curve
  return { unserved: byRemoval(unserved), customersOut: byRemoval(customersOut) }
}

/** Each is set only if the grid has such demand. */
export type SupplyLost = { unservedMw?: number; customersOut?: number }

function supplyLost(grid: Grid, { unserved, customersOut }: Loss): SupplyLost {
  const { unit, customers } = nodeSupply(grid)
  return { unservedMw: unit === 'MW' ? unserved : undefined, customersOut: customers && customersOut }
}

function lossAfter({ unserved, customersOut }: SupplyCurves, step: number): Loss {
  const at = Math.min(step, unserved.length - 1)
  return { unserved: unserved[at], customersOut: customersOut[at] }
}

export const lostAt = (grid: Grid, curves: SupplyCurves, step: number): SupplyLost =>
  supplyLost(grid, lossAfter(curves, step))

/** What all the removals add to the loss before them. */
export const addedAlong = (grid: Grid, curves: SupplyCurves): SupplyLost =>
  supplyLost(grid, lossAdded(lossAfter(curves, Infinity), lossAfter(curves, 0)))

export const isNothingLost = ({ unservedMw, customersOut }: SupplyLost): boolean =>
  !unservedMw && !customersOut
