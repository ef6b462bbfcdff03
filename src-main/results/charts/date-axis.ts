// Axes whose values are days since 1 January 1970. They show the clock as it was written, whatever the machine's zone.
import { daysOfMonth, monthOfDay } from '../../engine/record/calendar'
import { DAY_MS, MINUTE_MS } from '../../engine/record/log'
import { dayInWords, isoMinute } from '../sentences/dates'

const MINUTES_IN_DAY = DAY_MS / MINUTE_MS
const DAYS_IN_MONTH = 30.44
/** The distances between ticks that read well. */
const MINUTE_STEPS = [
  1,
  5,
  15,
  30,
  60,
  120,
  180,
  360,
  720,
  ...[1, 2, 7, 14].map((days) => days * MINUTES_IN_DAY),
]
const MONTH_STEPS = [1, 2, 3, 6, ...[1, 2, 5, 10, 20, 50, 100, 1000].map((years) => 12 * years)]

/** The day, and the time of day if it is not midnight, to the nearest minute. */
function partsOf(value: number): { day: number; time?: string } {
  const minutes = Math.round(value * MINUTES_IN_DAY)
  const time = minutes % MINUTES_IN_DAY === 0 ? undefined : isoMinute(minutes * MINUTE_MS).slice(-5)
  return { day: Math.floor(minutes / MINUTES_IN_DAY), time }
}

/** "3 March 2023", or "3 March 2023, 14:05". */
export function dateText(value: number): string {
  if (!Number.isFinite(value)) return ''
  const { day, time } = partsOf(value)
  return time ? `${dayInWords(day)}, ${time}` : dayInWords(day)
}

/** "3", "Mar" and "2023". */
export function shortDate(day: number): { date: string; month: string; year: string } {
  const [date, month, year] = dayInWords(day).split(' ')
  return { date, month: month.slice(0, 3), year }
}

function multiplesBetween(low: number, high: number, step: number): number[] {
  const first = Math.ceil(low / step)
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step)
}

function dayTicks(low: number, high: number, minutes: number): Map<number, string> {
  const ticks = multiplesBetween(low * MINUTES_IN_DAY, high * MINUTES_IN_DAY, minutes)
  const values = ticks.map((tick) => tick / MINUTES_IN_DAY)
  function labelOf(value: number, position: number): string {
    const { day, time } = partsOf(value)
    const { date, month, year } = shortDate(day)
    if (position > 0) return time ?? `${date} ${month}`
    return `${date} ${month} ${time ?? year}`
  }
  return new Map(values.map((value, position) => [value, labelOf(value, position)]))
}

function monthTicks(low: number, high: number, months: number): Map<number, string> {
  const firstDays = multiplesBetween(monthOfDay(low), monthOfDay(high), months).map(
    (month) => daysOfMonth(month).first,
  )
  function labelOf(day: number): string {
    const { month, year } = shortDate(day)
    return months < 12 ? `${month} ${year}` : year
  }
  return new Map(firstDays.filter((day) => day >= low).map((day) => [day, labelOf(day)]))
}

/** About `most` ticks or fewer, at round times, days, months or years, each with its label. */
export function dateTicks(low: number, high: number, most: number): Map<number, string> {
  if (!(low <= high)) return new Map()
  const leastDays = (high - low) / most
  const minutes = MINUTE_STEPS.find((step) => step >= leastDays * MINUTES_IN_DAY)
  if (minutes) return dayTicks(low, high, minutes)
  const months = MONTH_STEPS.find((step) => step * DAYS_IN_MONTH >= leastDays)
  return months ? monthTicks(low, high, months) : new Map()
}
