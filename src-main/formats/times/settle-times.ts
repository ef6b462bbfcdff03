// From times as they are written to instants. The columns are changed in place, since a log may have millions of rows.
import { DAY_MS, MINUTE_MS } from '../../engine/record/log'
import { InputError, type Location } from '../../errors'
import { option, phrase } from '../../messages'
import type { DateOrder } from '../import/read-options'
import type { CellText, TimeColumn } from './time-column'
import {
  DAY_FIRST,
  dayNumber,
  EITHER_ORDER,
  END_OF_DAY,
  HAS_CLOCK,
  HAS_DATE,
  HAS_OFFSET,
  MONTH_FIRST,
  UNCLEAR_ZONE,
} from './time-reader'
import type { TimeZone } from './time-zone'

type Where = (index: number) => Location

const firstOf = (columns: TimeColumn[], trait: keyof TimeColumn['first']): CellText | undefined =>
  columns.flatMap(({ first }) => first[trait] ?? []).sort((a, b) => a.index - b.index)[0]

const EITHER_OPTION = phrase`${option('dates', 'day-first')} or ${option('dates', 'month-first')}`

function dateOrderOf(
  columns: TimeColumn[],
  asked: DateOrder | undefined,
  where: Where,
  shown?: DateOrder,
): DateOrder | undefined {
  const dayFirst = firstOf(columns, 'dayFirst')
  const monthFirst = firstOf(columns, 'monthFirst')
  if (dayFirst && monthFirst) {
    if (asked) return asked
    throw new InputError(
      `“${dayFirst.text}” has the day first, but “${monthFirst.text}” in row ${where(monthFirst.index).row} has the month first.`,
      phrase`Write all the dates in one way, or say which is right with ${EITHER_OPTION}.`,
      where(dayFirst.index),
    )
  }
  const proof = dayFirst ?? monthFirst
  if (proof) {
    const proven = dayFirst ? 'day-first' : 'month-first'
    if ((asked ?? proven) === proven) return proven
    throw new InputError(
      phrase`“${proof.text}” is no date with ${option('dates', asked)}.`,
      phrase`Use ${option('dates', proven)}, or correct the cell.`,
      where(proof.index),
    )
  }
  const doubt = firstOf(columns, 'eitherOrder')
  if (!doubt) return undefined
  if (asked ?? shown) return asked ?? shown
  throw new InputError(
    `“${doubt.text}” could have the day or the month first, and no other date in the table settles it.`,
    phrase`Say which with ${EITHER_OPTION}.`,
    where(doubt.index),
  )
}

/** The milliseconds by which a date moves when its day and its month change places. */
function swapOf(day: number): number {
  const date = new Date(day * DAY_MS)
  return DAY_MS * (dayNumber(date.getUTCFullYear(), date.getUTCDate(), date.getUTCMonth() + 1) - day)
}

function applyOrder({ clocks, forms, first, unreadable }: TimeColumn, order: DateOrder): void {
  const wrong = order === 'day-first' ? MONTH_FIRST : DAY_FIRST
  const swaps = new Map<number, number>()
  for (let row = 0; row < forms.length; row++) {
    const possible = forms[row] & EITHER_ORDER
    if (possible === wrong) {
      clocks[row] = NaN
      forms[row] = 0
    } else if (possible === EITHER_ORDER && order === 'day-first') {
      const day = Math.floor(clocks[row] / DAY_MS) - (forms[row] & END_OF_DAY ? 1 : 0)
      if (!swaps.has(day)) swaps.set(day, swapOf(day))
      clocks[row] += swaps.get(day) as number
    }
  }
  const firstWrong = order === 'day-first' ? first.monthFirst : first.dayFirst
  if (firstWrong) unreadable.unshift(firstWrong)
}

/** Reads the dates of a table's columns in one order of day and month, and returns it if it mattered. `shown` is its sheet's. */
export function settleTimes(
  columns: TimeColumn[],
  asked: DateOrder | undefined,
  where: Where,
  shown?: DateOrder,
): DateOrder | undefined {
  const order = dateOrderOf(columns, asked, where, shown)
  if (order) for (const column of columns) applyOrder(column, order)
  return order
}

/** The first cell whose zone is an abbreviation that could mean several, and the sentence that says so. */
export function unclearZone(columns: TimeColumn[]): { index: number; cause: string } | undefined {
  const cell = firstOf(columns, 'unclearZone')
  return (
    cell && {
      index: cell.index,
      cause: `The letters in “${cell.text}” do not name one time zone beyond doubt.`,
    }
  )
}

export const midnightOf = (clock: number): number => DAY_MS * Math.floor(clock / DAY_MS)

/** Adds a column of times of day to a column of dates. A date whose time is missing is no time. */
export function addTimesOfDay(dates: TimeColumn, times: TimeColumn): void {
  const { clocks, forms, offsets } = dates
  for (let row = 0; row < forms.length; row++) {
    const form = times.forms[row]
    if (form === 0 && forms[row] & HAS_CLOCK && clocks[row] !== midnightOf(clocks[row])) continue
    const takesDate = form !== 0 && !(form & HAS_DATE) && forms[row] & HAS_DATE
    clocks[row] = times.clocks[row] + (takesDate ? midnightOf(clocks[row]) : 0)
    forms[row] = form | (takesDate ? HAS_DATE : 0)
    offsets[row] = times.offsets[row]
  }
  // A time whose date is missing stays a time of day.
  dates.bits = { some: dates.bits.some | times.bits.some, all: times.bits.all & ~HAS_DATE }
  dates.isOffUtc ||= times.isOffUtc
  dates.unreadable.push(...times.unreadable)
}

/** A row's time in milliseconds since 1970, or NaN if it has no date. Without an offset or a zone, it is taken as UTC. */
export function instantAt({ clocks, offsets, forms }: TimeColumn, row: number, zone?: TimeZone): number {
  const form = forms[row]
  if (!(form & HAS_DATE)) return NaN
  const offset = offsets[row] * MINUTE_MS
  const stated = clocks[row] - offset
  if (form & HAS_OFFSET || !zone) return stated
  return form & UNCLEAR_ZONE && zone.offsetAt(stated) === offset ? stated : zone.instantOf(clocks[row])
}
