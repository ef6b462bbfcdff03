import { isUtf8 } from 'node:buffer'
import { toShared, type Range } from '../../engine/arrays'
import { InputError } from '../../errors'
import { extensionOf, memorySource, readBytes, type Source } from '../bytes/source'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { LIMITS, sizeText, tooLarge } from '../limits'
import { findHeading, isComment, type Heading } from '../table/header'
import { decimalMarks, type DecimalMark } from '../table/numbers'
import type { SampleRow } from '../table/sheet'
import { bomLength, readUtf8, wideEncoding } from '../text/encoding'
import type { Layout } from './file-layout'
import { COMMA, CR, HASH, LF, QUOTE, RowScanner, SPACE, TAB } from './row-scanner'

const RANGE_BYTES = 4 * 2 ** 20
const SAMPLE_BYTES = 2 ** 17
const SAMPLE_ROWS = 200
const [SEMICOLON, BAR] = [59, 124]
const SEPARATOR_NAMES: Record<string, number> = {
  tab: TAB,
  '\\t': TAB,
  space: SPACE,
  comma: COMMA,
  semicolon: SEMICOLON,
}

type Row = SampleRow & { start: number; end: number }

type Reading = Heading & { separator: number; rows: Row[] }

/** The rows at the start of a file, without the empty ones and without a last one that `head` cuts short. */
function firstRows(head: Buffer, separator: number, isWholeFile: boolean): Row[] {
  const scanner = new RowScanner(head, separator)
  const rows: Row[] = []
  scanner.at = bomLength(head)
  let uncommented = 0
  while (uncommented < SAMPLE_ROWS) {
    const start = scanner.at
    const row = scanner.lines + 1
    if (!scanner.next()) break
    const isCutShort = !isWholeFile && (scanner.broken === 'open' || scanner.at > head.length)
    if (isCutShort && rows.length > 0) break
    if (scanner.filledCount() === 0) continue
    const length = Math.min(scanner.cellCount, LIMITS.columns + 1)
    const cells = Array.from({ length }, (_, column) => scanner.text(column))
    rows.push({ row, cells, start, end: scanner.at })
    if (!isComment(cells)) uncommented++
  }
  return rows
}

function separatorNamed(name: string): number {
  if (Object.hasOwn(SEPARATOR_NAMES, name.toLowerCase())) return SEPARATOR_NAMES[name.toLowerCase()]
  if (/^[\t -~]$/.test(name) && !/[\w"'.-]/.test(name)) return name.charCodeAt(0)
  throw new InputError(
    `“${name}” cannot part cells.`,
    'Give one sign such as # or ^, or write tab or space.',
    { inOption: 'separator' },
  )
}

/** The separator under which the first rows look most like a table. */
function bestReading(source: Source, head: Buffer, context: ReadContext): Reading {
  const isList = !['csv', 'tsv'].includes(extensionOf(source.name))
  let best: (Reading & { score: number }) | undefined
  // The user's separator is for the tables that hold it, so that others may stand beside them.
  const asked = context.options.separator ? separatorNamed(context.options.separator) : undefined
  const isAsked = asked !== undefined && head.includes(asked)
  for (const separator of isAsked ? [asked] : [TAB, SEMICOLON, BAR, COMMA, HASH, SPACE]) {
    if (separator !== COMMA && !head.includes(separator)) continue
    const isLastResort = separator === HASH || separator === SPACE
    if (isLastResort && best && best.knownNames >= 2) continue
    const rows = firstRows(head, separator, head.length === source.size)
    const heading = findHeading(rows, context, separator === SPACE || (separator === TAB && isList))
    const columns = heading.header.length
    // Under a header of one known word, the spaces in cells such as "bus 4" part nothing.
    const isKnownList = best?.header.length === 1 && best.knownNames === 1 && !best.header[0].includes(' ')
    const needsKnownHeader = separator === HASH || (separator === SPACE && isKnownList)
    const isUnconvincing = columns < 2 || (needsKnownHeader && heading.knownNames < 2)
    if (isUnconvincing && !isAsked && separator !== COMMA) continue
    const score = 2 * heading.knownNames + (columns > 1 ? heading.regularShare : 0.5)
    if (!best || score > best.score) best = { ...heading, separator, rows, score }
  }
  return best as Reading
}

/** Where the last whole row of a block ends, or 0. Only a block with quotation marks needs scanning. */
function lastRowEnd(block: Buffer, separator: number): number {
  if (!block.includes(QUOTE)) return block.lastIndexOf(LF) + 1 || block.lastIndexOf(CR, -2) + 1
  const scanner = new RowScanner(block, separator)
  let end = 0
  while (scanner.next() && scanner.broken !== 'open' && scanner.at < block.length) end = scanner.at
  return end
}

/** The line of the file on which the byte at `offset` stands. Slow, so it is for messages. */
export function lineAt(source: Source, offset: number): number {
  let line = 1
  for (let start = 0; start < offset; start += RANGE_BYTES) {
    const length = Math.min(RANGE_BYTES, offset - start)
    const block = readBytes(source, start, start + length + 1)
    for (let at = 0; at < length; at++)
      if (block[at] === LF || (block[at] === CR && block[at + 1] !== LF)) line++
  }
  return line
}

/** Splits the file from `start` on into ranges of whole rows. Undefined if the text turns out not to be UTF-8. */
function splitRows(
  source: Source,
  start: number,
  separator: number,
  rangeBytes: number,
): Range[] | undefined {
  const ranges: Range[] = []
  const scratch = Buffer.allocUnsafeSlow(Math.min(rangeBytes, source.size))
  let span = rangeBytes
  while (start < source.size) {
    const block = readBytes(source, start, start + span, scratch)
    const length = start + span >= source.size ? block.length : lastRowEnd(block, separator)
    if (length === 0 && span >= LIMITS.rowBytes)
      throw new InputError(
        `The row is longer than ${sizeText(LIMITS.rowBytes)}, which is the limit.`,
        'Look for a quotation mark that is never closed.',
        { file: source.name, row: lineAt(source, start) },
      )
    if (!isUtf8(block.subarray(0, length))) return undefined
    if (length > 0) ranges.push({ start, end: start + length })
    start += length
    // A block without a whole row is read again at twice the size.
    span = length > 0 ? rangeBytes : 2 * span
  }
  return ranges
}

function marksOfSample(sample: SampleRow[], width: number, separator: number): DecimalMark[] {
  const cells = sample.map((row) => row.cells)
  // Semicolons go with decimal commas, unless the numbers have points.
  const hasPoints = cells.some((row) => row.some((cell) => /^-?\d+\.\d+$/.test(cell)))
  const usual = separator === SEMICOLON && !hasPoints ? 'likely-comma' : 'likely-point'
  return decimalMarks(cells, width, usual)
}

/** Looks at a delimited file once, to find its encoding, separator, header, decimal marks and ranges. */
export async function sniffLayout(
  source: Source,
  context: ReadContext,
  rangeBytes = RANGE_BYTES,
): Promise<{ layout: Layout; sample: SampleRow[]; synthetic: boolean }> {
  const file = source.name
  if (source.size > LIMITS.tableBytes) throw tooLarge(source.size, LIMITS.tableBytes, file)
  const sniffAsUtf8 = async (): ReturnType<typeof sniffLayout> => {
    const text = new Uint8Array(await readUtf8(source, context))
    return sniffLayout(memorySource(file, toShared(text)), context, rangeBytes)
  }
  const head = readBytes(source, 0, SAMPLE_BYTES)
  // A file that starts with two zeros is binary, however its other zeros lie.
  if (wideEncoding(head) && head[0] + head[1] > 0) return sniffAsUtf8()
  if (head.includes(0))
    throw new InputError(
      'This is no text, nor any other format that Gridscope reads.',
      'Export it as CSV, xlsx or GeoJSON.',
      { file },
    )

  const { separator, header, headless, firstData, rows } = bestReading(source, head, context)
  if (header.length > LIMITS.columns)
    throw new InputError(
      `There are more than ${LIMITS.columns} columns, which is the limit.`,
      'Remove some.',
      { file },
    )
  const data = rows.slice(firstData)
  const start = data[0]?.start ?? Math.min(rows.at(-1)?.end ?? head.length, head.length)
  const ranges = isUtf8(head.subarray(0, start)) && splitRows(source, start, separator, rangeBytes)
  if (!ranges) return sniffAsUtf8()
  const title = headless && rows.slice(0, firstData).find(({ cells }) => !isComment(cells))
  if (title)
    context.report(
      warning(
        'title-rows',
        { file, row: title.row },
        `The rows before row ${data[0].row} are taken as a title, and left out. If they are data, add a header.`,
      ),
    )

  const sample = data
    .filter(({ cells }) => !isComment(cells) || (cells.length > 1 && separator !== SPACE))
    .map(({ row, cells }) => ({ row, cells }))
  const sampledBytes = (data.at(-1)?.end ?? start) - start
  const { decimal } = context.options
  return {
    layout: {
      source,
      separator,
      header,
      headless,
      marks: decimal ? header.map(() => decimal) : marksOfSample(sample, header.length, separator),
      ranges,
      firstLine: data[0]?.row ?? lineAt(source, start),
      bytesPerRow: Math.max(4, sampledBytes / Math.max(1, data.length)),
    },
    sample,
    synthetic: /^\W{0,3}[#%] *synthetic:/im.test(head.toString('utf8', 0, start)),
  }
}
