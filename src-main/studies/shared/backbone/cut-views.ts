import { pickEdges, positionsWhere, type Edges } from '../../../engine/graph/weighted'
import type { Grid } from '../../../grid/grid'
import type { Layer } from '../../../results/layer'
import type { Table } from '../../../results/tables/table'
import { edgeTable, highlight } from './edge-views'

export const CUT_TERMS = {
  Volume: 'The sum, over a set of nodes, of the weights of their lines.',
  Cut: 'The weight of the lines that leave a set of nodes.',
  Conductance:
    'A cut over the smaller of the volumes on its two sides. Near 0, little holds the sides together.',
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
