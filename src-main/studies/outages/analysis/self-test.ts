// A ranking of cells or feeders, tested on days that it never saw.
import { backtestOf, rankGroups, type Backtest } from '../../../engine/record/backtest'
import { commonDays, daysOfYear, type Days } from '../../../engine/record/calendar'
import { daysCovered } from '../../../engine/record/coverage'
import { rowsWhere, tallyBy } from '../../../engine/record/tally'
import type { LogSelection } from '../../shared/record/selection'
import { lossIn, type NamedGroups } from './groups'

/** A test is worth telling if the log covers this many days on each side of it. */
const LEAST_DAYS_EACH_SIDE = 120

export interface SelfTest extends Backtest {
  earlier: Days
  later: Days
}

/** Ranks the groups by their customers interrupted before `later`, and sees what the leading tenth lost during it. */
export function testOn(selection: LogSelection, groups: NamedGroups, later: Days): SelfTest | undefined {
  const { log, rows, period, coverage } = selection
  const dayOfRow = (row: number): number => coverage.span.first + coverage.byDay.codes[row]
  const before = tallyBy(
    log,
    rowsWhere(rows, (row) => dayOfRow(row) < later.first),
    groups,
  )
  const during = tallyBy(
    log,
    rowsWhere(rows, (row) => dayOfRow(row) >= later.first && dayOfRow(row) <= later.last),
    groups,
  )
  const test = backtestOf(rankGroups(before, before.customers, groups.names), lossIn(log, during))
  return test && { ...test, earlier: { first: period.first, last: later.first - 1 }, later }
}

export const testOnYear = (
  selection: LogSelection,
  groups: NamedGroups,
  year: number,
): SelfTest | undefined => testOn(selection, groups, commonDays(selection.period, daysOfYear(year)))

export const isLongEnough = ({ coverage }: LogSelection, test?: SelfTest): boolean =>
  test !== undefined &&
  [test.earlier, test.later].every((days) => daysCovered(coverage, days) >= LEAST_DAYS_EACH_SIDE)

export interface SelfTests {
  lastYear?: SelfTest
  /** The one to tell: the last year's or, where that or the time before it is too short, the later half's. */
  told?: SelfTest
}

export function selfTestsOf(
  selection: LogSelection,
  groups: NamedGroups,
  lastYear: number,
  middleDay: number,
): SelfTests {
  const onLastYear = testOnYear(selection, groups, lastYear)
  if (isLongEnough(selection, onLastYear)) return { lastYear: onLastYear, told: onLastYear }
  return {
    lastYear: onLastYear,
    told: testOn(selection, groups, { first: middleDay, last: selection.period.last }),
  }
}

/** Whether the chosen tenth did so much better than chance that the ranking is worth acting on. */
export const holdsUp = (test: SelfTest | undefined): test is SelfTest =>
  test !== undefined && test.share >= 2 * test.chance && test.share > 0
