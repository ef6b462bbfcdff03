import { frequencies } from '../../results/charts/series'
import { numberColumn, type Table } from '../../results/tables/table'
import { distributionsOf, type GridCounts, type SizeDistribution } from './analysis'

function distributionTable({ id, title, value, count, values }: SizeDistribution): Table {
  const { x, y } = frequencies(values)
  return {
    id,
    title,
    columns: [numberColumn(value.key, value.title, x), numberColumn(count.key, count.title, y)],
  }
}

export const infoTables = (counts: GridCounts): Table[] => distributionsOf(counts).map(distributionTable)
