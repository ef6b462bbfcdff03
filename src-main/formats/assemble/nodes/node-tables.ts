import { sharedArray } from '../../../engine/arrays'
import { findIds, idAt, type IdColumn, type IdInterner } from '../../../grid/columns/id-index'
import type { Attribute, Nodes, Origin } from '../../../grid/grid'
import { SUPPLY_COLUMNS } from '../../../grid/supply/supply'
import { counted } from '../../../results/sentences/phrases'
import { Flagged, flaggedWith, rowIn, warning } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import type { Outline } from '../../join/line-ends'
import { plainName } from '../../table/column-names'
import { mergeAttributes, mergeColumn, type Placing } from '../merge'
import type { InputTable } from '../roles/roles'
import type { Fields } from '../rows/fields'
import { readFields } from '../rows/read-fields'
import { SUPPLY_ROLES } from '../rows/supply-fields'
import { nodeIdsOf } from './node-ids'
import { readNodePlaces } from './node-places'

/** What one table says about nodes. The nodes from `first` on were new in it, and `firstRows` gives their lines in the file. */
export type NodeBatch = Partial<Pick<Nodes, 'lon' | 'lat' | 'name' | 'region' | 'voltageKv'>> &
  Pick<Nodes, 'attributes'> & {
    placing: Placing
    first: number
    files: Origin['files']
    firstRows?: Int32Array
    outlines?: Outline[]
  }

/** The attributes, with the supply that was read under the names and in the units that `withSupply` looks for. */
function withSupplyColumns({ attributes, supply }: Fields): Attribute[] {
  const all = [...attributes]
  for (const role of SUPPLY_ROLES) {
    const values = supply[role]
    if (!values) continue
    const at = all.findIndex(({ name }) => plainName(name) === plainName(SUPPLY_COLUMNS[role]))
    if (at < 0) all.push({ name: SUPPLY_COLUMNS[role], values })
    else all[at] = { name: all[at].name, values }
  }
  return all
}

/** Each row's node. With `addsNoNodes`, no node is added, and a row whose id is new has −1. */
function numberRows(own: IdColumn, ids: IdInterner, addsNoNodes: boolean): Int32Array {
  if (addsNoNodes) return findIds(ids, own)
  const nodes = own.keys.slice()
  ids.reserve(own)
  ids.internInPlace({ keys: nodes, texts: own.texts })
  return nodes
}

/** The message of each check, given the ids of the rows that fail it. */
const ROW_WARNINGS = {
  'duplicate-ids': (names: string): string =>
    `Duplicate ids: ${names}. Rows with one id are one node, and the first row's values count. Give each node its own id.`,
  'unknown-buses': (names: string, count: number): string =>
    `The case has no bus ${names}, so ${counted(count, 'row')} had no effect. Use the case's bus numbers.`,
  'under-construction': (names: string): string =>
    `Nodes marked as under construction are kept: ${names}. Remove their rows to study the grid without them.`,
  'implausible-places': (names: string): string =>
    `The place of ${names} is off the Earth or at 0°, 0°, and is left out. Correct it, and look for swapped latitude and longitude.`,
}

type RowCheck = keyof typeof ROW_WARNINGS

function warnOfRows(
  { fields, own, nodes }: { fields: Fields; own: IdColumn; nodes: Int32Array },
  failing: Record<RowCheck, Flagged>,
  context: ReadContext,
): void {
  for (const [check, rows] of Object.entries(failing)) {
    if (rows.count === 0) continue
    const names = rows.named((row) => idAt(own, row))
    context.report(
      warning(check, rowIn(fields, rows.items[0]), ROW_WARNINGS[check as RowCheck](names, rows.count), {
        rows: rows.items.map((row) => rowIn(fields, row)),
        nodes: rows.items.map((row) => nodes[row]).filter((node) => node >= 0),
      }),
    )
  }
}

/** Reads a node table and numbers its ids. With `addsNoNodes`, rows whose id is new are left out. */
export async function addNodeTable(
  table: InputTable,
  ids: IdInterner,
  addsNoNodes: boolean,
  context: ReadContext,
  earlier: NodeBatch[] = [],
): Promise<NodeBatch> {
  const fields = await readFields(table, context)
  const { file, count, region, voltageKv, underConstruction } = fields
  const { places, misplaced, areas, drawing } = await readNodePlaces(table, fields, context)
  const first = ids.count
  const { own, name } = nodeIdsOf(
    table,
    fields,
    addsNoNodes ? undefined : places,
    ids,
    () => mergeNodes(ids, earlier),
    context,
  )
  const nodes = numberRows(own, ids, addsNoNodes)

  const repeated = new Flagged()
  const unknown = new Flagged()
  const seen = new Uint8Array(ids.count)
  const firstRows = new Int32Array(ids.count - first)
  for (let row = 0; row < count; row++) {
    const node = nodes[row]
    if (node < 0) unknown.add(row)
    else if (seen[node]) repeated.add(row)
    else {
      seen[node] = 1
      if (node >= first) firstRows[node - first] = fields.row[row]
    }
  }
  const building = flaggedWith(1, underConstruction)
  warnOfRows(
    { fields, own, nodes },
    {
      'duplicate-ids': repeated,
      'unknown-buses': unknown,
      'under-construction': building,
      'implausible-places': misplaced,
    },
    context,
  )
  return {
    placing: ids.count - first === count ? first : nodes,
    first,
    files: [{ name: file, first }],
    firstRows,
    lon: places?.lon,
    lat: places?.lat,
    name,
    region,
    voltageKv,
    attributes: [...withSupplyColumns(fields), ...drawing],
    outlines: areas.flatMap(({ row, rings }) => (nodes[row] < 0 ? [] : [{ node: nodes[row], rings }])),
  }
}

/** The nodes that `ids` has numbered, with all that the batches say about them. */
export function mergeNodes(ids: IdInterner, batches: NodeBatch[]): Nodes {
  const { count } = ids
  const mergedColumn = <Key extends 'lon' | 'lat' | 'name' | 'region' | 'voltageKv'>(
    key: Key,
  ): Nodes[Key] | undefined =>
    mergeColumn(
      count,
      batches.map((batch) => [batch.placing, batch[key]]),
    ) as Nodes[Key]
  const nowhere = (): Float64Array => sharedArray(Float64Array, count).fill(NaN)
  const row = sharedArray(Int32Array, count)
  for (const { firstRows, first } of batches) if (firstRows) row.set(firstRows, first)
  return {
    count,
    id: ids.ids.finish(),
    lon: mergedColumn('lon') ?? nowhere(),
    lat: mergedColumn('lat') ?? nowhere(),
    name: mergedColumn('name'),
    region: mergedColumn('region'),
    voltageKv: mergedColumn('voltageKv'),
    attributes: mergeAttributes(count, batches),
    origin: { files: batches.flatMap(({ files }) => files), row },
  }
}
