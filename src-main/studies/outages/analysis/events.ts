import { findEvents, outageCurve, peakOf, type OutageCurve, type Peak } from '../../../engine/record/events'
import { rowsWhere, tallyBy, type Grouping, type Tallies } from '../../../engine/record/tally'
import { sortedOrder } from '../../../engine/sort'
import { lossIn } from './groups'
import type { RecordSetting } from './setting'

export interface RankedEvents {
  groups: Grouping
  tallies: Tallies
  /** The worst first. */
  ranking: Int32Array
}

export interface RecordedEvent {
  /** In the order of their starts. */
  rows: Int32Array
  curve: OutageCurve
  peak: Peak
}

export function rankedEvents({ log, ordered, choices, logRegions }: RecordSetting): RankedEvents {
  const groups = findEvents(log, ordered, choices.eventsByRegion ? logRegions : undefined)
  const tallies = tallyBy(log, ordered, groups)
  return { groups, tallies, ranking: sortedOrder(lossIn(log, tallies), true) }
}

export function eventOfRows({ log }: RecordSetting, rows: Int32Array): RecordedEvent {
  const curve = outageCurve(log, rows)
  return { rows, curve, peak: peakOf(curve) }
}

/** Ranks count from 0. */
export function eventAtRank(
  setting: RecordSetting,
  { groups, ranking }: RankedEvents,
  rank: number,
): RecordedEvent {
  return eventOfRows(
    setting,
    rowsWhere(setting.ordered, (row) => groups.codes[row] === ranking[rank]),
  )
}
