import { findEvents, outageCurve, peakOf, type OutageCurve, type Peak } from '../../../engine/record/events'
import { DAY_MS } from '../../../engine/record/log'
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
  /** The peak if everybody waited until the end of their outage. It is higher only where those were restored in stages. */
  mostOut: number
}

export function rankedEvents({ log, ordered, choices, logRegions }: RecordSetting): RankedEvents {
  const groups = findEvents(log, ordered, choices.eventsByRegion ? logRegions : undefined)
  const tallies = tallyBy(log, ordered, groups)
  return { groups, tallies, ranking: sortedOrder(lossIn(log, tallies), true) }
}

export function eventOfRows({ log }: RecordSetting, rows: Int32Array): RecordedEvent {
  const curve = outageCurve(log, rows)
  const peak = peakOf(curve)
  const unstaged = log.customerMinutes && outageCurve({ ...log, customerMinutes: undefined }, rows)
  return { rows, curve, peak, mostOut: (unstaged ? peakOf(unstaged) : peak).customers }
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

/** New outages seldom follow one storm for longer than this. */
const LONGEST_STORM_MS = 10 * DAY_MS

/** Whether the event is rather a chain of everyday outages, which in a large utility overlap all the time. */
export const isLongChain = ({ log }: RecordSetting, { rows }: RecordedEvent): boolean =>
  log.start[rows[rows.length - 1]] - log.start[rows[0]] > LONGEST_STORM_MS
