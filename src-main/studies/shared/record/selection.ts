// Which rows of an outage log count, for every study that reads one.
import { indices } from '../../../engine/arrays'
import { commonDays, daysOfYear, onDays, yearsIn, type Days } from '../../../engine/record/calendar'
import { coverageOf, daysCovered, type Coverage } from '../../../engine/record/coverage'
import { DAY_MS, hasCustomerMinutes, minutesOf } from '../../../engine/record/log'
import { findMajorDays, type MajorDays } from '../../../engine/record/major-days'
import { rowsWhere, tallyBy } from '../../../engine/record/tally'
import { InputError } from '../../../errors'
import type { OutageLog } from '../../../grid/grid'
import { option, phrase } from '../../../messages'
import { daysInWords } from '../../../results/sentences/dates'
import { causesNamed } from './causes'
import type { LogChoices } from './parameters'

export interface LogSelection extends MajorDays {
  log: OutageLog
  coverage: Coverage
  /** The days that were asked for, within the log's span, and how many of them lie in no gap. */
  period: Days
  daysCovered: number
  /** The interruptions that count, in the order of the log. There is at least one. */
  rows: Int32Array
  /** The rows that would count if they were longer. */
  momentary: number
  /** The rows whose cause does not count, in the whole log. */
  withoutCauses: number
  isOnMajorDay(row: number): boolean
}

function periodOf({ span }: Coverage, { from, to }: LogChoices): Days {
  const first = from ? Date.parse(from) / DAY_MS : -Infinity
  const last = to ? Date.parse(to) / DAY_MS : Infinity
  if (first > last)
    throw new InputError(phrase`${option('from')} lies after ${option('to')}.`, 'Swap the two days.')
  return commonDays(span, { first, last })
}

/** Whether a row has one of the named causes; undefined if none is named. */
function causeTest(
  log: OutageLog,
  choices: LogChoices,
  key: 'causes' | 'withoutCauses',
): ((row: number) => boolean) | undefined {
  const names = choices[key]
  if (!names) return undefined
  const isNamed = causesNamed(log, names, key)
  const codes = log.cause?.codes as Int32Array
  return (row) => isNamed[codes[row] + 1] === 1
}

function majorDaysOf(log: OutageLog, rows: Int32Array, servedIn: (year: number) => number): MajorDays {
  const { span, byDay } = coverageOf(log)
  const daily = tallyBy(log, rows, byDay)
  // Without customers, a storm shows in the number of outages. Their hours would only mark the start of a long rebuilding.
  if (!hasCustomerMinutes(log)) return findMajorDays(daily.interruptions, span)
  const saidi = daily.customerMinutes
  for (const year of yearsIn(span)) {
    const ofYear = onDays(saidi, span, daysOfYear(year))
    const served = servedIn(year)
    for (let day = 0; day < ofYear.length; day++) ofYear[day] /= served
  }
  return findMajorDays(saidi, span)
}

function nothingLeft({ span }: Coverage, { momentaryMinutes }: LogChoices, momentary: number): InputError {
  if (momentary > 0)
    return new InputError(
      `No outage lasts longer than ${momentaryMinutes} minutes.`,
      phrase`Check the unit of the durations, or lower ${option('momentaryMinutes')}.`,
    )
  return new InputError(
    'No interruption fits the days, causes and weather that were chosen.',
    `Choose more widely; the log has the outages ${daysInWords(span)}.`,
  )
}

/**
 * The major event days come from the whole log, whatever part of it is shown. They depend on the customers served only where
 * those change from year to year.
 */
export function selectInterruptions(
  log: OutageLog,
  choices: LogChoices,
  servedIn: (year: number) => number = () => 1,
): LogSelection {
  const coverage = coverageOf(log)
  const period = periodOf(coverage, choices)
  const isExcluded = causeTest(log, choices, 'withoutCauses')
  const all = indices(log.count)
  const counting = isExcluded ? rowsWhere(all, (row) => !isExcluded(row)) : all
  const isSustained = (row: number): boolean => minutesOf(log, row) > choices.momentaryMinutes
  const sustained = rowsWhere(counting, isSustained)
  const majorDays = majorDaysOf(log, sustained, servedIn)

  const { codes: days } = coverage.byDay
  const isOnMajorDay = (row: number): boolean => majorDays.isMajor[days[row]] === 1
  const hasShownCause = causeTest(log, choices, 'causes')
  const { weather } = choices
  function isShown(row: number): boolean {
    const day = coverage.span.first + days[row]
    if (day < period.first || day > period.last) return false
    if (hasShownCause && !hasShownCause(row)) return false
    return weather === 'all' || isOnMajorDay(row) === (weather === 'storms')
  }
  const isNarrowed = choices.from || choices.to || hasShownCause || weather !== 'all'
  const shown = isNarrowed ? rowsWhere(counting, isShown) : counting
  const rows = shown === counting ? sustained : rowsWhere(shown, isSustained)
  const momentary = shown.length - rows.length
  if (rows.length === 0) throw nothingLeft(coverage, choices, momentary)
  return {
    ...majorDays,
    log,
    coverage,
    period,
    daysCovered: daysCovered(coverage, period),
    rows,
    momentary,
    withoutCauses: log.count - counting.length,
    isOnMajorDay,
  }
}
