import { gather, indices } from '../../engine/arrays'
import { bridgeEnd, cutOffs } from '../../engine/graph/bridges'
import { sortedOrder } from '../../engine/sort'
import type { Grid } from '../../grid/grid'
import { graphOf } from '../../grid/topology'
import { singleLossOf, type SingleLoss } from '../shared/supply/single-loss'

/** A link that splits the grid is known by one of its ends. Every list has the worst first. */
export interface SinglePoints {
  /** How many nodes are cut off by the loss of each node, of the link at each end, and of each line (NaN for none). */
  byNode: Int32Array
  byBridge: Int32Array
  byLine: Float64Array
  /** By end: the link's first line, and how many it has. */
  lineAt: Int32Array
  circuits: Int32Array
  /** The ends of the bridges and their lines, the ends of the links with several circuits, and the cut vertices. */
  ends: Int32Array
  lines: Int32Array
  doubled: Int32Array
  vertices: Int32Array
  /** Where the grid has sources and demand. */
  loss?: SingleLoss
}

/** The positions of the values above 0, greatest first. */
function ranked(values: Int32Array): Int32Array {
  const found = indices(values.length).filter((at) => values[at] > 0)
  return gather(found, sortedOrder(gather(values, found), true))
}

export function singlePointsOf(grid: Grid): SinglePoints {
  const found = cutOffs(graphOf(grid))
  const { byNode, byBridge } = found
  const { count, from, to, inService } = grid.lines
  const lineAt = new Int32Array(byNode.length)
  const circuits = new Int32Array(byNode.length)
  for (let line = count - 1; line >= 0; line--) {
    const end = inService[line] ? bridgeEnd(found, from[line], to[line]) : -1
    if (end < 0) continue
    lineAt[end] = line
    circuits[end]++
  }
  const corridors = ranked(byBridge)
  const ends = corridors.filter((end) => circuits[end] === 1)
  const doubled = corridors.filter((end) => circuits[end] > 1)
  const vertices = ranked(byNode)
  const lines = gather(lineAt, ends)
  const byLine = new Float64Array(count).fill(NaN)
  for (const end of ends) byLine[lineAt[end]] = byBridge[end]

  return {
    byNode,
    byBridge,
    byLine,
    lineAt,
    circuits,
    ends,
    lines,
    doubled,
    vertices,
    loss: singleLossOf(grid),
  }
}
