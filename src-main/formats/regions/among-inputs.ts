// Counties or districts that are opened together with a grid are no part of it.
import type { Grid, ImportFinding } from '../../grid/grid'
import { findNode } from '../../grid/lookup'
import { option, phrase } from '../../messages'
import { isAtAnyEnd } from '../assemble/nodes/node-candidates'
import { hasGivenRoles, titleOf, type InputTable } from '../assemble/roles/roles'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import type { ReadOptions } from '../import/read-options'
import { plainName } from '../table/column-names'
import { holdsRegions } from './polygon-sheets'

const TITLE_OF_NODES = /\b(nodes?|bus(es)?|(sub)?stations?)\b/i

/** Whether the user, the table's title or its own load says that it holds nodes. */
function isMeantAsNodes({ sheet, roles }: InputTable, options: ReadOptions): boolean {
  const hasPower = (roles.load ?? roles.capacity) !== undefined
  return (
    hasPower || TITLE_OF_NODES.test(titleOf(sheet).replaceAll('_', ' ')) || hasGivenRoles([sheet], options)
  )
}

/** Whether the grid knows the table's rows by their ids or names, as a zonal model does. */
async function areNodes(table: InputTable, lines: InputTable[], base: Grid | undefined): Promise<boolean> {
  const { id } = table.roles
  if (id === undefined) return false
  const { sample } = table.sheet
  if (base) return sample.every(({ cells }) => findNode(base, cells[id] ?? '') >= 0)
  const withEnds = lines.filter(({ roles }) => roles.from !== undefined && roles.to !== undefined)
  const names = new Set(
    sample.flatMap(({ cells }) =>
      [id, table.roles.name ?? id].map((column) => plainName(cells[column] ?? '')),
    ),
  )
  const isNamedBy = ({ sheet, roles }: InputTable): boolean =>
    sheet.sample.some(({ cells }) => names.has(plainName(cells[roles.from as number] ?? '-')))
  return withEnds.some(isNamedBy) || (withEnds.length > 0 && isAtAnyEnd(table, withEnds))
}

/** The tables of large areas that would pass for nodes, although no line names them. */
export async function regionsAmong(
  tables: InputTable[],
  base: Grid | undefined,
  context: ReadContext,
): Promise<InputTable[]> {
  const lines = tables.filter(({ holds }) => holds === 'lines')
  if (!base && lines.length === 0) return []
  const regions: InputTable[] = []
  for (const table of tables.filter(
    (table) => table.holds === 'nodes' && !isMeantAsNodes(table, context.options),
  ))
    if ((await holdsRegions(table.sheet, context)) && !(await areNodes(table, lines, base)))
      regions.push(table)
  return regions
}

export const regionsWarning = ({ sheet }: InputTable): ImportFinding =>
  warning(
    'regions-left-out',
    { file: sheet.name },
    phrase`These polygons are regions, and no nodes of the grid, so they are left out. Give them to a study with ${option('regions')}.`,
  )
