import { loadKernel } from '../../engine/kernel'
import { ColumnBuilder, type builderFor } from '../table/columns'
import { POWERS_OF_TEN } from '../table/numbers'
import { LF, type RowScanner } from './row-scanner'
import kernelBytes from './simple-rows.as.ts?wasm'

/** The text goes through the kernel in blocks that stay in the cache. A cell takes one byte or more. */
const BLOCK_BYTES = 2 ** 15

interface Kernel {
  /** The block, with room to read a vector past its end. */
  text: Uint8Array
  /** Where each cell starts and ends in the block. Column c starts at pair c × stride. */
  spans: Int32Array
  /** One column's numbers. */
  numbers: Float64Array
  taken: WebAssembly.Global
  splitRows(
    ...settings: [
      length: number,
      most: number,
      columns: number,
      stride: number,
      by: number,
      nameLength: number,
      nameStart: number,
    ]
  ): number
  readNumbers(first: number, rows: number, mark: number): number
}

let loaded: Kernel | undefined

function load(): Kernel {
  const { exports, arrays } = loadKernel(kernelBytes, {
    text: new Uint8Array(BLOCK_BYTES + 16),
    spans: new Int32Array(2 * BLOCK_BYTES),
    numbers: BLOCK_BYTES,
    powersOfTen: POWERS_OF_TEN,
  })
  return { ...(exports as Kernel), ...arrays }
}

interface Target {
  column: number
  builder: ReturnType<typeof builderFor>
}

/** Hands a column's cells, which start at pair `first` of the spans, to its builder as the rows from `count` on. */
function fillColumn(
  kernel: Kernel,
  builder: Target['builder'],
  first: number,
  rows: number,
  count: number,
): void {
  const { text, spans, numbers } = kernel
  const isNumeric = builder instanceof ColumnBuilder && builder.kind !== 'id' && builder.kind !== 'text'
  if (isNumeric) {
    const others = kernel.readNumbers(first, rows, builder.markByte)
    builder.values.set(numbers.subarray(0, rows), count)
    if (others === 0) return
  }
  for (let i = 0; i < rows; i++)
    if (!isNumeric || Number.isNaN(numbers[i]))
      builder.set(count + i, text, spans[2 * (first + i)], spans[2 * (first + i) + 1])
}

/**
 * Reads rows that lie on one line and have a cell for each column, with nothing to trim or to unescape, and returns the new
 * number of rows. It stops before any other row, which the scanner then takes.
 */
export function readSimpleRows(
  scanner: RowScanner,
  header: string[],
  targets: Target[],
  row: Int32Array,
  count: number,
): number {
  loaded ??= load()
  const { text, taken, splitRows } = loaded
  const { bytes, separator } = scanner
  const stride = Math.floor(BLOCK_BYTES / header.length)
  const name = Buffer.from(header[0])
  for (;;) {
    const block = bytes.subarray(scanner.at, scanner.at + BLOCK_BYTES)
    const length = block.lastIndexOf(LF) + 1
    text.set(block)
    const most = Math.min(stride, row.length - count)
    const rows = splitRows(length, most, header.length, stride, separator, name.length, name[0])
    for (const { column, builder } of targets) fillColumn(loaded, builder, stride * column, rows, count)
    for (let i = 0, line = scanner.lines; i < rows; i++) row[count + i] = line + i
    count += rows
    scanner.lines += rows
    scanner.at += taken.value
    if (rows === 0 || taken.value < length) return count
  }
}
