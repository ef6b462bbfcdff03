// The predicted year beside the recorded ones, for the whole grid and for each feeder.
import { total } from '../../../engine/arrays'
import type { Feeders } from '../../../engine/feeders/feeder-heads'
import { DAYS_IN_MEAN_YEAR, type Days } from '../../../engine/record/calendar'
import { rowsWhere, tallyAt, tallyBy, totalTally, type OutageTally } from '../../../engine/record/tally'
import { readFittedDays } from '../../../formats/side-tables/failure-table'
import type { OutageLog } from '../../../grid/grid'
import { isMatched, matchRows } from '../../shared/record/matching/matches'
import { warnOfMatches } from '../../shared/record/matching/sentences'
import { unusualAmong, type UnusualRows } from '../../shared/record/matching/unusual-rows'
import { selectInterruptions, type LogSelection } from '../../shared/record/selection'
import { tableSettings, type StudyContext } from '../../study'
import type { ReliabilityAnalysis } from '../analysis'
import { feedersOfLines, feedersOfRows } from './feeders'

/** Each is for a year. The recorded indices are NaN unless both the log and the grid give customers. */
export interface YearFigures {
  faults: number
  saifi: number
  saidiHours: number
}

export interface ComparedYear {
  predicted: YearFigures
  recorded: YearFigures
}

export interface RecordComparison {
  selection: LogSelection
  years: number
  /** The interruptions that belong to the grid, and those of them that belong to none of its feeders. */
  matched: number
  onNoFeeder: number
  unusual: UnusualRows
  whole: ComparedYear
  feeders: ComparedYear[]
  /** The days that the table of rates was fitted to, if it says so. */
  fittedDays?: Days
}

function addRates(sums: Float64Array, perYear: Float64Array | undefined, feederOf: Int32Array): void {
  perYear?.forEach((rate, item) => {
    if (rate > 0 && feederOf[item] >= 0) sums[feederOf[item]] += rate
  })
}

const sumOfRates = (perYear?: Float64Array): number => total(perYear?.filter((rate) => rate > 0))

/** Undefined if no interruption can be matched to the grid, which a warning then says. */
export async function compareWithRecord(
  context: StudyContext,
  analysis: ReliabilityAnalysis,
  log: OutageLog,
): Promise<RecordComparison | undefined> {
  const { setting, choices, rates, year } = analysis
  const { grid, network } = setting
  const feeders: Feeders = { heads: analysis.heads, ofNode: analysis.feederOfNode }
  const selection = selectInterruptions(log, choices)
  const matches = matchRows(grid, log, selection.rows, choices.matchMetres)
  const ofLine = feedersOfLines(network, feeders)
  const ofRow = feedersOfRows(grid, log, matches, feeders, ofLine)
  const belongs = (row: number): boolean => ofRow[row] >= 0 || isMatched(matches, row)
  const rows = rowsWhere(selection.rows, belongs)
  const unmatched = rowsWhere(selection.rows, (row) => !belongs(row))
  warnOfMatches(context, selection, matches, unmatched, 'the comparison with the record', choices)
  if (rows.length === 0) return undefined

  const years = selection.daysCovered / DAYS_IN_MEAN_YEAR
  const hasCustomers = log.customers !== undefined && network.customers !== undefined
  function recordedOf(
    { interruptions, customers, customerMinutes }: OutageTally,
    served: number,
  ): YearFigures {
    const customerYears = hasCustomers && served > 0 ? served * years : NaN
    return {
      faults: interruptions / years,
      saifi: customers / customerYears,
      saidiHours: customerMinutes / 60 / customerYears,
    }
  }
  const count = feeders.heads.length
  // The rows on no feeder make a last group, which counts only for the whole grid.
  const codes = ofRow.map((feeder) => (feeder < 0 ? count : feeder))
  const tallies = tallyBy(log, rows, { codes, count: count + 1 })
  const faults = new Float64Array(count)
  addRates(faults, rates.lines.perYear, ofLine)
  addRates(faults, rates.nodes?.perYear, feeders.ofNode)
  const allFaults = sumOfRates(rates.lines.perYear) + sumOfRates(rates.nodes?.perYear)
  return {
    selection,
    years,
    matched: rows.length,
    onNoFeeder: tallies.interruptions[count],
    unusual: unusualAmong(selection, rows),
    whole: {
      predicted: { faults: allFaults, saifi: year.saifi, saidiHours: year.saidiHours },
      recorded: recordedOf(totalTally(tallies), analysis.customers),
    },
    feeders: analysis.feeders.map(({ group, saifi, saidiHours, customers }) => ({
      predicted: { faults: faults[group], saifi, saidiHours },
      recorded: recordedOf(tallyAt(tallies, group), customers),
    })),
    fittedDays: choices.failures ? await readFittedDays(choices.failures, tableSettings(context)) : undefined,
  }
}
