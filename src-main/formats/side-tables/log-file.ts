// An outage log that is given as an option, and not among the grid's files.
import type { ImportFinding, OutageLog } from '../../grid/grid'
import { classifySheets } from '../assemble/roles/classify'
import { givenRoles } from '../assemble/roles/roles'
import { BadRows } from '../import/bad-rows'
import { settleBadRows } from '../import/read-grid'
import { readLog } from '../log/read-log'
import { sheetsIn, type TableSettings } from './read-table'

export interface LogFile {
  log: OutageLog
  /** Those of the user's roles that name its columns, and which the grid therefore need not have. */
  columns: string[]
}

/** Undefined if the file holds some other table. */
export async function readLogFile(
  path: string,
  { options = {}, compute, warn }: TableSettings,
): Promise<LogFile | undefined> {
  const findings: ImportFinding[] = []
  const context = {
    options,
    compute,
    badRows: new BadRows(),
    report: (finding: ImportFinding) => findings.push(finding),
  }
  const sheets = await sheetsIn(path, context)
  const used = new Set<string>()
  for (const sheet of sheets) givenRoles(sheet, options, used)
  const columns = [...used]
  const tables = classifySheets(sheets, { ...options, columns }).filter(({ holds }) => holds === 'log')
  if (tables.length === 0) return undefined
  const log = await readLog(tables, undefined, context)
  settleBadRows(context)
  for (const { severity, message } of findings) if (severity === 'warning') warn?.(message)
  return { log, columns }
}
