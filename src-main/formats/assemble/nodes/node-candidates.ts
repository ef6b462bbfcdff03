// A table that looks like a node table is checked against the ids that the lines use.
import { findId, findIds, IdInterner } from '../../../grid/columns/id-index'
import { findColumn } from '../../table/column-names'
import { hasIndex, hasPlaces, isNameTheId, titleOf, type InputTable } from '../roles/roles'

/** Bad rows are reported when the table is read in earnest. */
const ignore = (): void => {}

async function idsIn(
  { sheet }: InputTable,
  columns: number[],
  index = new IdInterner(),
): Promise<IdInterner> {
  const wanted = Object.fromEntries(columns.map((column) => [column, { column, kind: 'id' as const }]))
  const rows = await sheet.read(wanted, ignore)
  for (const ids of Object.values(rows.columns)) index.internInPlace(ids)
  return index
}

const endsOf = ({ roles }: InputTable): number[] => [roles.from as number, roles.to as number]

/** How many of the ends in the lines' first rows are in this column. */
async function matchesAmongFirst(table: InputTable, column: number, lines: InputTable[]): Promise<number> {
  const ids = await idsIn(table, [column])
  return lines
    .flatMap((lineTable) =>
      lineTable.sheet.sample.flatMap(({ cells }) => endsOf(lineTable).map((end) => cells[end] ?? '')),
    )
    .filter((end) => end && findId(ids, end.normalize()) >= 0).length
}

/** Whether any line ends at one of the table's ids. The lines are read in full only if their first rows do not show it. */
export async function isAtAnyEnd(table: InputTable, lines: InputTable[]): Promise<boolean> {
  const column = table.roles.id as number
  const matches = await matchesAmongFirst(table, column, lines)
  if (matches > 0) return true
  const ends = new IdInterner()
  for (const lineTable of lines) await idsIn(lineTable, endsOf(lineTable), ends)
  const { columns } = await table.sheet.read({ ids: { column, kind: 'id' } }, ignore)
  return findIds(ends, columns.ids).some((node) => node >= 0)
}

/** An unnamed first column is the id, unless it only counts the rows and the lines give the names. */
async function chooseIndex(table: InputTable, lines: InputTable[], besideGrid: boolean): Promise<void> {
  const name = table.roles.id as number
  const byName = await matchesAmongFirst(table, name, lines)
  const isIndexTheId =
    besideGrid || (lines.length > 0 && (await matchesAmongFirst(table, 0, lines)) >= byName)
  if (isIndexTheId) table.roles = { name, ...table.roles, id: 0 }
}

/** A table of coordinates to which a column of the nodes refers, as in SimBench, is no second table of nodes. */
function linkCoordinates(nodes: InputTable[]): void {
  const coordinates = nodes.find((table) => hasPlaces(table) && /^coord/i.test(titleOf(table.sheet)))
  for (const table of nodes) {
    const title = table.sheet.header[findColumn(table.sheet.header, ['coordid', 'coordinateid'])]
    if (!coordinates || !title || hasPlaces(table)) continue
    table.placesFrom = { table: coordinates, title }
    coordinates.holds = 'places'
  }
}

/** Corrects what `classifySheets` had to guess about the tables of nodes. */
export async function checkNodeCandidates(tables: InputTable[], besideGrid: boolean): Promise<void> {
  const holding = (kind: InputTable['holds']): InputTable[] => tables.filter(({ holds }) => holds === kind)
  const linesWithEnds = holding('lines').filter(
    ({ roles }) => roles.from !== undefined && roles.to !== undefined,
  )
  linkCoordinates(holding('nodes'))
  const candidates = holding('nodes')
  for (const table of candidates) {
    table.isOnlyByPlace = !besideGrid && linesWithEnds.length === 0 && holding('lines').length > 0
    if (!table.isCertain && hasIndex(table.sheet) && isNameTheId(table))
      await chooseIndex(table, linesWithEnds, besideGrid)
  }
  if (besideGrid || linesWithEnds.length === 0) return
  const doubted = candidates.filter(
    (table) =>
      !table.isCertain &&
      !hasPlaces(table) &&
      !table.placesFrom &&
      (table.isUnlabelled || candidates.length > 1),
  )
  const unused = []
  for (const table of doubted) if (!(await isAtAnyEnd(table, linesWithEnds))) unused.push(table)
  for (const table of unused)
    if (table.isUnlabelled || unused.length < candidates.length) table.holds = 'neither'
}
