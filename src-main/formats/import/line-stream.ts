import type { Range } from '../../engine/arrays'
import { positionsWhere } from '../../engine/graph/weighted'
import { pickSet, type EdgeSet } from '../../engine/spanning/partial-forests'
import { distanceKm, type Places } from '../../engine/spatial/sphere'
import { findIds, IdInterner, type IdColumn, type IdIndex } from '../../grid/columns/id-index'
import { textAt, type TextColumn } from '../../grid/columns/text-column'
import { badWeight, unplacedEnd } from '../../grid/weights'
import type { Roles } from '../assemble/roles/roles'
import type { Fields } from '../assemble/rows/fields'
import { readFields } from '../assemble/rows/read-fields'
import type { Layout } from '../csv/file-layout'
import { lineAt } from '../csv/layout'
import { parseRange } from '../csv/parse-range'
import { requestsIn, type Rows, type Wanted } from '../table/sheet'

/** Delimited line tables that are read a range at a time, by whoever needs that range. Plain data. */
export interface LineStream {
  /** `roles` holds only the ends, weight and status. `offset` is the size in bytes of the tables before this one. */
  tables: { layout: Layout; roles: Roles; offset: number }[]
  /** Set if the weight is the distance between the ends. Without places or a weight column, every weight is 1. */
  places?: Places
  index: IdIndex
}

/** A byte range of one of the stream's tables. */
export type Split = Range & { table: number }

async function fieldsOf(
  { tables }: LineStream,
  split: Split,
  firstLine: number,
): Promise<Fields & { ends: IdColumn[] }> {
  const { layout, roles } = tables[split.table]
  const used = Object.values(roles)
  async function read<Requests extends Wanted>(wanted: Requests): Promise<Rows<Requests>> {
    const needed = requestsIn(wanted).filter(([, { column }]) => used.includes(column))
    const rows = parseRange(layout, Object.fromEntries(needed), split)
    if (firstLine > 0) for (let i = 0; i < rows.count; i++) rows.row[i] += firstLine
    return rows as Rows<Requests>
  }
  const sheet = { name: layout.source.name, header: layout.header, marks: layout.marks, sample: [], read }
  const fields = await readFields({ sheet, holds: 'lines', roles }, { options: {}, report: () => {} })
  return fields as Fields & { ends: [IdColumn, IdColumn] }
}

/** What a first pass over some splits finds. */
export interface Census {
  /** Rows that are lines in service. */
  count: number
  /** The ends' ids in order of first appearance. */
  ids: TextColumn
}

async function checkedCensus(stream: LineStream, splits: Split[], isNumbered: boolean): Promise<Census> {
  const ids = new IdInterner()
  let count = 0
  for (const split of splits) {
    const firstLine = isNumbered ? lineAt(stream.tables[split.table].layout.source, split.start) : 0
    const { file, row, ends, weight, inService } = await fieldsOf(stream, split, firstLine)
    for (let line = 0; line < row.length; line++) {
      if (inService?.[line] === 0) continue
      if (weight && !Number.isFinite(weight[line]))
        throw badWeight('weight', weight[line], { file, row: row[line] })
      count++
    }
    ids.internInPlace(ends[0], ends[1])
  }
  return { count, ids: ids.ids.finish() }
}

/** Checks the rows of these splits. Counting the lines before them is slow, so it waits until a message needs it. */
export const takeCensus = (stream: LineStream, splits: Split[]): Promise<Census> =>
  checkedCensus(stream, splits, false).catch(() => checkedCensus(stream, splits, true))

/** The split's lines in service. */
export async function readSplit(stream: LineStream, nodeCount: number, split: Split): Promise<EdgeSet> {
  const { index, places, tables } = stream
  const { count, ends, weight, inService } = await fieldsOf(stream, split, 0)
  const [from, to] = ends.map((end) => findIds(index, end))
  const defaultWeights = (): Float64Array =>
    new Float64Array(count).map((_, line) => (places ? distanceKm(places, from[line], to[line]) : 1))
  const edges = { nodeCount, from, to, weight: weight ?? defaultWeights(), order: new Float64Array(count) }
  // A row takes at least a byte, so the order rises from split to split and from file to file.
  for (let line = 0; line < count; line++) edges.order[line] = tables[split.table].offset + split.start + line
  const livePositions = inService && positionsWhere(count, (line) => inService[line] === 1)
  const live = livePositions ? pickSet(edges, livePositions) : edges
  const unplaced = places ? live.weight.findIndex(Number.isNaN) : -1
  if (unplaced < 0) return live
  throw unplacedEnd(`${textAt(index.ids, live.from[unplaced])} – ${textAt(index.ids, live.to[unplaced])}`, {
    file: tables[split.table].layout.source.name,
  })
}
