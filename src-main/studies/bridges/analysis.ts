import { gather, indices } from '../../engine/arrays'
import { bridgeEnd, cutOffs } from '../../engine/graph/bridges'
import { sortedOrder } from '../../engine/sort'
import type { Grid } from '../../grid/grid'
import { graphOf } from '../../grid/topology'
import { singleLossOf, type SingleLoss } from '../shared/supply/single-loss'
import { worstSitesOf, type SiteLoss } from './worst-sites'

/**
 * A link that splits the grid is known by one of its end nodes. It is a bridge if it has one circuit. Every list has
 * first the item that cuts off most nodes.
 */
export interface SinglePoints {
  /** How many nodes are cut off by the loss of each node, of the link at each end, and of each line (NaN for none). */
  byNode: Int32Array
  byBridge: Int32Array
  byLine: Float64Array
  /** The first line of the link at each end, and its number of circuits. */
  firstLine: Int32Array
  circuits: Int32Array
  bridgeEnds: Int32Array
  bridgeLines: Int32Array
  /** The ends of the links that have several circuits. */
  doubleCircuitEnds: Int32Array
  cutVertices: Int32Array
  /** The loss of supply, where the grid has sources and demand. */
  loss?: SingleLoss
  worstSites: SiteLoss[]
}

/** The positions of the values above 0, greatest first. */
function rankPositive(values: Int32Array): Int32Array {
  const positions = indices(values.length).filter((at) => values[at] > 0)
  const order = sortedOrder(gather(values, positions), true)
  return gather(positions, order)
}

export function singlePointsOf(grid: Grid): SinglePoints {
  const found = cutOffs(graphOf(grid))
  const { byNode, byBridge } = found
  const { count, from, to, inService } = grid.lines
  const firstLine = new Int32Array(byNode.length)
  const circuits = new Int32Array(byNode.length)
  for (let line = count - 1; line >= 0; line--) {
    const end = inService[line] ? bridgeEnd(found, from[line], to[line]) : -1
    if (end < 0) continue
    firstLine[end] = line
    circuits[end]++
  }
  const linkEnds = rankPositive(byBridge)
  const bridgeEnds = linkEnds.filter((end) => circuits[end] === 1)
  const byLine = new Float64Array(count).fill(NaN)
  for (const end of bridgeEnds) byLine[firstLine[end]] = byBridge[end]
  const loss = singleLossOf(grid)
  return {
    byNode,
    byBridge,
    byLine,
    firstLine,
    circuits,
    bridgeEnds,
    bridgeLines: gather(firstLine, bridgeEnds),
    doubleCircuitEnds: linkEnds.filter((end) => circuits[end] > 1),
    cutVertices: rankPositive(byNode),
    loss,
    worstSites: worstSitesOf(grid, loss),
  }
}

/** The first of the items with the greatest loss. */
export const costliest = (items: Int32Array, lost: Float64Array): number =>
  items.reduce((worst, item) => (lost[item] > lost[worst] ? item : worst), items[0])
