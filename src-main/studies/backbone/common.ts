import * as z from 'zod'
import { UnionFind } from '../../engine/graph/union-find'
import {
  edgesOf,
  pickEdges,
  positionsWhere,
  subgraphOf,
  weightedGraph,
  type Edges,
} from '../../engine/graph/weighted'
import type { Grid } from '../../grid/grid'
import { weightedLines } from '../../grid/weights'
import type { Layer, Paint } from '../../results/layer'
import type { Colour } from '../../results/palette'
import type { Table } from '../../results/table'

export const conductanceParameter = z.string().optional().meta({
  label: 'Conductance',
  help: '“weight” or another column; “reactance” or “distance” for their inverses; “hops” for 1 a line. By default the weight column, else 1/|x|, else 1.',
  advanced: true,
})

export const CUT_TERMS = {
  Volume: 'The sum, over a set of nodes, of the weights of their lines.',
  Cut: 'The weight of the lines that leave a set of nodes.',
  Conductance:
    'A cut over the smaller of the volumes on its two sides. Near 0, little holds the sides together.',
}

/** The grid as a network of conductances, in which parallel lines add. */
export const conductances = (grid: Grid, weight?: string): Edges =>
  edgesOf(weightedGraph(weightedLines(grid, 'conductance', weight).edges))

export function edgeTable(
  id: string,
  title: string,
  { from, to, weight }: Edges,
  weightTitle = 'Weight',
): Table {
  return {
    id,
    title,
    rank: { by: 'weight', descending: true },
    columns: [
      {
        key: 'from',
        title: 'From',
        kind: 'node',
        values: from.map((node, edge) => Math.min(node, to[edge])),
      },
      { key: 'to', title: 'To', kind: 'node', values: to.map((node, edge) => Math.max(node, from[edge])) },
      { key: 'weight', title: weightTitle, kind: 'number', values: weight },
    ],
  }
}

/** Paints the items that pass the test in one colour. */
export function highlight(
  title: string,
  label: string,
  colour: Colour,
  count: number,
  passes: (item: number) => boolean = () => true,
  weight = 1,
): Paint {
  const values = new Float32Array(count).map((_, item) => (passes(item) ? 0 : NaN))
  return { title, values, scale: { kind: 'classes', classes: [{ label, colour, weight }] } }
}

/** A set of nodes, and the lines that leave it. */
export function cutViews(
  grid: Grid,
  edges: Edges,
  inside: Uint8Array,
  label: string,
): { layer: Layer; table: Table } {
  const { lines } = grid
  const { from, to } = edges
  const leaving = positionsWhere(from.length, (edge) => inside[from[edge]] !== inside[to[edge]])
  const leaves = (line: number): boolean =>
    lines.inService[line] === 1 && inside[lines.from[line]] !== inside[lines.to[line]]
  return {
    table: edgeTable('cut', 'Lines across the cut', pickEdges(edges, leaving)),
    layer: {
      id: 'cut',
      title: 'Cut',
      nodes: highlight('Nodes', label, 'blue', inside.length, (node) => inside[node] === 1),
      lines: highlight('Lines', 'Across the cut', 'red', lines.count, leaves, 2),
    },
  }
}

/** The conductances of the island with most nodes, on nodes of its own. */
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
