import { concatenate, splitRange, type Range } from '../../engine/arrays'
import { firstColumns, MATRIX_NODE_LIMIT, reachMatrix, squaredRows } from '../../engine/graph/bit-matrix'
import { edgeCount, simpleGraph, type Graph } from '../../engine/graph/graph'
import { earliestInIsland, type IslandMethod } from '../../engine/graph/islands'
import { starCentres, starEdges, type Star } from '../../engine/graph/star-rounds'
import { InputError } from '../../errors'
import { formatNumber } from '../../results/sentences/phrases'
import { defineTask, type Compute } from '../../task'

const STAR_EDGES_PER_PART = 250_000
const MATRIX_ROWS_PER_PART = 1200

export interface IslandLabels {
  /** The earliest node of each node's island. */
  earliest: Int32Array
  rounds: number
}

export const starRound = defineTask(
  'islands.starRound',
  ({ graph, star }: { graph: Graph; star: Star }, nodes: Range) => starEdges(graph, star, nodes),
)

export const squareRows = defineTask('islands.squareRows', squaredRows)

async function byStars(compute: Compute, graph: Graph): Promise<IslandLabels> {
  for (let rounds = 0; ; rounds++) {
    const earliest = starCentres(graph)
    if (earliest) return { earliest, rounds }
    const star: Star = rounds % 2 ? 'small' : 'large'
    const parts = splitRange(graph.nodeCount, edgeCount(graph) / STAR_EDGES_PER_PART)
    const edges = await compute.map(starRound, { graph, star }, parts, { label: `Star round ${rounds + 1}` })
    const from = edges.map((part) => part.from)
    const to = edges.map((part) => part.to)
    graph = simpleGraph(graph.nodeCount, concatenate(Int32Array, from), concatenate(Int32Array, to))
  }
}

export function refuseLargeMatrix(nodeCount: number): void {
  if (nodeCount > MATRIX_NODE_LIMIT)
    throw new InputError(
      `Matrix squaring takes at most ${formatNumber(MATRIX_NODE_LIMIT)} nodes, and this grid has ${formatNumber(nodeCount)}.`,
      'Use union-find or star, which give the same islands.',
    )
}

async function bySquaring(compute: Compute, graph: Graph): Promise<IslandLabels> {
  refuseLargeMatrix(graph.nodeCount)
  const parts = splitRange(graph.nodeCount, graph.nodeCount / MATRIX_ROWS_PER_PART)
  for (let rounds = 1, matrix = reachMatrix(graph); ; rounds++) {
    const rows = await compute.map(squareRows, matrix, parts, { label: `Squaring ${rounds}` })
    const bits = concatenate(Int32Array, rows)
    if (bits.every((word, at) => word === matrix.bits[at])) return { earliest: firstColumns(matrix), rounds }
    matrix = { ...matrix, bits }
  }
}

export async function findIslands(
  compute: Compute,
  graph: Graph,
  method: IslandMethod,
): Promise<IslandLabels> {
  if (method === 'union-find') return { earliest: earliestInIsland(graph, method), rounds: 1 }
  return method === 'star' ? byStars(compute, graph) : bySquaring(compute, graph)
}
