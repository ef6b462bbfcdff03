import type { Range } from '../../engine/arrays'
import { InputError } from '../../errors'
import { withSharedRoom } from '../../grid/columns/text-builder'
import type { Task } from '../../task'
import { releaseMemory } from '../bytes/release-memory'
import { readBytes } from '../bytes/source'
import { builderFor, ColumnBuilder } from '../table/columns'
import { refuseDoubt, requestsIn, type Rows, type Wanted } from '../table/sheet'
import type { Layout } from './file-layout'
import { lineAt } from './layout'
import { readPlainRows } from './plain-rows'
import { COMMA, HASH, PERCENT, RowScanner, SPACE } from './row-scanner'
import { readSimpleRows } from './simple-rows'

/** Here `row` counts lines from 0 at the start of the range, which has `lines` of them; `lineOf` gives the file's. */
export type RangeRows<Requests extends Wanted = Wanted> = Rows<Requests> & {
  lines: number
  /** The rows that could not be read. Their lines also count from the start of the range. */
  faults: { row: number; cause: string; remedy: string }[]
}

/** The line of the file for an entry of a range's `row`. Slow, so it is for messages. */
export const lineOf = (layout: Layout, range: Range, row: number): number =>
  lineAt(layout.source, range.start) + row

/** Empty rows, comments, and the header again where files were joined end to end. */
function holdsNoData(scanner: RowScanner, { header, separator }: Layout, firstName: Uint8Array): boolean {
  const filled = scanner.filledCount()
  if (filled === 0) return true
  scanner.select(0)
  const { cell, start, end } = scanner
  if (start < end && (cell[start] === HASH || cell[start] === PERCENT)) {
    // An id such as #12 is no comment.
    const looksLikeComment = header.length > 1 ? filled === 1 : cell[start + 1] === SPACE
    if (separator === SPACE || looksLikeComment) return true
  }
  if (end - start !== firstName.length || header.length < 2) return false
  for (let at = start; at < end; at++) if (cell[at] !== firstName[at - start]) return false
  return header.every((name, column) => scanner.text(column) === name)
}

/** Why the scanner's current row cannot be read, if it cannot. */
function faultIn(
  scanner: RowScanner,
  { header, separator }: Layout,
): { cause: string; remedy: string } | undefined {
  if (scanner.broken)
    return { cause: 'A quotation mark opens a cell and is not closed.', remedy: 'Close it, or remove it.' }
  if (scanner.cellCount <= header.length || scanner.filledCount() <= header.length) return undefined
  if (separator === SPACE && /^[#%]/.test(scanner.text(header.length))) return undefined
  return {
    cause: `The row has ${scanner.filledCount()} cells, but the table has ${header.length} columns.`,
    remedy:
      separator === COMMA
        ? 'Put quotation marks around a name or a decimal number that holds a comma.'
        : 'Put quotation marks around a cell that holds the separator, or name the extra column.',
  }
}

/** A thread reads one range after another into this buffer. */
let scratch: Buffer | undefined

/** Parses one of the layout's ranges, or several that adjoin, into columns in shared memory. `isLenient` lists bad rows. */
export function parseRange<const Requests extends Wanted>(
  layout: Layout,
  wanted: Requests,
  range: Range,
  isLenient = false,
): RangeRows<Requests> {
  const { source, header, marks } = layout
  const size = range.end - range.start
  if ('path' in source && (scratch?.length ?? 0) < size && size <= 2 ** 23)
    scratch = Buffer.allocUnsafeSlow(size + 4096)
  const bytes = readBytes(source, range.start, range.end, scratch)
  const scanner = new RowScanner(
    new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.length),
    layout.separator,
  )
  const targets = requestsIn(wanted).map(([key, { column, kind }]) => ({
    key,
    column,
    builder: builderFor(kind, marks[column]),
  }))
  const byColumn = header.map((_, column) => {
    const builder = targets.find((target) => target.column === column)?.builder
    return builder instanceof ColumnBuilder && builder.kind !== 'text' ? builder : undefined
  })
  const mayBePlain = targets.every(({ column, builder }) => byColumn[column] === builder)
  const firstName = Buffer.from(header[0] ?? '')
  let row = new Int32Array(0)
  let count = 0
  const faults: RangeRows['faults'] = []
  // The kernels are tried less and less often while they fail. Both numbers count lines.
  let nextTry = mayBePlain || layout.separator !== SPACE ? 0 : Infinity
  let pause = 1

  while (scanner.at < bytes.length) {
    if (count === row.length) {
      row = withSharedRoom(row, count + 16 + Math.ceil((bytes.length - scanner.at) / layout.bytesPerRow))
      for (const { builder } of targets) builder.reserve(row.length)
    }
    if (scanner.lines >= nextTry) {
      const before = count
      count = mayBePlain
        ? readPlainRows(scanner, byColumn, row, count)
        : readSimpleRows(scanner, header, targets, row, count)
      pause = count - before > 16 ? 1 : 2 * pause
      nextTry = scanner.lines + pause
      continue
    }
    const line = scanner.lines
    scanner.next()
    if (holdsNoData(scanner, layout, firstName)) continue
    const fault = faultIn(scanner, layout)
    if (fault && isLenient) {
      faults.push({ row: line, ...fault })
      continue
    }
    if (fault)
      throw new InputError(fault.cause, fault.remedy, { file: source.name, row: lineOf(layout, range, line) })
    for (const { column, builder } of targets) {
      scanner.select(column)
      builder.set(count, scanner.cell, scanner.start, scanner.end)
    }
    row[count++] = line
  }
  const columns = Object.fromEntries(targets.map(({ key, builder }) => [key, builder.finish(count)]))
  refuseDoubt(columns, source.name, (index) => lineOf(layout, range, row[index]))
  return { count, row: row.subarray(0, count), lines: scanner.lines, faults, columns } as RangeRows<Requests>
}

/** A file of this size has its parts freed once they are joined, so that its table is not held twice. */
export const isVeryLarge = ({ source }: Layout): boolean => source.size >= 256 * 2 ** 20

const RANGES_BETWEEN_RELEASES = 8
let rangesDone = 0

/** Shared memory is freed only when every thread has let go of it, and reading makes too little garbage for any to do so. */
export function releaseEarlierRanges(): void {
  rangesDone++
  if (rangesDone % RANGES_BETWEEN_RELEASES === 0) releaseMemory()
}

export const parseRangeTask: Task<{ layout: Layout; wanted: Wanted; isLenient?: boolean }, Range, RangeRows> =
  {
    name: 'tables.parseRangeTask',
    run({ layout, wanted, isLenient }, range) {
      if (isVeryLarge(layout)) releaseEarlierRanges()
      return parseRange(layout, wanted, range, isLenient)
    },
  }
