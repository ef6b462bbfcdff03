import type { DistanceBin } from '../../engine/spatial/decay'
import { numberColumn, type Table } from '../../results/tables/table'
import type { SpatialAnalysis } from './analysis'

const COLUMNS: [field: keyof DistanceBin, key: string, title: string][] = [
  ['fromKm', 'from_km', 'From (km)'],
  ['toKm', 'to_km', 'To (km)'],
  ['pairs', 'pairs', 'Pairs'],
  ['failedPairs', 'failed_pairs', 'Both in the set'],
  ['correlation', 'correlation', 'Correlation'],
  ['chanceLow', 'chance_low', 'Chance, low'],
  ['chanceHigh', 'chance_high', 'Chance, high'],
]

export function spatialTable({ bins }: SpatialAnalysis): Table {
  const columns = COLUMNS.map(([field, key, title]) => {
    const values = bins.map((bin) => bin[field])
    return numberColumn(key, title, values)
  })
  return { id: 'bins', title: 'Correlation by distance', columns }
}
