// When each row of a log starts and ends.
import { extent } from '../../engine/arrays'
import { DAY_MS, MINUTE_MS, type LogColumns } from '../../engine/record/log'
import { InputError } from '../../errors'
import type { OutageLog } from '../../grid/grid'
import { option, phrase } from '../../messages'
import { listed } from '../../results/sentences/phrases'
import { Flagged, note } from '../import/findings'
import type { DateOrder } from '../import/read-options'
import { addTimesOfDay, instantAt, midnightOf, settleTimes, unclearZone } from '../times/settle-times'
import type { CellText, TimeColumn } from '../times/time-column'
import { EITHER_ORDER, HAS_CLOCK, HAS_DATE, HAS_OFFSET, SHORT_YEAR, isLikelyTime } from '../times/time-reader'
import type { TimeZone } from '../times/time-zone'
import type { LogTable } from './log-table'

const TEXTS_SHOWN = 3
/** A longer duration is a placeholder such as 99999999, and could reach past any calendar. */
const MOST_MINUTES = 100 * 365 * 1440

/** Each side has a column of dates, and perhaps one of times of day. */
export interface WrittenTimes {
  starts: TimeColumn[]
  ends: TimeColumn[]
  durations?: { minutes: Float64Array; unreadable: CellText[] }
}

export interface LogTimes extends Pick<LogColumns, 'start' | 'end' | 'clockOffset'> {
  leftOut: Omit<OutageLog['leftOut'], 'bad'>
  dateOrder?: DateOrder
}

function joined([dates, timesOfDay]: TimeColumn[]): TimeColumn {
  if (timesOfDay) addTimesOfDay(dates, timesOfDay)
  return dates
}

/** An end that is only a time of day falls on the day of its start, or on the next if it would come before it. */
function dateEnds(starts: TimeColumn, { clocks, forms, offsets }: TimeColumn): void {
  for (let row = 0; row < forms.length; row++) {
    if (forms[row] === 0 || forms[row] & HAS_DATE || !(starts.forms[row] & HAS_DATE)) continue
    clocks[row] += midnightOf(starts.clocks[row])
    if (clocks[row] < starts.clocks[row]) clocks[row] += DAY_MS
    if (!(forms[row] & HAS_OFFSET)) offsets[row] = starts.offsets[row]
    forms[row] |= HAS_DATE | (starts.forms[row] & HAS_OFFSET)
  }
}

/**
 * A spreadsheet that expects the other order turns 03/04/2022 into a wrong date, and leaves 25/04/2022 as text. So every
 * real date falls on one of a month's first twelve days, and every text on a later one.
 */
function warnIfHalfConverted(table: LogTable, { clocks, forms, first }: TimeColumn): void {
  const text = first.dayFirst ?? first.monthFirst
  if (!text || first.eitherOrder) return
  const converted = new Flagged()
  for (let row = 0; row < forms.length; row++) {
    if (!(forms[row] & HAS_DATE) || forms[row] & EITHER_ORDER) continue
    const date = new Date(clocks[row])
    if (date.getUTCDate() > 12) return
    if (date.getUTCDate() !== date.getUTCMonth() + 1) converted.add(row)
  }
  if (converted.count === 0) return
  table.warn(
    'log-swapped-dates',
    `Dates such as “${text.text}” are text, and only those up to the 12th of a month are real dates, so a spreadsheet may have swapped their days and months: ${table.rowsNamed(converted)}. Open the file that the workbook was made from.`,
    converted,
  )
}

const ROWS_LOOKED_AT = 1000

/** Read with the year last, a date such as 24-01-13 swaps its year and its day. */
function looksYearFirst({ clocks }: TimeColumn): boolean {
  const [first, last] = extent(clocks)
  const dates = Array.from(
    clocks.subarray(0, ROWS_LOOKED_AT).filter(isLikelyTime),
    (clock) => new Date(clock),
  )
  const years = new Set(dates.map((date) => date.getUTCFullYear()))
  const days = new Set(dates.map((date) => date.getUTCDate()))
  return last - first > 25 * 365 * DAY_MS || years.size > days.size
}

/** Says what the way in which the times are written leaves open. */
function reportSpelling(table: LogTable, starts: TimeColumn, ends?: TimeColumn, zone?: TimeZone): void {
  const some = starts.bits.some | (ends?.bits.some ?? 0)
  // An end that is only a time of day has its start's offset.
  const all = starts.bits.all & (ends && ends.bits.all & HAS_DATE ? ends.bits.all : HAS_OFFSET)
  if (some === 0) return
  if (!(some & HAS_CLOCK) && ends)
    table.warn(
      'log-dates-only',
      phrase`The dates have no times of day, so an outage that ends on its first day lasts no time. If the times have columns of their own, name them with ${option('columns', 'start_time=COLUMN,end_time=COLUMN')}.`,
    )
  if (some & SHORT_YEAR && some & EITHER_ORDER && looksYearFirst(starts))
    table.warn(
      'log-short-years',
      'The years have two digits, and were taken to come last, which spreads the log over many years. If they come first, write them with four digits.',
    )
  if (zone || !(some & HAS_OFFSET)) return
  if (!(all & HAS_OFFSET))
    table.warn(
      'log-mixed-offsets',
      phrase`Only some times have an offset from UTC, and the others are taken as UTC. Name their zone with ${option('timezone')}.`,
    )
  else if (!starts.isOffUtc) {
    const text = phrase`The times are in UTC, so days and years are counted in UTC. To count local ones, name the zone with ${option('timezone')}.`
    table.context.report(note('log-in-utc', { file: table.table.sheet.name }, text))
  }
}

function reportLeftOut(
  table: LogTable,
  check: string,
  rows: Flagged,
  reason: string,
  cells: CellText[] = [],
): void {
  if (rows.count === 0) return
  const texts = new Set(
    cells.filter(({ index }) => rows.items.includes(index)).map(({ text }) => `“${text}”`),
  )
  const shown = [...texts].slice(0, TEXTS_SHOWN)
  const unread =
    shown.length > 0
      ? ` ${listed(shown)} ${shown.length > 1 ? 'are not read as times' : 'is not read as a time'}.`
      : ''
  table.warn(check, `Left out ${reason}: ${table.rowsNamed(rows)}.${unread}`, rows)
}

/** Turns the written times into instants in place, and leaves out the rows that lack one or run backwards. */
export function readLogTimes(table: LogTable, written: WrittenTimes, zone?: TimeZone): LogTimes {
  const { durations } = written
  const all = [...written.starts, ...written.ends]
  const unclear = unclearZone(all)
  if (unclear && !zone)
    throw new InputError(
      unclear.cause,
      phrase`Name the zone with ${option('timezone')}.`,
      table.where(unclear.index),
    )
  const dateOrder = settleTimes(all, table.context.options.dates, table.where, table.table.sheet.dateOrder)
  warnIfHalfConverted(table, written.starts[0])
  const starts = joined(written.starts)
  const ends = written.ends.length > 0 ? joined(written.ends) : undefined
  if (ends && !(ends.bits.all & HAS_DATE)) dateEnds(starts, ends)
  reportSpelling(table, starts, ends, zone)

  const { clocks: start, offsets: clockOffset } = starts
  const end = ends?.clocks ?? (durations?.minutes as Float64Array)
  const [noStart, stillOut, endsBeforeStart] = [new Flagged(), new Flagged(), new Flagged()]
  for (let row = 0; row < start.length; row++) {
    const from = isLikelyTime(start[row]) ? instantAt(starts, row, zone) : NaN
    let to = ends && isLikelyTime(end[row]) ? instantAt(ends, row, zone) : NaN
    if (Number.isNaN(to) && durations && durations.minutes[row] < MOST_MINUTES)
      to = from + Math.round(durations.minutes[row] * MINUTE_MS)
    start[row] = from
    end[row] = to
    if (to >= from) {
      if (zone) clockOffset[row] = Math.round(zone.offsetAt(from) / MINUTE_MS)
      continue
    }
    table.isLeftOut[row] = 1
    if (Number.isNaN(from)) noStart.add(row)
    else if (Number.isNaN(to)) stillOut.add(row)
    else endsBeforeStart.add(row)
  }
  const unreadableEnds = [...(ends?.unreadable ?? []), ...(durations?.unreadable ?? [])]
  reportLeftOut(table, 'log-no-start', noStart, 'for want of a start', starts.unreadable)
  reportLeftOut(table, 'log-still-out', stillOut, 'as still out, with no end or duration', unreadableEnds)
  reportLeftOut(table, 'log-ends-before-start', endsBeforeStart, 'for ending before the start')
  return {
    start,
    end,
    clockOffset: zone || starts.isOffUtc ? clockOffset : undefined,
    leftOut: { noStart: noStart.count, stillOut: stillOut.count, endsBeforeStart: endsBeforeStart.count },
    dateOrder,
  }
}
