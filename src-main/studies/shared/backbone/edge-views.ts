import type { Edges } from '../../../engine/graph/weighted'
import type { Paint } from '../../../results/layer'
import type { Colour } from '../../../results/palette'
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
