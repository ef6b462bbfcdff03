// Counties or districts that are opened together with a grid are no part of it.
import type { Grid, ImportFinding } from '../../grid/grid'
import { findNode } from '../../grid/lookup'
import { option, phrase } from '../../messages'
import { isAtAnyEnd } from '../assemble/nodes/node-candidates'
import type { InputTable } from '../assemble/roles/roles'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { holdsRegions } from './polygon-sheets'

/** Whether the grid knows the table's rows by their ids, as a zonal model does. */
async function areNodes(table: InputTable, lines: InputTable[], base: Grid | undefined): Promise<boolean> {
  const { id } = table.roles
  if (id === undefined) return false
  if (base) return table.sheet.sample.every(({ cells }) => findNode(base, cells[id] ?? '') >= 0)
  const withEnds = lines.filter(({ roles }) => roles.from !== undefined && roles.to !== undefined)
  return withEnds.length > 0 && isAtAnyEnd(table, withEnds)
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
  for (const table of tables.filter(({ holds }) => holds === 'nodes'))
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
