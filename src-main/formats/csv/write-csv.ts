import { withRoom } from '../../grid/columns/text-builder'
import { textAt, type TextColumn } from '../../grid/columns/text-column'
import type { Grid } from '../../grid/grid'
import { cellAt, rowCount, type Cell, type Column, type Table } from '../../results/tables/table'
import { COMMA, LF } from './row-scanner'

const MINUS = 45
const CHUNK_BYTES = 2 ** 20
const encoder = new TextEncoder()
const EMPTY = new Uint8Array(0)

/** A leading apostrophe keeps a spreadsheet from running text such as `=SUM(A1)`; our reader takes it off again. */
export function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '')
  const text = /^'*[=+\-@\t\r]/.test(cell) && !/^[+-]?\d+(\.\d+)?$/.test(cell) ? `'${cell}` : cell
  return /[",;|\t\r\n]|^[\s'#%]|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** The bytes that need no quoting. Only a minus at the start of a cell needs care, since it could start a formula. */
const SAFE = Uint8Array.from({ length: 256 }, (_, byte) =>
  Number(/[\w./:()-]/.test(String.fromCharCode(byte))),
)

/**
 * Rows of CSV as bytes, with no string for a cell that is a whole number or a plain id. Each method writes one cell, and
 * leaves room for the separator after it.
 */
class CsvBytes {
  bytes = new Uint8Array(CHUNK_BYTES + 4096)
  length = 0

  private withRoomFor(more: number): Uint8Array {
    if (this.length + more > this.bytes.length) this.bytes = withRoom(this.bytes, this.length + more)
    return this.bytes
  }

  text(text: string): void {
    const bytes = this.withRoomFor(3 * text.length + 1)
    let at = 0
    while (at < text.length && text.charCodeAt(at) < 128) bytes[this.length++] = text.charCodeAt(at++)
    if (at < text.length)
      this.length += encoder.encodeInto(text.slice(at), bytes.subarray(this.length)).written
  }

  number(value: number): void {
    const isSmallCount = value === (value | 0) && value >= 0
    if (!isSmallCount) return this.text(Number.isNaN(value) ? '' : String(value))
    const bytes = this.withRoomFor(12)
    this.length++
    for (let power = 10; power <= value; power *= 10) this.length++
    let at = this.length
    do {
      bytes[--at] = 48 + (value % 10)
      value = (value / 10) | 0
    } while (value > 0)
  }

  /** A cell that is encoded already. */
  copy(cell: Uint8Array): void {
    const bytes = this.withRoomFor(cell.length + 1)
    let at = this.length
    for (let i = 0; i < cell.length; i++) bytes[at++] = cell[i]
    this.length = at
  }

  /** A cell of a column of text. It is decoded only if it needs quoting. */
  textAt(column: TextColumn, row: number): void {
    const source = column.bytes
    const start = column.offsets[row]
    const end = column.offsets[row + 1]
    const bytes = this.withRoomFor(end - start + 1)
    let from = start
    let at = this.length
    while (from < end && SAFE[source[from]]) bytes[at++] = source[from++]
    if (from < end || (start < end && source[start] === MINUS)) this.text(csvCell(textAt(column, row)))
    else this.length = at
  }
}

function writerOf(column: Column, grid: Grid | undefined, out: CsvBytes): (row: number) => void {
  if (column.kind === 'number') return (row) => out.number(column.values[row])
  if (column.kind === 'node' && grid)
    return (row) => (column.values[row] < 0 ? out.copy(EMPTY) : out.textAt(grid.nodes.id, column.values[row]))
  if (column.kind === 'text' && !Array.isArray(column.values))
    return (row) => out.textAt(column.values as TextColumn, row)
  if (column.kind !== 'category') return (row) => out.text(csvCell(cellAt(column, row, grid)))
  const { values } = column
  const labels = column.labels.map((label) => encoder.encode(csvCell(label)))
  return (row) => out.copy(labels[values[row]] ?? EMPTY)
}

/** The table's rows without a header, so that a study which streams can write a part at a time. */
export function* csvRows(table: Table, grid: Grid | undefined): Iterable<Uint8Array> {
  const out = new CsvBytes()
  const writers = table.columns.map((column) => writerOf(column, grid, out))
  const rows = rowCount(table)
  const last = writers.length - 1
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column <= last; column++) {
      writers[column](row)
      out.bytes[out.length++] = column === last ? LF : COMMA
    }
    if (out.length < CHUNK_BYTES && row < rows - 1) continue
    yield out.bytes.slice(0, out.length)
    out.length = 0
  }
}

export function* csvChunks(table: Table, grid: Grid | undefined): Iterable<Uint8Array> {
  yield encoder.encode(`${table.columns.map(({ key }) => csvCell(key)).join(',')}\n`)
  yield* csvRows(table, grid)
}
