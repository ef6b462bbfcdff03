// Days are counted from 1 January 1970, and have no time zone.
import { DAY_MS } from './log'

export const DAYS_IN_MEAN_YEAR = 365.25

/** From `first` to `last`, both included. */
export interface Days {
  first: number
  last: number
}

export const dayCount = ({ first, last }: Days): number => Math.max(0, last - first + 1)

export const commonDays = (a: Days, b: Days): Days => ({
  first: Math.max(a.first, b.first),
  last: Math.min(a.last, b.last),
})

export const yearOfDay = (day: number): number => new Date(day * DAY_MS).getUTCFullYear()

/** Months are counted from January of the year 0. */
export const monthOfDay = (day: number): number => 12 * yearOfDay(day) + new Date(day * DAY_MS).getUTCMonth()

const firstDayOfMonth = (month: number): number => new Date(0).setUTCFullYear(0, month, 1) / DAY_MS

export const daysOfMonth = (month: number): Days => ({
  first: firstDayOfMonth(month),
  last: firstDayOfMonth(month + 1) - 1,
})

export const daysOfYear = (year: number): Days => ({
  first: firstDayOfMonth(12 * year),
  last: firstDayOfMonth(12 * year + 12) - 1,
})

export function yearsIn({ first, last }: Days): number[] {
  const firstYear = yearOfDay(first)
  return Array.from({ length: yearOfDay(last) - firstYear + 1 }, (_, later) => firstYear + later)
}

/** The part of a series that falls on these days. The series has an item for each day of `span`. */
export function onDays<Series extends Float64Array | Uint8Array>(
  series: Series,
  span: Days,
  days: Days,
): Series {
  const shared = commonDays(span, days)
  const start = shared.first - span.first
  return series.subarray(start, start + dayCount(shared)) as Series
}
