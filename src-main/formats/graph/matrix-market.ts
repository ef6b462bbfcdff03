// The entries are a delimited table, which our own parser reads without a string for each; no library is needed.
import { gather, indices, sharedArray, toShared } from '../../engine/arrays'
import { InputError } from '../../errors'
import { TextBuilder } from '../../grid/columns/text-builder'
import type { Grid } from '../../grid/grid'
import { formatNumber } from '../../results/sentences/phrases'
import { memorySource, stemOf } from '../bytes/source'
import type { Layout } from '../csv/file-layout'
import { parseRange } from '../csv/parse-range'
import { SPACE } from '../csv/row-scanner'
import type { Content, InputFile } from '../format'
import { note } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import { readUtf8 } from '../text/encoding'

/** A size line alone could otherwise ask for any amount of memory. */
const MOST_UNLINKED_NODES = 20_000_000

/** The entries off the diagonal, less those whose mirror image is also given. */
function distinctLines(
  from: Int32Array,
  to: Int32Array,
  weight: Float64Array | undefined,
  size: number,
  mayHaveMirrors: boolean,
): Int32Array {
  const entries = indices(from.length).filter((entry) => from[entry] !== to[entry])
  if (!mayHaveMirrors) return entries
  const keyOf = (a: number, b: number): number => a * size + b
  const lower = entries
    .filter((entry) => from[entry] > to[entry])
    .sort((a, b) => from[a] - from[b] || to[a] - to[b])
  const hasMirror = (entry: number): boolean => {
    let low = 0
    let high = lower.length
    while (low < high) {
      const middle = (low + high) >>> 1
      if (keyOf(from[lower[middle]], to[lower[middle]]) < keyOf(to[entry], from[entry])) low = middle + 1
      else high = middle
    }
    const other = lower[low]
    return from[other] === to[entry] && to[other] === from[entry] && weight?.[other] === weight?.[entry]
  }
  return entries.filter((entry) => from[entry] > to[entry] || !hasMirror(entry))
}

interface Preamble {
  size: number
  /** How many entries the size line promises. */
  stated: number
  firstLine: number
  entriesAt: number
  isPattern: boolean
  isGeneral: boolean
  synthetic: boolean
}

function readPreamble(file: string, bytes: Buffer): Preamble {
  const head = bytes.toString('latin1', 0, 2 ** 20)
  const banner = /^\s*%+MatrixMarket\s+matrix\s+coordinate\s+(real|double|integer|pattern)\s+([\w-]+)/i.exec(
    head,
  )
  const sizes = /^[ \t]*(\d+)[ \t]+(\d+)[ \t]+(\d+)[ \t]*$/m.exec(head)
  if (!banner || !sizes)
    throw new InputError(
      'This is not a Matrix Market file of real, integer or pattern entries in coordinate form.',
      'Save it as a sparse matrix.',
      { file },
    )
  const [size, width, stated] = sizes.slice(1).map(Number)
  const firstLine = head.slice(0, sizes.index).split(/\r\n?|\n/).length
  if (size !== width)
    throw new InputError(`The matrix has ${size} rows and ${width} columns.`, 'A grid needs a square one.', {
      file,
      row: firstLine,
    })

  return {
    size,
    stated,
    firstLine,
    entriesAt: sizes.index + sizes[0].length,
    isPattern: /pattern/i.test(banner[1]),
    isGeneral: /general/i.test(banner[2]),
    synthetic: /^% *synthetic:/im.test(head.slice(0, sizes.index)),
  }
}

function readEntries(
  file: string,
  bytes: Buffer,
  { size, stated, firstLine, entriesAt, isPattern }: Preamble,
): { count: number; row: Int32Array; from: Int32Array; to: Int32Array; weight?: Float64Array } {
  const header = ['row', 'column', 'value']
  const range = { start: entriesAt, end: bytes.length }
  const layout: Layout = {
    source: memorySource(file, bytes),
    separator: SPACE,
    header,
    headless: true,
    marks: header.map(() => 'point'),
    ranges: [range],
    firstLine,
    bytesPerRow: 16,
  }
  const value = isPattern ? undefined : ({ column: 2, kind: 'number' } as const)
  const { count, row, columns } = parseRange(
    layout,
    { from: { column: 0, kind: 'number' }, to: { column: 1, kind: 'number' }, value },
    range,
  )
  if (count !== stated)
    throw new InputError(
      `The file promises ${formatNumber(stated)} entries and has ${formatNumber(count)}, so it may be cut short.`,
      'Copy it again.',
      { file },
    )
  if (size > 2 * count + MOST_UNLINKED_NODES)
    throw new InputError(
      `More than ${formatNumber(MOST_UNLINKED_NODES)} rows have no entry, which is the limit.`,
      'Correct the size line.',
      { file, row: firstLine },
    )
  const [from, to] = [columns.from, columns.to].map(({ values }) => {
    const wrong = values.findIndex((index) => !(Number.isInteger(index) && index >= 1 && index <= size))
    if (wrong >= 0)
      throw new InputError(`The entry lies outside rows and columns 1 to ${size}.`, 'Correct it.', {
        file,
        row: firstLine + row[wrong],
      })
    return new Int32Array(values).map((index) => index - 1)
  })
  return { count, row, from, to, weight: columns.value?.values }
}

/** A square sparse matrix: row i is the node with id i, and each entry off the diagonal is a line. */
export default async function readMatrixMarket(
  { source }: InputFile,
  context: ReadContext,
): Promise<Content> {
  const file = source.name
  const bytes = await readUtf8(source, context)
  const preamble = readPreamble(file, bytes)
  const { size, firstLine } = preamble
  const { count, row, from, to, weight } = readEntries(file, bytes, preamble)
  const kept = distinctLines(from, to, weight, size, preamble.isGeneral)
  const ids = new TextBuilder()
  for (let id = 1; id <= size; id++) ids.addInteger(id)
  const nowhere = sharedArray(Float64Array, size).fill(NaN)
  const leftOut = `${formatNumber(count - kept.length)} entries lie on the diagonal or mirror another, and make no line.`
  const grid: Grid = {
    name: stemOf(file),
    synthetic: preamble.synthetic,
    nodes: { count: size, id: ids.finish(), lon: nowhere, lat: nowhere, attributes: [] },
    lines: {
      count: kept.length,
      from: gather(from, kept),
      to: gather(to, kept),
      inService: sharedArray(Uint8Array, kept.length).fill(1),
      weight: weight && gather(weight, kept),
      attributes: [],
      origin: {
        files: [{ name: file, first: 0 }],
        row: toShared(kept.map((entry) => firstLine + row[entry])),
      },
    },
    findings: kept.length < count ? [note('matrix-entries', { file }, leftOut)] : [],
  }
  return { grid }
}
