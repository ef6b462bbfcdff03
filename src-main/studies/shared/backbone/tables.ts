import type { Edges } from '../../../engine/graph/weighted'
import type { Table } from '../../../results/tables/table'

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

export const cutTable = (crossing: Edges): Table => edgeTable('cut', 'Lines across the cut', crossing)
