import type { Grid } from '../grid/grid'
import { cellAt, rowCount, type Cell, type Table } from '../results/table'
import { writeAtomically } from './write-file'

const ROWS_PER_CHUNK = 20_000

/** A leading apostrophe keeps a spreadsheet from running text such as `=SUM(A1)`. */
export function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '')
  const text = /^[=+\-@\t\r]/.test(cell) && Number.isNaN(Number(cell)) ? `'${cell}` : cell
  return /[",\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

export function* csvChunks(table: Table, grid: Grid | undefined): Iterable<string> {
  yield `${table.columns.map(({ key }) => csvCell(key)).join(',')}\n`
  const rows = rowCount(table)
  for (let start = 0; start < rows; start += ROWS_PER_CHUNK) {
    let chunk = ''
    for (let row = start; row < Math.min(rows, start + ROWS_PER_CHUNK); row++)
      chunk += `${table.columns.map((column) => csvCell(cellAt(column, row, grid))).join(',')}\n`
    yield chunk
  }
}

export function writeTable(path: string, table: Table, grid: Grid | undefined): Promise<void> {
  return writeAtomically(path, csvChunks(table, grid))
}
