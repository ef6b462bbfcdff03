// An outage log that is given as an option, and not among the grid's files.
import type { ImportFinding, OutageLog } from '../../grid/grid'
import { classifySheets } from '../assemble/roles/classify'
import { givenRoles, type InputTable } from '../assemble/roles/roles'
import { BadRows } from '../import/bad-rows'
import { settleBadRows } from '../import/read-grid'
import { readLog } from '../log/read-log'
import { sheetsIn, type TableSettings } from './read-table'

export interface LogFile {
  log: OutageLog
  /** Those of the user's roles that name its columns, and which the grid therefore need not have. */
  columns: string[]
}

/** Nodes with their times, and nothing that only a log has. */
const isNodeList = ({ roles }: InputTable): boolean =>
  roles.node !== undefined && roles.customers === undefined && roles.cause === undefined

/** Undefined if the file holds some other table. A list of nodes with times is a log only if one `isWanted`. */
export async function readLogFile(
  path: string,
  { options = {}, compute, warn }: TableSettings,
  isWanted: boolean,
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
  const isList = !isWanted && columns.length === 0 && tables.every(isNodeList)
  if (tables.length === 0 || isList) return undefined
  const log = await readLog(tables, undefined, context)
  settleBadRows(context)
  for (const { severity, message } of findings) if (severity === 'warning') warn?.(message)
  return { log, columns }
}
