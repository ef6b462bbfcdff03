import { onceFor } from '../../../engine/once'
import type { Loss } from '../../../engine/supply/network'
import { singleLosses } from '../../../engine/supply/single-losses'
import type { Grid } from '../../../grid/grid'
import { hasSupply, nodeSupply, supplyNetwork } from '../../../grid/supply/supply-network'
import type { Units } from './units'

export type SingleLossKind = 'nodes' | 'lines'

export type SingleLoss = ReturnType<typeof singleLosses> & {
  units: Units
  of(kind: SingleLossKind, item: number): Loss
}

/** What each node or line alone would cost by the `balance` model, on a grid that has sources and demand. */
export const singleLossOf = onceFor((grid: Grid): SingleLoss | undefined => {
  if (!hasSupply(grid)) return undefined
  const network = supplyNetwork(grid, 'balance')
  const losses = singleLosses(network)
  return {
    ...losses,
    units: { unit: nodeSupply(grid).unit, people: 'customers', isEstimate: false, network },
    of: (kind, item) => ({
      unserved: losses[kind].unserved[item],
      customersOut: losses[kind].customersOut[item],
    }),
  }
})
