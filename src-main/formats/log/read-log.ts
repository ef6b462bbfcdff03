// The one outage log that some tables make together.
import { total } from '../../engine/arrays'
import { InputError } from '../../errors'
import type { ImportFinding, OutageLog } from '../../grid/grid'
import { joinMessages, option, phrase } from '../../messages'
import { formatNumber } from '../../results/sentences/phrases'
import type { InputTable } from '../assemble/roles/roles'
import { readBytes } from '../bytes/source'
import type { Layout } from '../csv/file-layout'
import { LF } from '../csv/row-scanner'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { LIMITS } from '../limits'
import { TimeZone } from '../times/time-zone'
import { joinLogs } from './join-logs'
import { withMergedNames } from './merge-names'
import { readLogTable } from './read-log-table'
import { NAME_THE_TIMES } from './recognise-log'

const tooManyRows = (file: string): InputError =>
  new InputError(
    `The outage log has more than ${formatNumber(LIMITS.logRows)} rows, which is the limit.`,
    'Study fewer years or regions at a time.',
    { file, code: 'past-limit' },
  )

/** Counts the lines of text files that look too long, which is much quicker than reading them. */
function refuseLongFiles(layouts: Layout[]): void {
  if (total(layouts.map(({ source, bytesPerRow }) => source.size / bytesPerRow)) <= LIMITS.logRows) return
  let lines = 0
  for (const { source, ranges } of layouts.filter(({ source }) => !('uri' in source)))
    for (const { start, end } of ranges) {
      const bytes = readBytes(source, start, end)
      for (let at = bytes.indexOf(LF); at >= 0; at = bytes.indexOf(LF, at + 1)) lines++
      if (lines > LIMITS.logRows) throw tooManyRows(source.name)
    }
}

function noUsableRow(file: string, findings: ImportFinding[]): InputError {
  const reasons = findings.filter(({ rows }) => rows).flatMap(({ message }) => ['\n', message])
  return new InputError(
    'No row of the outage log has a start and an end.',
    joinMessages(phrase`Correct its times, or ${NAME_THE_TIMES}.`, ...reasons),
    { file },
  )
}

function warnOfMissingCustomers(logs: OutageLog[], { report }: ReadContext): void {
  if (!logs.some(({ customers }) => customers)) return
  const text = phrase`It has no column of customers, as the rest of the log has, so its rows count with none. Name one with ${option('columns', 'customers=COLUMN')}.`
  for (const { customers, origin, count } of logs)
    if (!customers && count > 0) report(warning('log-no-customers', { file: origin.files[0].name }, text))
}

/** Whether one of the log's files had just these times, as when a project is named beside the file that it was saved with. */
const holdsAlready = (log: OutageLog, { count, start, end }: OutageLog): boolean =>
  log.origin.files.some(
    ({ first }, at, files) =>
      (files[at + 1]?.first ?? log.count) - first === count &&
      start.every((time, row) => time === log.start[first + row] && end[row] === log.end[first + row]),
  )

/** Reads the tables, and adds their rows to those of a project's log, whose time zone they share unless the user names one. */
export async function readLog(
  tables: InputTable[],
  earlier: OutageLog | undefined,
  given: ReadContext,
): Promise<OutageLog> {
  const timezone = given.options.timezone || earlier?.timezone
  const zone = timezone ? new TimeZone(timezone) : undefined
  const findings: ImportFinding[] = []
  const context: ReadContext = {
    ...given,
    report: (finding) => findings.push(finding),
  }
  refuseLongFiles(tables.flatMap(({ sheet }) => sheet.layout ?? []))
  const logs = earlier ? [earlier] : []
  for (const table of tables) {
    const read = await readLogTable(table, context, zone)
    if (earlier && holdsAlready(earlier, read))
      context.report(
        warning(
          'log-in-project',
          { file: table.sheet.name },
          'The project holds these rows already, so they count once.',
        ),
      )
    else logs.push(read)
    if (total(logs.map(({ count }) => count)) > LIMITS.logRows) throw tooManyRows(table.sheet.name)
  }
  warnOfMissingCustomers(logs, context)
  const joined = joinLogs(logs)
  const log = given.options.mergeIds ? withMergedNames(joined) : joined
  if (log.count === 0) {
    context.badRows?.throwIfAny()
    throw noUsableRow(tables[0].sheet.name, findings)
  }
  for (const finding of findings) given.report(finding)
  // A column with nothing but zeros or empty cells counts nobody.
  const [customers, customerMinutes] = [log.customers, log.customerMinutes].map((column) =>
    column?.some((value) => value > 0) ? column : undefined,
  )
  return { ...log, customers, customerMinutes, timezone: earlier ? earlier.timezone : timezone }
}
