import { InputError, messageOf, type Location } from '../../errors'
import { textAt, type TextColumn } from '../../grid/columns/text-column'
import { locationOf, type ImportFinding, type Grid, type Health, type OfferedFix } from '../../grid/grid'
import type { Message } from '../../messages'
import type { Compute } from '../../task'
import { GRID_ROLES, tableKey, type InputTable, type Role, type Roles } from '../assemble/roles/roles'
import { LOG_ROLES } from '../log/log-roles'
import { fixAsLog } from '../log/recognise-log'
import type { SampleRow, Sheet } from '../table/sheet'
import { BadRows } from './bad-rows'
import { gridFrom, surveyInputs } from './read-grid'
import type { ReadOptions } from './read-options'

const ROWS_SHOWN = 12
const COLUMNS_SHOWN = 200
const CELL_LENGTH = 80

export interface TablePreview {
  /** What `--columns` and `--skip` call it. */
  key: string
  holds: InputTable['holds']
  header: string[]
  roles: Roles
  /** The roles that the user may give. Beside a grid's are those that would make the table an outage log. */
  offered: readonly Role[]
  rows: SampleRow[]
}

export interface FindingPreview extends Pick<
  ImportFinding,
  'check' | 'severity' | 'message' | 'nodes' | 'lines' | 'mend'
> {
  /** The rows that it concerns, and the position of their table. */
  source?: { table: number; rows: SampleRow[] }
}

/** How the inputs would be read. With a `problem` they cannot be, and there are no counts or findings. */
export interface Preview {
  roles: readonly Role[]
  tables: TablePreview[]
  findings: FindingPreview[]
  problem?: Message
  /** Settings of which one would put the problem right. */
  fixes?: OfferedFix[]
  /** Set if the problem is rows that could be skipped. */
  badRows?: Pick<FindingPreview, 'source'> & { count: number }
  health?: Health
  counts?: { nodes: number; lines: number; outages?: number }
}

const DATE_ORDERS: OfferedFix[] = [
  { label: 'The day comes first', options: { dates: 'day-first' } },
  { label: 'The month comes first', options: { dates: 'month-first' } },
]

const shortenRow = ({ row, cells }: SampleRow): SampleRow => ({
  row,
  cells: cells
    .slice(0, COLUMNS_SHOWN)
    .map((cell) => (cell.length > CELL_LENGTH ? `${cell.slice(0, CELL_LENGTH)}…` : cell)),
})

function locationsOf({ rows = [], nodes = [], lines = [] }: ImportFinding, grid: Grid): Location[] {
  const items = [
    ...lines.map((line) => locationOf(grid.lines, line)),
    ...nodes.map((node) => locationOf(grid.nodes, node)),
  ]
  return [...rows, ...items].filter(({ row }) => row)
}

/** Reads the table again as text, once, and gives its rows by their lines in the file. */
async function rowFinder(sheet: Sheet): Promise<(line: number) => SampleRow[]> {
  const requests = sheet.header
    .slice(0, COLUMNS_SHOWN)
    .map((_, column) => [column, { column, kind: 'text' }] as const)
  const { row, columns } = await sheet.read(Object.fromEntries(requests), () => {})
  return (line) => {
    const index = row.indexOf(line)
    // A file without line breaks has every row on one line.
    if (index < 0 || row[index + 1] === line) return []
    const cells = Object.values<TextColumn>(columns).map((column) => textAt(column, index))
    return [shortenRow({ row: line, cells })]
  }
}

/** Makes a function that gives the rows at some locations. Only the table of the first location is looked at. */
function sourceFinder(sheets: Sheet[]): (locations: Location[]) => Promise<FindingPreview['source']> {
  const finders: ReturnType<typeof rowFinder>[] = []
  return async (locations) => {
    const table = sheets.findIndex(({ name }) => name === locations[0]?.file)
    if (table < 0) return undefined
    const lines = new Set(
      locations.flatMap(({ file, row }) => (file === locations[0].file && row ? row : [])),
    )
    finders[table] ??= rowFinder(sheets[table])
    const rowsAt = await finders[table]
    const rows = [...lines].sort((a, b) => a - b).flatMap(rowsAt)
    return rows.length ? { table, rows } : undefined
  }
}

export async function previewInputs(
  inputs: string[],
  options: ReadOptions,
  compute?: Compute,
): Promise<Preview> {
  const preview: Preview = { roles: GRID_ROLES, tables: [], findings: [] }
  const badRows = new BadRows()
  let unused: Sheet[] = []
  let sourceOf = sourceFinder([])
  try {
    const survey = await surveyInputs(inputs, options, compute, badRows)
    sourceOf = sourceFinder(survey.tables.map(({ sheet }) => sheet))
    unused = survey.tables.filter(({ holds }) => holds === 'neither').map(({ sheet }) => sheet)
    preview.tables = survey.tables.map(({ sheet, holds, roles }) => ({
      key: tableKey(sheet.name),
      holds,
      header: sheet.header.slice(0, COLUMNS_SHOWN),
      roles,
      offered: holds === 'log' ? LOG_ROLES : [...GRID_ROLES, 'start', 'end', 'minutes'],
      rows: sheet.sample.slice(0, ROWS_SHOWN).map(shortenRow),
    }))
    const grid = await gridFrom(inputs, survey)
    preview.counts = { nodes: grid.nodes.count, lines: grid.lines.count, outages: grid.log?.count }
    preview.health = grid.health
    for (const finding of grid.findings)
      if (finding.check !== 'health')
        preview.findings.push({ ...finding, source: await sourceOf(locationsOf(finding, grid)) })
  } catch (error) {
    if (!(error instanceof InputError)) throw error
    preview.problem = messageOf(error.problem)
    if (error.problem.option === 'dates') preview.fixes = DATE_ORDERS
    const asLog = unused
      .filter(({ name }) => name === error.problem.file)
      .flatMap((sheet) => fixAsLog(sheet) ?? [])
    if (asLog.length > 0) preview.fixes = asLog
    if (badRows.count > 0 && !options.skipBadRows)
      preview.badRows = { count: badRows.count, source: await sourceOf(badRows.rows.slice(0, 50)) }
  }
  return preview
}
