// Whether a table is an outage log. A grid's tables may have dates too, and start and end also name the ends of a line.
import { DAY_MS } from '../../engine/record/log'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import { listed } from '../../results/sentences/phrases'
import { onlyRoles, titleOf, type InputTable, type Roles } from '../assemble/roles/roles'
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
  if (ends.length === 0) return holds === 'nodes' && (hasClock || isNamed)
  return (hasClock && isNamed) || ((hasClock || isNamed) && isBrief(sheet, starts[0], ends[0]))
}

/** The table as a log, if it is one. `table` says what it would be otherwise, and `given` are the user's roles. */
export function asLog(table: InputTable, given: Roles): InputTable | undefined {
  const { sheet } = table
  const isGiven = (role: keyof Roles): boolean => (given[role] ?? -1) >= 0
  const isAsked = TIME_ROLES.some(isGiven)
  if (sheet.holds || (!isAsked && (isGiven('from') || isGiven('bus')))) return undefined
  const profiles = profilesOf(sheet)
  const { roles, rivals } = guessLogRoles(sheet, profiles, onlyRoles(given, LOG_ROLES))
  const starts = columnsOfSide(roles, 'start')
  const ends = columnsOfSide(roles, 'end')
  const log: InputTable = { sheet, holds: 'log', roles, rivals }
  const hasTimes = [...starts, ...ends].some((column) => profiles[column].times)
  if (isAsked) return hasTimes || table.holds !== 'lines' ? log : undefined
  if (!hasTimes || starts.length === 0 || (ends.length === 0 && roles.minutes === undefined)) return undefined
  const endsAreTimes = [...starts, ...ends].includes(table.roles.from ?? -1)
  return table.holds === 'neither' || endsAreTimes || speaksOfOutages(table, roles, profiles)
    ? log
    : undefined
}

export const NAME_THE_TIMES = phrase`name its columns with ${option('columns', 'start=COLUMN,end=COLUMN')}, or with minutes=COLUMN for a duration`

/** The error for a table that was not recognised, if it has times and so may be meant as a log. */
export function unrecognisedLog(sheet: Sheet): InputError | undefined {
  const titles = profilesOf(sheet).flatMap(({ column, times }) => (times ? `“${sheet.header[column]}”` : []))
  if (titles.length === 0) return undefined
  return new InputError(
    `The table has times under ${listed(titles, 6)}, but no start with an end or a duration, nor two end columns such as “from” and “to”.`,
    phrase`If it is an outage log, ${NAME_THE_TIMES}. If it holds lines, use ${option('columns', 'from=COLUMN,to=COLUMN')}.`,
    { file: sheet.name, code: 'missing-column' },
  )
}
