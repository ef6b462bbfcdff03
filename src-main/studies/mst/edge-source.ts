// Where the methods that work in parts get their edges: from memory, or straight from the line tables' files.
import { basename } from 'node:path'
import { census } from '../../compute/tasks/forests'
import { splitRange, total } from '../../engine/arrays'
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
import { option, phrase } from '../../messages'
import { counted, listed } from '../../results/sentences/phrases'
import type { Compute } from '../../task'
import type { StudyContext } from '../study'
import type { SplitEdges } from './partitioned-forests'

/** An edge takes 24 bytes; the rest is for sorting, for parts in flight and for a second thread. */
const BYTES_PER_EDGE = 192
const SPLITS_PER_CENSUS = 8

/** How many edges one part may hold. A part needs room for two forests, or merging them would make no progress. */
function capacityFor(bytes: number, nodeCount: number, edgeCount: number, { warn }: StudyContext): number {
  const least = 2 * nodeCount + 2
  if (bytes < (least * BYTES_PER_EDGE) / 2)
    warn(
      phrase`${option('memory')} is too small for ${counted(nodeCount, 'node')}, which must all be held, so more is used.`,
    )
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

/** The column of the weights: undefined where the weight needs no column, and −1 where the table lacks it. */
function weightColumn({ sheet, roles }: InputTable, by: string): number | undefined {
  if (by === 'weight') return roles.weight ?? -1
  if (by === 'distance' || by === 'hops') return undefined
  return findColumn(sheet.header, [by])
}

/** The tables as a stream reads them, if each is delimited text that has its ends and the weight. */
function streamedTables(lineTables: InputTable[], by: string): LineStream['tables'] | undefined {
  const tables = []
  let offset = 0
  for (const table of lineTables) {
    const { sheet, roles } = table
    const { from, to, status } = roles
    const weight = weightColumn(table, by)
    if (!sheet.layout || from === undefined || to === undefined || weight === -1) return undefined
    tables.push({ layout: sheet.layout, roles: { from, to, status, weight }, offset })
    offset += sheet.layout.source.size
  }
  return tables.length > 0 ? tables : undefined
}

/** An id as the interner takes it: a plain integer as itself, and any other id by its row among the texts. */
function keyOf({ bytes, offsets }: TextColumn, row: number): number {
  const value = plainInteger(bytes, offsets[row], offsets[row + 1])
  return value >= 0 ? value : -2 - row
}

type InputSurvey = Awaited<ReturnType<typeof surveyInputs>>

const tablesHolding = ({ tables }: InputSurvey, kind: InputTable['holds']): InputTable[] =>
  tables.filter(({ holds }) => holds === kind)

/** Undefined unless the inputs are tables in which each line is one row that names its two ends. */
async function surveyPlainTables({
  inputs,
  readOptions,
  compute,
}: StudyContext): Promise<InputSurvey | undefined> {
  const { skipBadRows, mergeIds, joinBy } = readOptions
  if (inputs.length === 0 || skipBadRows || mergeIds || joinBy === 'geometry') return undefined
  const survey = await surveyInputs(inputs, readOptions, compute)
  if (survey.base || tablesHolding(survey, 'switches').length > 0) return undefined
  const hasThirdWindings = tablesHolding(survey, 'lines').some((table) => withThirdWindings(table).length > 1)
  return hasThirdWindings ? undefined : survey
}

function defaultWeight(lineTables: InputTable[], isPlaced: boolean): string {
  if (lineTables.some(({ roles }) => roles.weight !== undefined)) return 'weight'
  return isPlaced ? 'distance' : 'hops'
}

/** Reads the line tables once, to add the nodes at which lines end to `ids`, and to estimate each split's edges. */
async function takeCensus(
  compute: Compute,
  tables: LineStream['tables'],
  ids: IdInterner,
): Promise<{ splits: SplitEdges['splits']; count: number }> {
  const splits = tables.flatMap(({ layout }, table) =>
    layout.ranges.map((range) => ({ ...range, table, edges: 0 })),
  )
  const parts = inBatches(splits, () => 1, SPLITS_PER_CENSUS)
  const stream = { tables, index: new IdInterner().finish() }
  let count = 0
  let done = 0
  for await (const found of compute.stream(census, stream, parts, { label: 'Listing the nodes' })) {
    for (let row = 0; row < textCount(found.ids); row++) ids.intern(keyOf(found.ids, row), found.ids)
    const part = parts[done]
    const bytes = total(part.map(({ start, end }) => end - start))
    for (const split of part) split.edges = (found.count * (split.end - split.start)) / bytes
    count += found.count
    done++
  }
  return { splits, count }
}

/** The first `listedNodes` of `ids` come from node tables, and the rest only from the lines' ends. */
function warnOfInputs(
  { warn }: StudyContext,
  survey: InputSurvey,
  ids: IdInterner,
  listedNodes: number,
): void {
  for (const { severity, message } of survey.findings) if (severity === 'warning') warn(message)
  const unused = tablesHolding(survey, 'neither').map(({ sheet }) => sheet.name)
  if (unused.length > 0) warn(`Not used, since they hold neither nodes nor lines: ${listed(unused, 10)}.`)
  if (listedNodes > 0 && ids.count > listedNodes)
    warn(
      `No node table lists ${counted(ids.count - listedNodes, 'node')} at which lines end, such as ${textAt(ids.ids, listedNodes)}.`,
    )
}

/** Reads the nodes and leaves the lines in their files. Undefined if the inputs can only be read whole. */
export async function edgesInFiles(
  context: StudyContext,
  weight: string | undefined,
  bytes: number,
): Promise<(SplitEdges & { by: string; count: number; grid: Omit<Grid, 'lines'> }) | undefined> {
  const survey = await surveyPlainTables(context)
  if (!survey) return undefined
  const ids = new IdInterner()
  const batches: NodeBatch[] = []
  for (const table of tablesHolding(survey, 'nodes'))
    batches.push(await addNodeTable(table, ids, false, survey.context, batches))
  const listedNodes = ids.count

  const lineTables = tablesHolding(survey, 'lines')
  const isPlaced = batches.some(({ lon }) => lon?.some(Number.isFinite))
  const hasRoutes = lineTables.some(({ roles }) => (roles.geometry ?? roles.lon1) !== undefined)
  // Only a whole import gives the nodes their places from the lines' routes.
  if (hasRoutes && !isPlaced) return undefined
  const by = weight?.toLowerCase() ?? defaultWeight(lineTables, isPlaced)
  const tables = streamedTables(lineTables, by)
  if (!tables) return undefined

  const { splits, count } = await takeCensus(context.compute, tables, ids)
  if (ids.count === 0) return undefined
  warnOfInputs(context, survey, ids, listedNodes)
  const nodes = mergeNodes(ids, batches)
  const stream = {
    tables,
    index: ids.finish(),
    places: by === 'distance' ? { lon: nodes.lon, lat: nodes.lat } : undefined,
  }
  const synthetic = survey.tables.some(({ sheet }) => sheet.synthetic)
  const source = { nodeCount: nodes.count, capacity: capacityFor(bytes, nodes.count, count, context), stream }
  const grid = { name: basename(context.inputs[0]), synthetic, nodes, findings: [] }
  return { source, splits, by, count, grid }
}
