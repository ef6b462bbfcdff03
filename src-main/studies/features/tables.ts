import type { Column, Table } from '../../results/tables/table'
import { featureColumn } from '../shared/insulator/tables'
import type { FittedWaveforms } from './analysis'

export function featuresTable({ choices, waves, siteColumns, names, columns }: FittedWaveforms): Table {
  const { frequency, sampleRate } = choices
  return {
    id: 'features',
    title: 'Features',
    rank: { by: names[0], descending: true },
    drill: {
      study: 'reading',
      parameters: { frequency, sampleRate: sampleRate ?? null },
      fromRow: { id: 'id' },
    },
    columns: [
      { key: 'id', title: 'Reading', kind: 'text', values: waves.map(({ id }) => id), sensitive: true },
      ...names.map((name, at) => featureColumn(name, columns[at])),
      ...siteColumns.map((key, at): Column => ({
        key,
        title: key,
        kind: 'text',
        values: waves.map(({ site }) => site[at]),
        sensitive: true,
      })),
    ],
  }
}
