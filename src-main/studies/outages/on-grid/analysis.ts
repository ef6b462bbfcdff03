// A failure rate for each line, from its own faults and those of the lines like it.
import { gather, indices } from '../../../engine/arrays'
import { LINE_ROLE } from '../../../engine/feeders/feeder-heads'
import { DAYS_IN_MEAN_YEAR } from '../../../engine/record/calendar'
import { minutesOf } from '../../../engine/record/log'
import { expectedCount, fitCounts, type CountModel } from '../../../engine/record/negative-binomial'
import { rowsWhere, tallyBy } from '../../../engine/record/tally'
import { exposedLengths, lineRoles } from '../../../formats/electrical/line-lengths'
import type { Grid } from '../../../grid/grid'
import { linesOfRows } from '../../shared/record/matching/counts'
import { matchRows } from '../../shared/record/matching/matches'
import { warnOfMatches } from '../../shared/record/matching/sentences'
import { unusualAmong, type UnusualRows } from '../../shared/record/matching/unusual-rows'
import type { LogSelection } from '../../shared/record/selection'
import type { StudyContext } from '../../study'
import type { RecordSetting } from '../analysis/setting'
import type { OutagesChoices } from '../parameters'

export interface LineRates {
  grid: Grid
  selection: LogSelection
  choices: OutagesChoices
  years: number
  /** The interruptions that were matched to a line, and how many of them by their place. */
  matched: number
  byPlace: number
  unusual: UnusualRows
  /** By line. */
  faults: Int32Array
  km: Float64Array
  perYear: Float64Array
  repairHours: number
  /** The lines that have a length, and their fit. */
  withLength: Int32Array
  model: CountModel
}

/** Transformers, joints and lines of unknown length each fail in their own way, so each kind gets a fit of its own. */
function groupsWithoutLength(km: Float64Array, roles?: Uint8Array): Int32Array[] {
  const all = indices(km.length)
  const isTransformer = (line: number): boolean => roles?.[line] === LINE_ROLE.transformer
  return [
    rowsWhere(all, isTransformer),
    rowsWhere(all, (line) => km[line] === 0 && !isTransformer(line)),
    rowsWhere(all, (line) => !Number.isFinite(km[line])),
  ]
}

/** Undefined if no interruption can be matched to a line. */
export function analyseRates(context: StudyContext, selection: RecordSetting): LineRates | undefined {
  const { grid, log, rows, choices } = selection
  const matches = matchRows(grid, log, rows, choices.matchMetres)
  const lineOf = linesOfRows(grid, matches)
  const matched = rowsWhere(rows, (row) => lineOf[row] >= 0)
  const unmatched = rowsWhere(rows, (row) => lineOf[row] < 0)
  warnOfMatches(context, selection, matches, unmatched, 'the lines’ rates', choices)
  if (matched.length === 0) return undefined

  const years = choices.years ?? selection.daysCovered / DAYS_IN_MEAN_YEAR
  const faults = Int32Array.from(
    tallyBy(log, matched, { codes: lineOf, count: grid.lines.count }).interruptions,
  )
  const roles = lineRoles(grid)
  const km = exposedLengths(grid, roles)
  const perYear = new Float64Array(km.length)
  function fitRates(lines: Int32Array, lengths: Float64Array): CountModel {
    const fit = fitCounts(gather(faults, lines), lengths)
    lines.forEach((line, at) => {
      perYear[line] = expectedCount(fit, faults[line], lengths[at]) / years
    })
    return fit
  }
  const withLength = rowsWhere(indices(km.length), (line) => km[line] > 0 && km[line] < Infinity)
  const model = fitRates(withLength, gather(km, withLength))
  for (const lines of groupsWithoutLength(km, roles)) fitRates(lines, new Float64Array(lines.length).fill(1))

  const minutes = rows.reduce((sum, row) => sum + minutesOf(log, row), 0)
  return {
    grid,
    selection,
    choices,
    years,
    matched: matched.length,
    byPlace: rowsWhere(matched, (row) => matches.isByPlace[row] === 1).length,
    unusual: unusualAmong(selection, matched),
    faults,
    km,
    perYear,
    repairHours: minutes / rows.length / 60,
    withLength,
    model,
  }
}
