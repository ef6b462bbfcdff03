import type { Measure } from '../../engine/planning/measure'
import { InputError } from '../../errors'
import { openTable, requireColumn, type TableSettings } from '../../formats/read-table'
import { findColumn } from '../../formats/table/column-names'
import type { Grid } from '../../grid/grid'
import { idAt } from '../../grid/id-index'
import { findNode } from '../../grid/lookup'
import { MOST_MEASURES } from './search'

const COLUMNS = ['from', 'to', 'node']

/** The measures of a table whose rows each have `from` and `to`, or `node`. */
export async function readPlan(path: string, grid: Grid, settings: TableSettings): Promise<Measure[]> {
  const sheet = await openTable(path, COLUMNS, settings)
  const has = (name: string): boolean => findColumn(sheet.header, [name]) >= 0
  const wanted = (name: string, isWanted: boolean): { column: number; kind: 'id' } | undefined =>
    isWanted ? { column: requireColumn(sheet, [name]), kind: 'id' } : undefined
  const hasLines = has('from') || !has('node')
  const { count, row, columns } = await sheet.read({
    from: wanted('from', hasLines),
    to: wanted('to', hasLines),
    node: wanted('node', has('node')),
  })
  if (count > MOST_MEASURES)
    throw new InputError(
      `The plan has more than ${MOST_MEASURES} measures.`,
      'Give it to the attack study as a line table instead.',
      { file: sheet.name },
    )

  return Array.from({ length: count }, (_, index): Measure => {
    const where = { file: sheet.name, row: row[index] }
    const ids = [columns.from, columns.to, columns.node].map((column) => (column ? idAt(column, index) : ''))
    const [from, to, node] = ids.map((id) => (id ? findNode(grid, id) : undefined))
    const unknown = ids[[from, to, node].indexOf(-1)]
    if (unknown)
      throw new InputError(`“${unknown}” is no node of this grid.`, 'Use ids from the node table.', where)
    if (node !== undefined && from === undefined && to === undefined) return [node]
    if (node === undefined && from !== undefined && to !== undefined && from !== to)
      return [Math.min(from, to), Math.max(from, to)]
    throw new InputError(
      'The row is neither a line nor a node.',
      'Give two different nodes under from and to, or one under node.',
      where,
    )
  })
}
