import { loadKernel } from '../../engine/kernel'
import { DIRECT_LIMIT } from '../../grid/columns/id-index'
import { LIMITS } from '../limits'
import type { ColumnBuilder } from '../table/columns'
import { POWERS_OF_TEN } from '../table/numbers'
import kernelBytes from './plain-rows.as.ts?wasm'
import { LF, POINT, type RowScanner } from './row-scanner'

/** The text goes through the kernel in blocks that stay in the cache. */
const BLOCK_BYTES = 2 ** 15
/** A cell takes two bytes or more. */
const MOST_CELLS = BLOCK_BYTES / 2
/** These stand for the decimal mark of a column that can have none, and of a column of ids. */
const [NO_MARK, ID] = [-1, -2]

interface Kernel {
  /** The block, with room to read a word past its end. */
  text: Uint8Array
  marks: Int32Array
  /** Column c starts at double c × stride, and holds doubles, or integers if it holds ids. */
  cells: Float64Array
  taken: WebAssembly.Global
  readRows(length: number, most: number, columns: number, stride: number, by: number, idLimit: number): number
}

let loaded: Kernel | undefined

function markFor(builder: ColumnBuilder | undefined, separator: number): number {
  if (builder?.kind === 'id') return ID
  const mark = builder?.markByte ?? POINT
  return mark === separator ? NO_MARK : mark
}

function load(): Kernel {
  const { exports, arrays } = loadKernel(kernelBytes, {
    text: new Uint8Array(BLOCK_BYTES + 8),
    marks: new Int32Array(LIMITS.columns),
    cells: MOST_CELLS,
    powersOfTen: POWERS_OF_TEN,
  })
  return { ...(exports as Kernel), ...arrays }
}

/**
 * Reads rows that hold only plain integers and decimals, in one pass over their bytes, and returns the new number of
 * rows. It stops before any other row, which the scanner then takes. `builders` has an entry for every column.
 */
export function readPlainRows(
  scanner: RowScanner,
  builders: (ColumnBuilder | undefined)[],
  row: Int32Array,
  count: number,
): number {
  loaded ??= load()
  const { text, marks, cells, taken, readRows } = loaded
  const { bytes, separator } = scanner
  const stride = Math.floor(MOST_CELLS / builders.length)
  builders.forEach((builder, column) => {
    marks[column] = markFor(builder, separator)
  })
  for (;;) {
    const block = bytes.subarray(scanner.at, scanner.at + BLOCK_BYTES)
    const length = block.lastIndexOf(LF) + 1
    text.set(block)
    const rows = readRows(length, row.length - count, builders.length, stride, separator, DIRECT_LIMIT)
    builders.forEach((builder, column) => {
      const start = cells.byteOffset + 8 * stride * column
      if (builder?.kind === 'id') builder.keys.set(new Int32Array(cells.buffer, start, rows), count)
      else builder?.values.set(new Float64Array(cells.buffer, start, rows), count)
    })
    for (let i = 0, line = scanner.lines; i < rows; i++) row[count + i] = line + i
    count += rows
    scanner.lines += rows
    scanner.at += taken.value
    if (rows === 0 || taken.value < length) return count
  }
}
