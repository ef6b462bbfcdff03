// Which days a log covers. A day without rows may have been calm, or may be missing.
import { extent, total } from '../arrays'
import { onceFor } from '../once'
import {
  commonDays,
  dayCount,
  daysOfMonth,
  daysOfYear,
  monthOfDay,
  onDays,
  yearOfDay,
  type Days,
} from './calendar'
import { dayOf, type LogColumns } from './log'
import type { Grouping } from './tally'

/** A stretch without rows is a gap if so long a one would come by chance in fewer than this share of logs. */
const CHANCE_OF_FALSE_GAP = 0.001
const SHORTEST_GAP = 3
/** The share of the rows at each end that may be strays, such as old outages that were still open. */
const STRAYS = 0.02

export interface Coverage {
  /** From the first start to the last, and on to the ends of their years or months if those are too near to be gaps. */
  span: Days
  /** Each row's day, counted from the start of the span. */
  byDay: Grouping
  gaps: Days[]
}

/** The number of days in a row without any start that chance does not explain. */
function shortestGap(rowsByDay: Int32Array): number {
  const rows = total(rowsByDay)
  let seen = 0
  let days = 0
  let emptyDays = 0
  for (const count of rowsByDay) {
    seen += count
    if (seen < STRAYS * rows || seen - count > (1 - STRAYS) * rows) continue
    days++
    if (count === 0) emptyDays++
  }
  const length = Math.log(CHANCE_OF_FALSE_GAP / days) / Math.log(emptyDays / days)
  return Math.max(SHORTEST_GAP, Math.ceil(length))
}

function emptyStretches(rowsByDay: Int32Array, firstDay: number): Days[] {
  const stretches: Days[] = []
  let lastWithRows = 0
  rowsByDay.forEach((count, day) => {
    if (count === 0) return
    if (day > lastWithRows + 1)
      stretches.push({ first: firstDay + lastWithRows + 1, last: firstDay + day - 1 })
    lastWithRows = day
  })
  return stretches
}

/** The start or end of the day's year, or else of its month, if that is fewer than `within` days away. */
function roundedDay(day: number, side: keyof Days, within: number): number {
  const edges = [daysOfYear(yearOfDay(day))[side], daysOfMonth(monthOfDay(day))[side]]
  return edges.find((edge) => Math.abs(edge - day) < within) ?? day
}

/** A sparse log proves no gap, but is still not taken to reach further than this beyond its rows. */
const MOST_DAYS_ADDED = 31

export const coverageOf: (log: LogColumns) => Coverage = onceFor((log: LogColumns) => {
  const codes = new Int32Array(log.count)
  for (let row = 0; row < log.count; row++) codes[row] = dayOf(log, row)
  const [first, last] = extent(codes)
  const rowsByDay = new Int32Array(last - first + 1)
  for (let row = 0; row < log.count; row++) rowsByDay[codes[row] - first]++

  const shortest = shortestGap(rowsByDay)
  const gaps = emptyStretches(rowsByDay, first).filter((days) => dayCount(days) >= shortest)
  const reach = Math.min(shortest, MOST_DAYS_ADDED)
  const span = { first: roundedDay(first, 'first', reach), last: roundedDay(last, 'last', reach) }
  for (let row = 0; row < log.count; row++) codes[row] -= span.first
  return { span, byDay: { codes, count: dayCount(span) }, gaps }
})

/** How many of these days lie in the log's span, and in none of its gaps. */
export const daysCovered = ({ span, gaps }: Coverage, days: Days): number =>
  dayCount(commonDays(span, days)) - total(gaps.map((gap) => dayCount(commonDays(gap, days))))

/** The days, less a few rows that lie beyond a gap at either end. `rowsByDay` has an item for each day of the log's span. */
export function withoutStrayDays({ span, gaps }: Coverage, days: Days, rowsByDay: Float64Array): Days {
  const core = { ...days }
  const few = STRAYS * total(rowsByDay)
  const hasFew = (first: number, last: number): boolean =>
    total(onDays(rowsByDay, span, { first, last })) <= few
  for (const gap of gaps) {
    if (gap.first > days.first && hasFew(days.first, gap.last)) core.first = gap.last + 1
    if (gap.last < days.last && hasFew(gap.first, days.last)) core.last = Math.min(core.last, gap.first - 1)
  }
  return core
}
