import { basename } from 'node:path'
import { census } from '../../compute/tasks/forests'
import { splitRange } from '../../engine/arrays'
import { inBatches } from '../../engine/batches'
import type { Edges } from '../../engine/graph/weighted'
import { withThirdWindings } from '../../formats/assemble/lines/line-tables'
import { addNodeTable, mergeNodes, type NodeBatch } from '../../formats/assemble/nodes/node-tables'
import type { InputTable } from '../../formats/assemble/roles/roles'
import type { LineStream } from '../../formats/import/line-stream'
import { surveyInputs } from '../../formats/import/read-grid'
import { findColumn } from '../../formats/table/column-names'
import { IdInterner, plainInteger } from '../../grid/columns/id-index'
import { textAt, textCount, type TextColumn } from '../../grid/columns/text-column'
import type { Grid } from '../../grid/grid'
import { counted, listed } from '../../results/sentences/phrases'
import type { StudyContext } from '../study'
import type { SplitEdges } from './partitioned-forests'

/** An edge takes 24 bytes; the rest is for sorting, for parts in flight and for a second thread. */
const BYTES_PER_EDGE = 192
const SPLITS_PER_CENSUS = 8

/** The edges that one part may hold. It takes room for two forests to make progress. */
function capacityFor(bytes: number, nodeCount: number, edgeCount: number, { warn }: StudyContext): number {
  const least = 2 * nodeCount + 2
  if (bytes < (least * BYTES_PER_EDGE) / 2)
    warn(`--memory is too small for ${counted(nodeCount, 'node')}, which must all be held, so more is used.`)
  return Math.max(least, Math.min(edgeCount + 1, Math.floor(bytes / BYTES_PER_EDGE)))
}

export function edgesInMemory(edges: Edges, bytes: number, context: StudyContext): SplitEdges {
  const { nodeCount, from } = edges
  const capacity = capacityFor(bytes, nodeCount, from.length, context)
  const ranges = splitRange(from.length, (4 * from.length) / capacity)
  return {
    source: { nodeCount, capacity, edges },
    splits: ranges.map((range) => ({ ...range, table: 0, edges: range.end - range.start })),
  }
}

/** The tables as a stream reads them, if each is delimited text that has its ends and the weight. */
function streamedTables(lineTables: InputTable[], by: string): LineStream['tables'] | undefined {
  const tables = []
  let offset = 0
  for (const { sheet, roles } of lineTables) {
    const { from, to, status } = roles
    const weight =
      by === 'weight'
        ? (roles.weight ?? -1)
        : by === 'distance' || by === 'hops'
          ? undefined
          : findColumn(sheet.header, [by])
    if (!sheet.layout || from === undefined || to === undefined || weight === -1) return undefined
    tables.push({ layout: sheet.layout, roles: { from, to, status, weight }, offset })
    offset += sheet.layout.source.size
  }
  return tables.length > 0 ? tables : undefined
}

function keyOf({ bytes, offsets }: TextColumn, row: number): number {
  const value = plainInteger(bytes, offsets[row], offsets[row + 1])
  return value >= 0 ? value : -2 - row
}

/** Reads the nodes and leaves the lines in their files. Undefined if the inputs can only be read whole. */
export async function edgesInFiles(
  context: StudyContext,
  weight: string | undefined,
  bytes: number,
): Promise<(SplitEdges & { by: string; count: number; grid: Omit<Grid, 'lines'> }) | undefined> {
  const { inputs, readOptions, compute, warn } = context
  const { skipBadRows, mergeIds, joinBy } = readOptions
  const isPlain = inputs.length > 0 && !skipBadRows && !mergeIds && joinBy !== 'geometry'
  const survey = isPlain ? await surveyInputs(inputs, readOptions, compute) : undefined
  if (!survey || survey.base) return undefined
  const holding = (kind: InputTable['holds']): InputTable[] =>
    survey.tables.filter(({ holds }) => holds === kind)
  if (holding('switches').length > 0 || holding('lines').some((table) => withThirdWindings(table).length > 1))
    return undefined
  const ids = new IdInterner()
  const pieces: NodeBatch[] = []
  for (const table of holding('nodes'))
    pieces.push(await addNodeTable(table, ids, false, survey.context, pieces))
  const isPlaced = pieces.some(({ lon }) => lon?.some(Number.isFinite))
  // The routes would give the nodes their places.
  if (!isPlaced && holding('lines').some(({ roles }) => (roles.geometry ?? roles.lon1) !== undefined))
    return undefined
  const hasWeights = holding('lines').some(({ roles }) => roles.weight !== undefined)
  const by = weight?.toLowerCase() ?? (hasWeights ? 'weight' : isPlaced ? 'distance' : 'hops')
  const tables = streamedTables(holding('lines'), by)
  if (!tables) return undefined

  const splits = tables.flatMap(({ layout }, table) =>
    layout.ranges.map((range) => ({ ...range, table, edges: 0 })),
  )
  const [listedNodes, parts] = [ids.count, inBatches(splits, () => 1, SPLITS_PER_CENSUS)]
  let [count, done] = [0, 0]
  for await (const found of compute.stream(census, { tables, index: new IdInterner().finish() }, parts, {
    label: 'Listing the nodes',
  })) {
    for (let row = 0; row < textCount(found.ids); row++) ids.intern(keyOf(found.ids, row), found.ids)
    const size = parts[done].reduce((sum, { start, end }) => sum + end - start, 0)
    for (const split of parts[done++]) split.edges = (found.count * (split.end - split.start)) / size
    count += found.count
  }
  if (ids.count === 0) return undefined
  for (const { severity, message } of survey.findings) if (severity === 'warning') warn(message)
  const unused = holding('neither').map(({ sheet }) => sheet.name)
  if (unused.length > 0) warn(`Not used, since they hold neither nodes nor lines: ${listed(unused, 10)}.`)
  if (listedNodes > 0 && ids.count > listedNodes)
    warn(
      `No node table lists ${counted(ids.count - listedNodes, 'node')} at which lines end, such as ${textAt(ids.ids, listedNodes)}.`,
    )
  const nodes = mergeNodes(ids, pieces)
  const stream = {
    tables,
    index: ids.finish(),
    places: by === 'distance' ? { lon: nodes.lon, lat: nodes.lat } : undefined,
  }
  const synthetic = survey.tables.some(({ sheet }) => sheet.synthetic)
  const source = { nodeCount: nodes.count, capacity: capacityFor(bytes, nodes.count, count, context), stream }
  return { source, splits, by, count, grid: { name: basename(inputs[0]), synthetic, nodes, findings: [] } }
}
