import { indices } from '../../engine/arrays'
import { numberColumn, type Table } from '../../results/tables/table'
import type { NodeCentrality } from './analysis'

export const centralityTable = ({ grid, degree, betweenness }: NodeCentrality): Table => ({
  id: 'nodes',
  title: 'Nodes by betweenness',
  rank: { by: 'betweenness', descending: true },
  columns: [
    { key: 'node', title: 'Node', kind: 'node', values: indices(grid.nodes.count) },
    numberColumn('degree', 'Degree', degree),
    numberColumn('betweenness', 'Betweenness (pairs)', betweenness),
  ],
})
