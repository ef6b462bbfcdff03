import { indices } from '../../engine/arrays'
import { numberColumn, type Table } from '../../results/tables/table'
import type { IslandsBySize } from './analysis'

export function componentsTables({ earliest, islands, sizes }: IslandsBySize): Table[] {
  const count = earliest.length
  const shares = Float64Array.from(sizes, (size) => size / count)
  return [
    {
      id: 'nodes',
      title: 'Island of each node',
      raw: true,
      columns: [
        { key: 'node', title: 'Node', kind: 'node', values: indices(count) },
        { key: 'component', title: 'Island (earliest node)', kind: 'node', values: earliest },
      ],
    },
    {
      id: 'islands',
      title: 'Islands by size',
      columns: [
        { key: 'component', title: 'Earliest node', kind: 'node', values: islands },
        numberColumn('nodes', 'Nodes', sizes),
        numberColumn('share', 'Share of the grid', shares, 'percent'),
      ],
    },
  ]
}
