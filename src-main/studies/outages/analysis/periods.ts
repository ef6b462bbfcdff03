// The indices of IEEE 1366 for a year, a month or any other stretch of days.
import { total } from '../../../engine/arrays'
import { commonDays, dayCount, onDays, type Days } from '../../../engine/record/calendar'
import { daysCovered } from '../../../engine/record/coverage'
import { totalTally, type Tallies, type OutageTally } from '../../../engine/record/tally'
import type { LogSelection } from '../../shared/record/selection'

/** The tallies of each day of the log's span, and the same without the major event days. */
export interface Daily {
  all: Tallies
  normal: Tallies
}

/** SAIFI and SAIDI are NaN without the customers served. */
export interface RecordedIndices extends OutageTally {
  saifi: number
  saidiMinutes: number
  caidiMinutes: number
}

export interface Period {
  /** Those of its days that are shown. */
  days: Days
  daysCovered: number
  /** The log, or the part of it that is shown, lacks some of its days. */
  isPartial: boolean
  majorEventDays: number
  /** NaN if it is not known. */
  served: number
  all: RecordedIndices
  normal: RecordedIndices
}

function indicesOfTally(tally: OutageTally, served: number, hasCustomers: boolean): RecordedIndices {
  const customers = hasCustomers ? tally.customers : NaN
  return {
    ...tally,
    saifi: customers / served,
    saidiMinutes: tally.customerMinutes / served,
    caidiMinutes: tally.customerMinutes / customers,
  }
}

export function periodOn(selection: LogSelection, daily: Daily, whole: Days, served: number): Period {
  const { log, coverage, isMajor } = selection
  const days = commonDays(selection.period, whole)
  const indicesOf = (tallies: Tallies): RecordedIndices => {
    const tally = totalTally(tallies, (column) => onDays(column, coverage.span, days))
    return indicesOfTally(tally, served, log.customers !== undefined)
  }
  const covered = daysCovered(coverage, days)
  return {
    days,
    daysCovered: covered,
    isPartial: covered < dayCount(whole),
    majorEventDays: total(onDays(isMajor, coverage.span, days)),
    served,
    all: indicesOf(daily.all),
    normal: indicesOf(daily.normal),
  }
}
