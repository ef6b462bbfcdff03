import type { Chart } from '../../../results/charts/chart'
import type { Json } from '../../../results/json'
import type { Action } from '../../../results/result'
import { withoutUnusual } from '../../shared/record/matching/unusual-rows'
import type { ReliabilityChoices } from '../parameters'
import type { RecordComparison } from './analysis'
import { comparedFigures } from './tables'

const MOST_PAIRS = 12

/** A chart for each figure, with the feeders in one order: the worst in the record first. */
export function recordCharts(record: RecordComparison, nameOf: (feeder: number) => string): Chart[] {
  const { feeders } = record
  const figures = comparedFigures(record)
  const rankOf = (feeder: number): number => figures[0].valueOf(feeders[feeder].recorded) || 0
  const shown = [...feeders.keys()].sort((a, b) => rankOf(b) - rankOf(a)).slice(0, MOST_PAIRS)
  if (shown.length === 0) return []
  const x = [...shown.keys()]
  return figures.map(({ key, name, unit, valueOf }) => {
    const valuesOf = (basis: 'predicted' | 'recorded'): number[] =>
      shown.map((feeder) => valueOf(feeders[feeder][basis]))
    return {
      id: `record-${key.replace(/_.*/, '')}`,
      title: `${name} beside the record`,
      caption:
        feeders.length > shown.length
          ? `The ${shown.length} worst in the record, of ${feeders.length}.`
          : undefined,
      x: { label: 'Feeder, by its first line', categories: shown.map(nameOf) },
      y: { label: unit },
      sensitive: true,
      series: [
        { name: 'Predicted', mark: 'bars', colour: 'orange', x, y: valuesOf('predicted') },
        { name: 'Recorded', mark: 'bars', x, y: valuesOf('recorded'), observed: true },
      ],
    }
  })
}

export function recordActions({ unusual, matched }: RecordComparison, choices: ReliabilityChoices): Action[] {
  const ordinary = withoutUnusual(unusual, choices, matched)
  if (!ordinary) return []
  const parameters = { ...(choices as Record<string, Json>), ...ordinary.choices }
  return [{ label: `Compare without ${ordinary.what}`, study: 'reliability', parameters }]
}
