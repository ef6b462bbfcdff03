import type { Graph } from '../graph/graph'
import { runKernel } from '../kernel'
import orderingBytes from './ordering.as.ts?wasm'
import patternBytes from './pattern.as.ts?wasm'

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

/** The k-th node eliminated is `order[k]`. It is then joined to `start[k + 1] − start[k]` others, which `pool` lists from its `first`. */
type Elimination = Record<'order' | 'start' | 'first' | 'pool', Int32Array>

const zeros = <Name extends string>(length: number, ...names: Name[]): Record<Name, Int32Array> =>
  Object.fromEntries(names.map((name) => [name, new Int32Array(length)])) as Record<Name, Int32Array>

function minimumDegree(graph: Graph, poolSize = 4 * graph.neighbours.length): Elimination {
  const count = graph.nodeCount
  const given = {
    ...zeros(count, 'degree', 'room', 'seen', 'head', 'next', 'previous', 'order'),
    start: new Int32Array(count + 1),
    first: graph.offsets,
    pool: new Int32Array(poolSize),
  }
  given.pool.set(graph.neighbours)
  const found = runKernel(orderingBytes, given, ({ eliminate }, { order, start, first, pool }) =>
    eliminate(count, poolSize)
      ? { order: order.slice(), start: start.slice(), first: first.slice(), pool: pool.slice() }
      : undefined,
  )
  return found ?? minimumDegree(graph, 4 * poolSize)
}

/** The symbolic analysis, which serves every matrix with this pattern. */
export function analyse(graph: Graph): Pattern {
  const { nodeCount: count, offsets, neighbours } = graph
  const elimination = minimumDegree(graph)
  const { order, start } = elimination
  const found = {
    place: new Int32Array(count),
    rowStart: new Int32Array(count + 1),
    ...zeros(start[count], 'row', 'rowEntry', 'rowColumn', 'lowerArc', 'upperArc'),
  }
  runKernel(
    patternBytes,
    { offsets, neighbours, work: count, ...elimination, ...found },
    (kernel, arrays) => {
      kernel.analyse(count)
      for (const name of Object.keys(found) as (keyof typeof found)[]) found[name].set(arrays[name])
    },
  )
  return { graph, order, start, ...found }
}
