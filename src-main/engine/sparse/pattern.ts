import type { Graph } from '../graph/graph'
import { minimumDegree } from './ordering'

/**
 * Where the factors of a matrix with a graph's pattern have entries. The matrix has one entry for each arc, then
 * one for each node's diagonal. The factors are numbered by `place`, and U has the pattern of L transposed.
 */
export interface Pattern {
  graph: Graph
  order: Int32Array
  place: Int32Array
  /** Column k of L holds the rows `row[start[k]..start[k + 1])`, ascending; the first is k's parent. */
  start: Int32Array
  row: Int32Array
  /** Row j of L holds the entries `rowEntry[rowStart[j]..rowStart[j + 1])`, which lie in `rowColumn`. */
  rowStart: Int32Array
  rowEntry: Int32Array
  rowColumn: Int32Array
  /** The arc that each entry of L and of U starts from, or −1 for fill. */
  lowerArc: Int32Array
  upperArc: Int32Array
}

/** The symbolic analysis, which serves every matrix with this pattern. */
export function analyse(graph: Graph): Pattern {
  const count = graph.nodeCount
  const { order, start, joined } = minimumDegree(graph)
  const place = new Int32Array(count)
  for (let k = 0; k < count; k++) place[order[k]] = k

  const rowStart = new Int32Array(count + 1)
  for (let at = 0; at < joined.length; at++) rowStart[place[joined[at]] + 1]++
  for (let j = 0; j < count; j++) rowStart[j + 1] += rowStart[j]
  const rowColumn = new Int32Array(joined.length)
  const next = rowStart.slice()
  for (let k = 0; k < count; k++)
    for (let at = start[k]; at < start[k + 1]; at++) rowColumn[next[place[joined[at]]]++] = k

  const pattern = {
    graph,
    order,
    place,
    start,
    rowStart,
    rowColumn,
    row: new Int32Array(joined.length),
    rowEntry: new Int32Array(joined.length),
    lowerArc: new Int32Array(joined.length).fill(-1),
    upperArc: new Int32Array(joined.length).fill(-1),
  }
  sortColumns(pattern)
  locateArcs(pattern)
  return pattern
}

/** Reading the rows in order leaves each column sorted. */
function sortColumns({ order, start, row, rowStart, rowEntry, rowColumn }: Pattern): void {
  const next = start.slice()
  for (let j = 0; j < order.length; j++)
    for (let at = rowStart[j]; at < rowStart[j + 1]; at++) row[(rowEntry[at] = next[rowColumn[at]]++)] = j
}

function locateArcs(pattern: Pattern): void {
  const { graph, order, place, start, row, rowStart, rowEntry, rowColumn, lowerArc, upperArc } = pattern
  const entryWith = new Int32Array(order.length)
  for (let j = 0; j < order.length; j++) {
    for (let entry = start[j]; entry < start[j + 1]; entry++) entryWith[row[entry]] = entry
    for (let at = rowStart[j]; at < rowStart[j + 1]; at++) entryWith[rowColumn[at]] = rowEntry[at]
    for (let arc = graph.offsets[order[j]]; arc < graph.offsets[order[j] + 1]; arc++) {
      const other = place[graph.neighbours[arc]]
      if (other < j) lowerArc[entryWith[other]] = arc
      else upperArc[entryWith[other]] = arc
    }
  }
}
