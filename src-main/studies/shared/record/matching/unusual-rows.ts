// Planned work and storms are in the record, but are not the ordinary faults that a model of reliability is about.
import { rowsWhere } from '../../../../engine/record/tally'
import type { Json } from '../../../../results/json'
import { counted, listed } from '../../../../results/sentences/phrases'
import { looksPlanned } from '../causes'
import type { LogChoices } from '../parameters'
import type { LogSelection } from '../selection'

export interface UnusualRows {
  planned: number
  plannedCauses: string[]
  onMajorDays: number
}

export function unusualAmong({ log: { cause }, isOnMajorDay }: LogSelection, rows: Int32Array): UnusualRows {
  const isPlanned = cause?.labels.map(looksPlanned) ?? []
  const planned = rowsWhere(rows, (row) => isPlanned[cause?.codes[row] ?? -1] ?? false)
  const codes = new Set(planned.map((row) => cause?.codes[row] ?? -1))
  return {
    planned: planned.length,
    plannedCauses: cause?.labels.filter((_, code) => codes.has(code)) ?? [],
    onMajorDays: rowsWhere(rows, isOnMajorDay).length,
  }
}

/** "12 interruptions that look planned and 40 on major event days"; empty if there are neither. */
export function unusualInWords({ planned, onMajorDays }: UnusualRows): string {
  return listed([
    ...(planned > 0 ? [`${counted(planned, 'interruption')} for what looks like planned work`] : []),
    ...(onMajorDays > 0 ? [`${counted(onMajorDays, 'interruption')} on major event days`] : []),
  ])
}

/** What to call the unusual rows on a button, and the choices that leave them out. None if no row would be left. */
export function withoutUnusual(
  { planned, plannedCauses, onMajorDays }: UnusualRows,
  { withoutCauses = [], weather }: LogChoices,
  count: number,
): { what: string; choices: Record<string, Json> } | undefined {
  const dropsPlanned = planned > 0 && planned < count
  const dropsStorms = onMajorDays > 0 && weather === 'all'
  if (!dropsPlanned && !dropsStorms) return undefined
  return {
    what: listed([...(dropsPlanned ? ['planned work'] : []), ...(dropsStorms ? ['storms'] : [])]),
    choices: {
      ...(dropsPlanned && { withoutCauses: [...withoutCauses, ...plannedCauses] }),
      ...(dropsStorms && { weather: 'calm' }),
    },
  }
}
