// Whether a table is an outage log. A grid's tables may have dates too, and start and end also name the ends of a line.
import { DAY_MS } from '../../engine/record/log'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import { listed } from '../../results/sentences/phrases'
import { onlyRoles, titleOf, type InputTable, type Roles } from '../assemble/roles/roles'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import type { Sheet } from '../table/sheet'
import { readTime } from '../times/time-reader'
import { profilesOf, type ColumnProfile } from './column-profiles'
import { guessLogRoles } from './guess-roles'
import { wording, WORDS } from './headers'
import { columnsOfSide, LOG_ROLES, rolesOfSide, type LogRoles } from './log-roles'

/** Most outages are shorter, and most assets serve longer. */
const LONGEST_USUAL_MS = 90 * DAY_MS

const TIME_ROLES = [...rolesOfSide('start'), ...rolesOfSide('end'), 'minutes'] as const

/** Whether the first rows have ends soon after their starts. With day and month in doubt, only some may seem to. */
function isBrief({ sample }: Sheet, start: number, end: number): boolean {
  const lengths = sample.map(
    ({ cells }) => readTime(cells[end] ?? '').clock - readTime(cells[start] ?? '').clock,
  )
  const known = lengths.filter((length) => !Number.isNaN(length))
  return known.filter((length) => length < LONGEST_USUAL_MS).length > known.length / 2
}

/** Whether a table that would also do for a grid is about outages. */
function speaksOfOutages({ sheet, holds }: InputTable, roles: LogRoles, profiles: ColumnProfile[]): boolean {
  const starts = columnsOfSide(roles, 'start')
  const ends = columnsOfSide(roles, 'end')
  const timeColumns = [...starts, ...ends].map((column) => profiles[column])
  if (roles.cause !== undefined || WORDS.outage.test(wording(titleOf(sheet)))) return true
  const hasClock = timeColumns.some(({ times }) => times === 'moments' || times === 'times of day')
  const isNamed = timeColumns.some(({ text }) => WORDS.outage.test(text))
  if (ends.length === 0) return holds !== 'lines' && (hasClock || isNamed || roles.customers !== undefined)
  // The first rows may be those that began before the log did.
  if (hasClock && (isNamed || profiles[starts[0]].cells.length === 0)) return true
  return (hasClock || isNamed) && isBrief(sheet, starts[0], ends[0])
}

/** The table as a log, if it is one. `table` says what it would be otherwise, and `given` are the user's roles. */
export function asLog(table: InputTable, given: Roles): InputTable | undefined {
  const { sheet } = table
  const isGiven = (role: keyof Roles): boolean => (given[role] ?? -1) >= 0
  const isAsked = TIME_ROLES.some(isGiven)
  if (sheet.holds || (!isAsked && isGiven('bus'))) return undefined
  const profiles = profilesOf(sheet)
  const { roles, rivals } = guessLogRoles(sheet, profiles, onlyRoles(given, LOG_ROLES))
  const starts = columnsOfSide(roles, 'start')
  const ends = columnsOfSide(roles, 'end')
  const log: InputTable = { sheet, holds: 'log', roles, rivals }
  const hasTimes = [...starts, ...ends].some((column) => profiles[column].times)
  if (isAsked) return hasTimes || table.holds !== 'lines' ? log : undefined
  if (!hasTimes || starts.length === 0 || (ends.length === 0 && roles.minutes === undefined)) return undefined
  const from = table.roles.from ?? -1
  const endsAreTimes = [...starts, ...ends].includes(from) && !profiles[from].isNumeric
  if (isGiven('from') && !endsAreTimes) return undefined
  return table.holds === 'neither' || endsAreTimes || speaksOfOutages(table, roles, profiles)
    ? log
    : undefined
}

export const NAME_THE_TIMES = phrase`name its start and its end, or its minutes, with ${option('columns', 'start=COLUMN,end=COLUMN')}`

/** The headers of the columns that could hold a start or an end. */
const titlesOfTimes = (sheet: Sheet): string[] =>
  profilesOf(sheet)
    .filter(({ times, text }) => times && !WORDS.otherTime.test(text))
    .map(({ column }) => `“${sheet.header[column]}”`)

/** The error for a table that was not recognised, if it has times or a log is expected. */
export function unrecognisedLog(sheet: Sheet, isExpected?: boolean): InputError | undefined {
  const titles = titlesOfTimes(sheet)
  if (titles.length === 0 && !isExpected) return undefined
  const header = listed(
    sheet.header.map((name) => name.slice(0, 40)),
    12,
  )
  return new InputError(
    titles.length > 0
      ? `There are times under ${listed(titles, 6)}, but no header names an outage’s start with its end or duration.`
      : `No start and end of an outage are found among ${header}.`,
    phrase`If it is an outage log, ${NAME_THE_TIMES}. If it holds lines, use ${option('columns', 'from=COLUMN,to=COLUMN')}.`,
    { file: sheet.name, code: 'missing-column' },
  )
}

/** A log of unknown headers passes for a table of nodes, if it has places. */
export function warnIfLog({ sheet }: InputTable, { report }: ReadContext): void {
  const titles = titlesOfTimes(sheet)
  if (titles.length === 0) return
  const text = phrase`It is read as nodes, and has times under ${listed(titles, 6)}. If it is an outage log, ${NAME_THE_TIMES}.`
  report(warning('maybe-log', { file: sheet.name }, text))
}
