import { indices } from '../../engine/arrays'
import { sortedOrder } from '../../engine/sort'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import { formatNumber } from '../sentences/phrases'
import { cellAt, nodeWithName, rowCount, type Column, type Table } from './table'

/** The cell as people see it. */
export function cellText(column: Column, row: number, grid: Grid | undefined): string {
  const cell = cellAt(column, row, grid)
  if (cell === null) return ''
  if (column.kind === 'number') return formatNumber(column.values[row], column.format)
  if (column.kind === 'boolean') return cell ? 'yes' : 'no'
  if (column.kind === 'node' && grid) return nodeWithName(grid, column.values[row])
  if (column.kind === 'line' && grid) return `${cell}: ${lineLabel(grid, column.values[row])}`
  return String(cell)
}

/** The table's rows in the order of `rank`. Nodes and lines sort as they were read. */
export function rankedRows(table: Table, rank: Table['rank'] = table.rank): Int32Array {
  const rows = indices(rowCount(table))
  const column = table.columns.find(({ key }) => key === rank?.by)
  if (!column) return rows
  if (column.kind !== 'text') return sortedOrder(column.values, rank?.descending)
  const texts = Array.from(rows, (row) => String(cellAt(column, row, undefined)))
  const { compare } = new Intl.Collator('en', { numeric: true })
  return rows.sort((a, b) => (rank?.descending ? -1 : 1) * compare(texts[a], texts[b]))
}

/** The columns as people see them: the one that ranks the rows follows those that name them. Files keep the stored order. */
export function readingColumns({ columns, rank, deciding: key = rank?.by }: Table): Column[] {
  const deciding = columns.find((column) => column.key === key && column.kind === 'number')
  const names = columns.slice(0, ['node', 'text'].includes(columns[1]?.kind) ? 2 : 1)
  if (!deciding || names.includes(deciding)) return columns
  return [...names, deciding, ...columns.slice(names.length).filter((column) => column !== deciding)]
}
