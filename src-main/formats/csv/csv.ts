// Papa Parse makes a string of every cell, on one thread. This reader goes from bytes to columns, in ranges that threads
// and a cluster can share out; the tests hold it to what Papa Parse writes.
import { basename } from 'node:path'
import { sharedArray, total, type Range } from '../../engine/arrays'
import { InputError } from '../../errors'
import type { ImportFinding } from '../../grid/grid'
import { formatNumber } from '../../results/sentences/phrases'
import type { Compute, Task } from '../../task'
import { releaseMemory } from '../bytes/release-memory'
import { readRemote } from '../bytes/remote-file'
import type { Source } from '../bytes/source'
import type { Content, InputFile } from '../format'
import type { BadRow } from '../import/bad-rows'
import type { ReadContext } from '../import/read-context'
import { LIMITS } from '../limits'
import { joinColumn, type ColumnData } from '../table/columns'
import { requestsIn, type Rows, type Wanted } from '../table/sheet'
import type { Layout } from './file-layout'
import { sniffLayout } from './layout'
import { isVeryLarge, parseRange, parseRangeTask, releaseEarlierRanges, type RangeRows } from './parse-range'
import { Slabs } from './slabs'

type OnBadRow = (bad: BadRow) => void

/** Below this, threads cost more than they save. */
const PARALLEL_BYTES = 32 * 2 ** 20

/** A small file is one range, which saves joining the columns. */
const rangesForOneThread = ({ source, ranges }: Layout): Range[] =>
  source.size < PARALLEL_BYTES || ranges.length === 0
    ? [{ start: ranges[0]?.start ?? 0, end: ranges.at(-1)?.end ?? 0 }]
    : ranges

/** Who parses a file's ranges: a cluster for a file in its storage, or the pool for a large file. Undefined if this thread does. */
function workersFor(source: Source, compute?: Compute): Compute | undefined {
  if ('uri' in source) return compute
  return source.size >= PARALLEL_BYTES ? (compute?.local ?? compute) : undefined
}

async function readParts(
  layout: Layout,
  wanted: Wanted,
  isLenient: boolean,
  compute?: Compute,
): Promise<RangeRows[]> {
  const { source, ranges } = layout
  const workers = workersFor(source, compute)
  if (!workers) return rangesForOneThread(layout).map((range) => parseRange(layout, wanted, range, isLenient))
  const label = `Reading ${basename(source.name)}`
  const shared = { layout, wanted, isLenient }
  if (!isVeryLarge(layout)) return workers.map(parseRangeTask, shared, ranges, { label })
  const slabs = requestsIn(wanted).map(([key]) => ({ key, own: new Slabs() }))
  const parts: RangeRows[] = []
  for await (const part of workers.stream(parseRangeTask, shared, ranges, { label })) {
    for (const { key, own } of slabs) part.columns[key] = own.keep(part.columns[key] as ColumnData)
    parts.push(part)
    releaseEarlierRanges()
  }
  return parts
}

async function readAll(
  layout: Layout,
  wanted: Wanted,
  compute?: Compute,
  onBadRow?: OnBadRow,
): Promise<Rows> {
  const { source } = layout
  const parts = await readParts(layout, wanted, onBadRow !== undefined, compute)
  const count = total(parts.map((part) => part.count))
  if (count > LIMITS.rows)
    throw new InputError(
      `There are more than ${formatNumber(LIMITS.rows)} rows, which is the limit.`,
      'Split the table.',
      { file: source.name },
    )
  const row = sharedArray(Int32Array, count)
  let at = 0
  let { firstLine } = layout
  for (const part of parts) {
    for (let i = 0; i < part.count; i++) row[at++] = firstLine + part.row[i]
    for (const fault of part.faults) onBadRow?.({ ...fault, file: source.name, row: firstLine + fault.row })
    firstLine += part.lines
  }
  const columns = requestsIn(wanted).map(([key, { kind }]) => {
    const joined = joinColumn(
      kind,
      parts.map((part) => part.columns[key] as ColumnData),
    )
    for (const part of parts) part.columns[key] = undefined
    if (isVeryLarge(layout)) releaseMemory()
    return [key, joined]
  })
  return { count, row, columns: Object.fromEntries(columns) }
}

type Sniffed = Awaited<ReturnType<typeof sniffLayout>>

export const sniffRemoteTask: Task<
  Pick<ReadContext, 'options' | 'expected'>,
  string,
  Sniffed & { findings: ImportFinding[] }
> = {
  name: 'tables.sniffRemoteTask',
  async run(context, uri) {
    const findings: ImportFinding[] = []
    const source = { name: uri, uri, size: readRemote(uri, 0, 0).size }
    if (source.size === 0) throw new InputError('The file is empty.', 'Export it again.', { file: uri })
    const sniffed = await sniffLayout(source, { ...context, report: (finding) => findings.push(finding) })
    return { ...sniffed, findings }
  },
}

/** A file in a cluster's storage is looked at by an executor. */
async function sniff(source: Source, context: ReadContext): Promise<Sniffed> {
  if (!('uri' in source)) return sniffLayout(source, context)
  const { compute, options, expected } = context
  const [sniffed] = compute
    ? await compute.map(sniffRemoteTask, { options, expected }, [source.uri])
    : [await sniffRemoteTask.run(context, source.uri)]
  for (const finding of sniffed.findings) context.report(finding)
  return sniffed
}

/** Delimited text: CSV with any separator, and plain edge lists. */
export default async function readCsv({ source }: InputFile, context: ReadContext): Promise<Content> {
  const { layout, sample, synthetic } = await sniff(source, context)
  const { header, headless, marks } = layout
  const read = <Requests extends Wanted>(wanted: Requests, onBadRow?: OnBadRow): Promise<Rows<Requests>> =>
    readAll(layout, wanted, context.compute, onBadRow) as Promise<Rows<Requests>>
  return { sheets: [{ name: source.name, header, headless, marks, sample, synthetic, layout, read }] }
}
