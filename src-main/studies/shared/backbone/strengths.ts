// The grid as the spectral studies see it: one edge for each pair of nodes, whose weight is the strength of their tie.
import { UnionFind } from '../../../engine/graph/union-find'
import {
  edgesOf,
  pickEdges,
  positionsWhere,
  subgraphOf,
  weightedGraph,
  type Edges,
} from '../../../engine/graph/weighted'
import type { Grid } from '../../../grid/grid'
import { weightedLines } from '../../../grid/weights'

/** The strengths of parallel lines add up. */
export function strengthEdges(grid: Grid, weight?: string): Edges {
  const { edges } = weightedLines(grid, 'strength', weight)
  return edgesOf(weightedGraph(edges))
}

/** The edges that leave a set of nodes. */
export function crossingEdges(edges: Edges, inside: Uint8Array): Edges {
  const { from, to } = edges
  const leaving = positionsWhere(from.length, (edge) => inside[from[edge]] !== inside[to[edge]])
  return pickEdges(edges, leaving)
}

/** The edges of the island with most nodes, renumbered. `nodes` gives each of its nodes' position in the grid. */
export function largestIsland(edges: Edges): Edges & { nodes: number[] } {
  const { nodeCount, from, to } = edges
  const sets = new UnionFind(nodeCount)
  from.forEach((node, edge) => sets.union(node, to[edge]))
  let largest = 0
  for (let node = 1; node < nodeCount; node++) if (sets.sizeOf(node) > sets.sizeOf(largest)) largest = node
  const inside = positionsWhere(from.length, (edge) => sets.find(from[edge]) === sets.find(largest))
  return subgraphOf(edges, inside)
}
