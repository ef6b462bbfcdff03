import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import { isWithinChance } from './agreement'
import type { RecordComparison, YearFigures } from './analysis'

interface ComparedFigure {
  key: string
  name: string
  unit: string
  decimals: number
  valueOf(year: YearFigures): number
}

const FIGURES: ComparedFigure[] = [
  {
    key: 'saidi_min',
    name: 'SAIDI',
    unit: 'Minutes a year',
    decimals: 1,
    valueOf: ({ saidiHours }) => 60 * saidiHours,
  },
  { key: 'saifi', name: 'SAIFI', unit: 'Interruptions a year', decimals: 3, valueOf: ({ saifi }) => saifi },
  { key: 'faults', name: 'Faults', unit: 'Faults a year', decimals: 2, valueOf: ({ faults }) => faults },
]

/** The figures that the record gives. */
export const comparedFigures = ({ whole }: RecordComparison): ComparedFigure[] =>
  FIGURES.filter(({ valueOf }) => !Number.isNaN(valueOf(whole.recorded)))

export function recordTable(record: RecordComparison, heads: Int32Array): Table {
  const { feeders, years } = record
  const columns = FIGURES.flatMap(({ key, name, decimals, valueOf }): Column[] =>
    (['predicted', 'recorded'] as const).map((basis) => {
      const values = feeders.map((feeder) => valueOf(feeder[basis]))
      return numberColumn(`${basis}_${key}`, `${name}, ${basis}`, values, decimals)
    }),
  )
  const withinChance = Uint8Array.from(feeders, (feeder) => Number(isWithinChance(feeder, years)))
  return {
    id: 'record',
    title: 'A feeder’s year beside the record',
    rank: { by: `recorded_${comparedFigures(record)[0].key}`, descending: true },
    columns: [
      { key: 'line', title: 'First line', kind: 'line', values: heads },
      ...columns,
      { key: 'within_chance', title: 'Faults within chance', kind: 'boolean', values: withinChance },
    ],
  }
}
