import type { DistanceBin } from '../../../engine/spatial/decay'
import { numberColumn, type Column } from '../../../results/tables/table'

/** `bothFailed` is the title of the pairs in which both have failed. */
export function binColumns(bins: DistanceBin[], bothFailed: string): Column[] {
  const columns: [field: keyof DistanceBin, key: string, title: string][] = [
    ['fromKm', 'from_km', 'From (km)'],
    ['toKm', 'to_km', 'To (km)'],
    ['pairs', 'pairs', 'Pairs'],
    ['failedPairs', 'failed_pairs', bothFailed],
    ['correlation', 'correlation', 'Correlation'],
    ['chanceLow', 'chance_low', 'Chance, low'],
    ['chanceHigh', 'chance_high', 'Chance, high'],
  ]
  return columns.map(([field, key, title]) => {
    const values = bins.map((bin) => bin[field])
    return numberColumn(key, title, values)
  })
}
