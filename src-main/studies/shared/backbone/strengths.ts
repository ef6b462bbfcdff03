// The grid as the spectral studies see it: one edge for each pair of nodes, whose weight is the strength of their tie.
import * as z from 'zod'
import { UnionFind } from '../../../engine/graph/union-find'
import {
  edgesOf,
  positionsWhere,
  subgraphOf,
  weightedGraph,
  type Edges,
} from '../../../engine/graph/weighted'
import type { Grid } from '../../../grid/grid'
import { weightedLines } from '../../../grid/weights'

export const strengthParameter = z.string().optional().meta({
  label: 'Strength of a line',
  help: '“weight” or another column; “reactance” or “distance” for their inverses; “hops” for 1 a line. By default the weight column, else 1/|x|, else 1.',
  advanced: true,
})

/** Parallel lines add. */
export const strengths = (grid: Grid, weight?: string): Edges =>
  edgesOf(weightedGraph(weightedLines(grid, 'strength', weight).edges))

/** The edges of the island with most nodes, on nodes of its own. */
export function largestIsland(edges: Edges): Edges & { nodes: number[] } {
  const { nodeCount, from, to } = edges
  const sets = new UnionFind(nodeCount)
  from.forEach((node, edge) => sets.union(node, to[edge]))
  let largest = 0
  for (let node = 1; node < nodeCount; node++) if (sets.sizeOf(node) > sets.sizeOf(largest)) largest = node
  return subgraphOf(
    edges,
    positionsWhere(from.length, (edge) => sets.find(from[edge]) === sets.find(largest)),
  )
}
