// Whether a table is an outage log. A grid's tables may have dates too, and start and end also name the ends of a line.
import { DAY_MS } from '../../engine/record/log'
import { InputError } from '../../errors'
import type { OfferedFix } from '../../grid/grid'
import { option, phrase } from '../../messages'
import { listed } from '../../results/sentences/phrases'
import { onlyRoles, tableKey, titleOf, type InputTable, type Roles } from '../assemble/roles/roles'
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

/** The names that a grid's own tables go by. */
const GRID_TITLE = /\b(nodes?|bus(es)?|vertices|(sub)?stations|lines|branches|edges|loads|generators)\b/

/** Whether a header names a length of time and nothing else, unlike "backup hours". */
const isOnlyDuration = ({ text }: ColumnProfile): boolean =>
  text
    .split(' ')
    .every(
      (word) =>
        word.length < 3 ||
        [WORDS.duration, WORDS.durationUnit, WORDS.outage].some((words) => words.test(word)),
    )

/** Whether a table that would also do for a grid is about outages. */
function speaksOfOutages({ sheet, holds }: InputTable, roles: LogRoles, profiles: ColumnProfile[]): boolean {
  const title = wording(titleOf(sheet))
  if (WORDS.outage.test(title)) return true
  const starts = columnsOfSide(roles, 'start')
  const ends = columnsOfSide(roles, 'end')
  const timeColumns = [...starts, ...ends].map((column) => profiles[column])
  const hasClock = timeColumns.some(({ times }) => times === 'moments' || times === 'times of day')
  const isNamed = timeColumns.some(({ text }) => WORDS.outage.test(text))
  const hasCause = roles.cause !== undefined
  if (GRID_TITLE.test(title) && !(isNamed && hasCause)) return false
  const filled = profiles[starts[0]].cells.length
  // A table of lines may note the outages of a few.
  if (holds === 'lines' && !hasCause && filled <= sheet.sample.length / 2) return false
  if (ends.length === 0) {
    const isPlain = hasClock || roles.customers !== undefined
    return (
      hasCause ||
      isNamed ||
      (holds !== 'lines' && isPlain && isOnlyDuration(profiles[roles.minutes as number]))
    )
  }
  // The first rows may be those that began before the log did.
  if (hasClock && (hasCause || isNamed || filled === 0)) return true
  return (hasClock || hasCause || isNamed) && isBrief(sheet, starts[0], ends[0])
}

/** Ids such as 1-2-10 could pass for dates, but not with a time of day or a whole year. */
const holdsSureTimes = ({ times, cells, isNumeric }: ColumnProfile): boolean =>
  !isNumeric && (times !== 'dates' || cells.some((cell) => /\d{4}|\p{L}{3}|\//u.test(cell)))

/** Three numbers, two with a month's name, one that is long enough for a serial or a whole date, or digits of another script. */
const DATE_LIKE =
  /\d\D+\d+\D+\d|\d\W*[^\d .,-]{3}\D*\d|[^\d .,-]{3}\W+\d+\D+\d|^\s*(\d{5}([.,]|$)|\d{8})|[٠-٩۰-۹０-９]/

/** A quick look, which spares most grids the time of judging each column. */
const mayHoldDates = ({ sample }: Sheet): boolean =>
  sample.some(({ cells }) => cells.some((cell) => cell.length < 100 && DATE_LIKE.test(cell)))

/** The table as a log, if it is one. `table` says what it would be otherwise, and `given` are the user's roles. */
export function asLog(table: InputTable, given: Roles): InputTable | undefined {
  const { sheet } = table
  const isGiven = (role: keyof Roles): boolean => (given[role] ?? -1) >= 0
  const isAsked = TIME_ROLES.some(isGiven)
  if (sheet.holds || (!isAsked && isGiven('bus'))) return undefined
  if (!isAsked && !mayHoldDates(sheet)) return undefined
  const profiles = profilesOf(sheet)
  const { roles, rivals } = guessLogRoles(sheet, profiles, onlyRoles(given, LOG_ROLES))
  const starts = columnsOfSide(roles, 'start')
  const ends = columnsOfSide(roles, 'end')
  const log: InputTable = { sheet, holds: 'log', roles, rivals }
  const hasTimes = [...starts, ...ends].some((column) => profiles[column].times)
  if (isAsked) return hasTimes || table.holds !== 'lines' ? log : undefined
  if (!hasTimes || starts.length === 0 || (ends.length === 0 && roles.minutes === undefined)) return undefined
  const from = table.roles.from ?? -1
  const endsAreTimes = [...starts, ...ends].includes(from) && holdsSureTimes(profiles[from])
  if (isGiven('from') && !endsAreTimes) return undefined
  return table.holds === 'neither' || endsAreTimes || speaksOfOutages(table, roles, profiles)
    ? log
    : undefined
}

export const NAME_THE_TIMES = phrase`name its start and its end, or its minutes, with ${option('columns', 'start=COLUMN,end=COLUMN')}`

/** The columns that could hold a start or an end. */
const timeColumnsOf = (sheet: Sheet): number[] =>
  profilesOf(sheet)
    .filter(({ times, text }) => times && !WORDS.otherTime.test(text))
    .map(({ column }) => column)

const titlesOfTimes = (sheet: Sheet): string[] =>
  timeColumnsOf(sheet).map((column) => `“${sheet.header[column]}”`)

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
    phrase`If it is an outage log, ${NAME_THE_TIMES}. If it holds lines, name their two ends likewise, with ${option('columns', 'from=COLUMN,to=COLUMN')}.`,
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

/** Offers to take the table's first two columns of times as the start and the end. */
export function fixAsLog(sheet: Sheet): OfferedFix | undefined {
  const [start, end] = timeColumnsOf(sheet).map((column) => column + 1)
  const key = tableKey(sheet.name)
  if (!end) return undefined
  return {
    label: 'Read as an outage log',
    options: { columns: [`${key}:start=${start}`, `${key}:end=${end}`] },
  }
}
