// Dates for people and for files. Days are counted from 1 January 1970.
import { commonDays, dayCount, daysOfYear, yearOfDay, type Days } from '../../engine/record/calendar'
import { DAY_MS } from '../../engine/record/log'

const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
)

/** "2023-03-03 14:05", from a clock time in milliseconds. */
export const isoMinute = (clock: number): string =>
  new Date(clock).toISOString().slice(0, 16).replace('T', ' ')

export const isoDay = (day: number): string => isoMinute(day * DAY_MS).slice(0, 10)

/** "3 March 2023". */
export function dayInWords(day: number): string {
  const date = new Date(day * DAY_MS)
  return `${date.getUTCDate()} ${MONTHS[date.getUTCMonth()]} ${date.getUTCFullYear()}`
}

/** "in 2023", "from 2021 to 2023", "on 3 March 2023" or "from 3 March to 9 May 2023". */
export function daysInWords(days: Days): string {
  const [firstYear, lastYear] = [yearOfDay(days.first), yearOfDay(days.last)]
  const years = { first: daysOfYear(firstYear).first, last: daysOfYear(lastYear).last }
  if (dayCount(commonDays(days, years)) === dayCount(years))
    return firstYear === lastYear ? `in ${firstYear}` : `from ${firstYear} to ${lastYear}`
  if (days.first === days.last) return `on ${dayInWords(days.first)}`
  const first = dayInWords(days.first)
  return `from ${firstYear === lastYear ? first.replace(/ \d+$/, '') : first} to ${dayInWords(days.last)}`
}
