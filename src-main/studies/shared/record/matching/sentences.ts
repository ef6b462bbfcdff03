import { rowsWhere } from '../../../../engine/record/tally'
import { InputError } from '../../../../errors'
import { locationOf, type OutageLog } from '../../../../grid/grid'
import { option, phrase, type Message } from '../../../../messages'
import { daysInWords } from '../../../../results/sentences/dates'
import { counted, formatNumber, listed } from '../../../../results/sentences/phrases'
import type { StudyContext } from '../../../study'
import type { LogSelection } from '../selection'
import type { Matches } from './matches'
import type { RecordChoices } from './parameters'

const ROWS_NAMED = 3

const labelOf = ({ line, node }: OutageLog, row: number): string | undefined =>
  line?.labels[line.codes[row]] ?? node?.labels[node.codes[row]]

/** "row 7 of log.csv (“L9”), row 12 and 40 more". */
function rowsInWords(log: OutageLog, rows: Int32Array): string {
  const places = Array.from(rows.subarray(0, ROWS_NAMED), (row) => locationOf(log, row))
  const named = places.map(({ file, row }, at) => {
    const ofFile = file === places[at - 1]?.file ? '' : ` of ${file}`
    const label = labelOf(log, rows[at])
    return `row ${row ?? rows[at] + 1}${ofFile}${label ? ` (“${label}”)` : ''}`
  })
  return listed(named, ROWS_NAMED, rows.length)
}

const remedyFor = ({ matchMetres }: RecordChoices): Message =>
  phrase`A row needs the id of a line or node, or a place within ${formatNumber(matchMetres)} m of a line; ${option('matchMetres')} widens that.`

export const nothingMatched = (choices: RecordChoices): InputError =>
  new InputError('No interruption of the log can be matched to this grid.', remedyFor(choices))

/** `unmatched` are the rows that `what` does without, as "the rates". */
export function warnOfMatches(
  { warn }: StudyContext,
  { log, rows }: LogSelection,
  { isByPlace }: Matches,
  unmatched: Int32Array,
  what: string,
  choices: RecordChoices,
): void {
  if (unmatched.length > 0)
    warn(
      phrase`${formatNumber(unmatched.length)} of ${counted(rows.length, 'interruption')} cannot be matched to the grid, and so ${unmatched.length === 1 ? 'is' : 'are'} left out of ${what}: ${rowsInWords(log, unmatched)}. ${remedyFor(choices)}`,
    )
  const misnamed = rowsWhere(rows, (row) => isByPlace[row] === 1 && labelOf(log, row) !== undefined)
  if (misnamed.length > 0)
    warn(
      `For ${counted(misnamed.length, 'interruption')} the place was used, since the grid has no one line or node of the name given: ${rowsInWords(log, misnamed)}.`,
    )
}

const WEATHER = { all: '', storms: ' on major event days', calm: ' outside major event days' }

/** "312 interruptions outside major event days from 2021 to 2024, without “Planned work”". */
export function recordInWords(
  count: number,
  { period }: LogSelection,
  { weather, causes, withoutCauses }: RecordChoices,
): string {
  const quoted = (names: string[]): string => `“${names.join(', ')}”`
  const only = causes ? `, with the cause ${quoted(causes)}` : ''
  const without = withoutCauses ? `, without ${quoted(withoutCauses)}` : ''
  return `${counted(count, 'interruption')}${WEATHER[weather]} ${daysInWords(period)}${only}${without}`
}
