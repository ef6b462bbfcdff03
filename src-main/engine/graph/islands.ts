import { firstColumns, reachMatrix, squaredRows } from './bit-matrix'
import { simpleGraph, type Graph } from './graph'
import { starCentres, starEdges } from './star-rounds'
import { UnionFind } from './union-find'

export const ISLAND_METHODS = ['union-find', 'star', 'matrix'] as const
export type IslandMethod = (typeof ISLAND_METHODS)[number]

function byUnionFind({ nodeCount, offsets, neighbours }: Graph): Int32Array {
  const sets = new UnionFind(nodeCount)
  for (let node = 0; node < nodeCount; node++)
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++)
      if (neighbours[arc] < node) sets.union(node, neighbours[arc])
  const firstIn = new Int32Array(nodeCount)
  for (let node = nodeCount - 1; node >= 0; node--) firstIn[sets.find(node)] = node
  return firstIn.map((_, node) => firstIn[sets.find(node)])
}

function bySquaring(graph: Graph): Int32Array {
  let matrix = reachMatrix(graph)
  for (;;) {
    const bits = squaredRows(matrix, { start: 0, end: graph.nodeCount })
    if (bits.every((word, at) => word === matrix.bits[at])) return firstColumns(matrix)
    matrix = { ...matrix, bits }
  }
}

function byStars(graph: Graph): Int32Array {
  const all = { start: 0, end: graph.nodeCount }
  for (let round = 0; ; round++) {
    const centres = starCentres(graph)
    if (centres) return centres
    const { from, to } = starEdges(graph, round % 2 ? 'small' : 'large', all)
    graph = simpleGraph(graph.nodeCount, from, to)
  }
}

const METHODS = { 'union-find': byUnionFind, star: byStars, matrix: bySquaring }

/** The earliest node of each node's island, found in this thread. */
export const earliestInIsland = (graph: Graph, method: IslandMethod): Int32Array => METHODS[method](graph)
