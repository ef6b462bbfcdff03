import { sharedArray } from '../../engine/arrays'
import { InputError } from '../../errors'
import type { Attribute, Nodes, Origin } from '../../grid/grid'
import { SUPPLY_COLUMNS } from '../../grid/supply'
import { findIds, idAt, NO_ID, type IdInterner } from '../../grid/id-index'
import { textColumn } from '../../grid/text-builder'
import { option, phrase } from '../../messages'
import { counted } from '../../results/wording'
import { centresOf } from '../gis/shapes'
import type { ReadContext } from '../read-context'
import { Flagged, flaggedAmong, rowIn, warning } from './concern'
import { plainName } from '../table/column-names'
import { readFields, type Fields } from './fields'
import { SUPPLY_ROLES } from './supply-fields'
import { mergeAttributes, mergeColumn, type Placing } from './merge'
import { surveyPoints, toPlaces } from './places'
import type { InputTable } from './roles'

/** What one table says about nodes. It brought those from `first` onwards, in rows `firstRows`. */
export type NodePiece = Partial<Pick<Nodes, 'lon' | 'lat' | 'name' | 'region' | 'voltageKv'>> &
  Pick<Nodes, 'attributes'> & {
    placing: Placing
    first: number
    files: Origin['files']
    firstRows?: Int32Array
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

/** Reads a node table and numbers its ids. With `closed`, rows whose id is new are left out. */
export async function addNodeTable(
  table: InputTable,
  ids: IdInterner,
  closed: boolean,
  context: ReadContext,
): Promise<NodePiece> {
  const fields = await readFields(table, context)
  const { file, count } = fields
  const attributes = withSupplyColumns(fields)
  const { header, holds } = table.sheet
  const { lon: lonAt, lat: latAt } = table.roles
  const first = ids.count
  const own = fields.ids ?? {
    keys: Int32Array.from({ length: count }, (_, row) => -2 - row),
    texts: textColumn(Array.from({ length: count }, (_, row) => `P${first + row + 1}`)),
  }
  const nameless = own.keys.indexOf(NO_ID)
  if (nameless >= 0)
    throw new InputError('The node has no id.', 'Give it one, or remove the row.', rowIn(fields, nameless))
  if (
    !holds &&
    count > 1 &&
    /^(grand )?(totals?|sum):?$/i.test(idAt(own, count - 1)) &&
    !(fields.points && !Number.isNaN(fields.points[0][count - 1]))
  )
    throw new InputError('The last row is a total, and no node.', 'Remove it.', rowIn(fields, count - 1))
  if ((lonAt === undefined) !== (latAt === undefined) && !fields.shapes && !holds) {
    const missing = lonAt === undefined ? 'lon' : 'lat'
    throw new InputError(
      `There is a column “${header[lonAt ?? latAt ?? 0]}”, but no “${missing}” column to go with it.`,
      phrase`Add it, or name it with ${option('columns', `${missing}=COLUMN`)}.`,
      { file },
    )
  }

  const nodes = closed ? findIds(ids, own) : own.keys.slice()
  if (!closed) {
    ids.reserve(own)
    ids.internInPlace({ keys: nodes, texts: own.texts })
  }
  const [repeated, foreign] = [new Flagged(), new Flagged()]
  const seen = new Uint8Array(ids.count)
  const firstRows = new Int32Array(ids.count - first)
  for (let row = 0; row < count; row++) {
    const node = nodes[row]
    if (node < 0) foreign.add(row)
    else if (seen[node]) repeated.add(row)
    else {
      seen[node] = 1
      if (node >= first) firstRows[node - first] = fields.row[row]
    }
  }
  const report = (check: string, rows: Flagged, text: (names: string) => string): void => {
    const concerned = {
      rows: rows.items.map((row) => rowIn(fields, row)),
      nodes: rows.items.map((row) => nodes[row]).filter((node) => node >= 0),
    }
    if (rows.count)
      context.report(
        warning(check, rowIn(fields, rows.items[0]), text(rows.named((row) => idAt(own, row))), concerned),
      )
  }
  report(
    'duplicate-ids',
    repeated,
    (names) =>
      `Duplicate ids: ${names}. Rows with one id are one node, and the first row's values count. Give each node its own id.`,
  )
  report(
    'unknown-buses',
    foreign,
    (names) =>
      `The case has no bus ${names}, so ${counted(foreign.count, 'row')} had no effect. Use the case's bus numbers.`,
  )
  const building = flaggedAmong(
    fields.underConstruction ? count : 0,
    (row) => fields.underConstruction?.[row] === 1,
  )
  report(
    'under-construction',
    building,
    (names) =>
      `Nodes marked as under construction are kept: ${names}. Remove their rows to study the grid without them.`,
  )

  let points =
    fields.shapes && !context.options.columns?.some((text) => /\b(lon|lat)=/.test(text))
      ? centresOf(fields.shapes)
      : (fields.points ?? (fields.shapes && centresOf(fields.shapes)))
  if (points && holds && /^x$/i.test(header[lonAt ?? 0]) && !context.options.crs) {
    // In a graph file, x and y are often a drawing's.
    if (
      surveyPoints(...points).off > 0 ||
      points.every((values) => values.every((value) => !(Math.abs(value) > 1)))
    ) {
      attributes.push({ name: 'x', values: points[0] }, { name: 'y', values: points[1] })
      context.report({
        ...warning(
          'drawing-coordinates',
          { file },
          phrase`x and y are not degrees, and are kept as attributes. If they are projected places, name their system with ${option('crs')}.`,
        ),
        severity: 'note',
      })
      points = undefined
    }
  }
  const places = points && (await toPlaces(points, fields.crs, context, (row) => rowIn(fields, row)))
  if (places) {
    const { lon, lat } = places
    const lost = new Flagged()
    places.lost.forEach((row) => lost.add(row))
    // Tools write 0, 0 for a place that is not known, unless the grid really lies around that point.
    const zeros = flaggedAmong(lon.includes(0) ? count : 0, (row) => lon[row] === 0 && lat[row] === 0)
    if (zeros.count && !lon.some((x, row) => (x !== 0 || lat[row] !== 0) && Math.hypot(x, lat[row]) < 15))
      for (let row = 0; row < count; row++)
        if (lon[row] === 0 && lat[row] === 0) {
          lon[row] = lat[row] = NaN
          lost.add(row)
        }
    report(
      'implausible-places',
      lost,
      (names) =>
        `The place of ${names} is off the Earth or at 0°, 0°, and is left out. Correct it, and look for swapped latitude and longitude.`,
    )
  }
  const { name, region, voltageKv } = fields
  const placing = ids.count - first === count ? first : nodes
  return {
    placing,
    first,
    files: [{ name: file, first }],
    firstRows,
    lon: places?.lon,
    lat: places?.lat,
    name,
    region,
    voltageKv,
    attributes,
  }
}

/** The nodes that `ids` has numbered, with all that the pieces say about them. */
export function mergeNodes(ids: IdInterner, pieces: NodePiece[]): Nodes {
  const { count } = ids
  const merged = <Key extends 'lon' | 'lat' | 'name' | 'region' | 'voltageKv'>(
    key: Key,
  ): Nodes[Key] | undefined =>
    mergeColumn(
      count,
      pieces.map((piece) => [piece.placing, piece[key]]),
    ) as Nodes[Key]
  const nowhere = (): Float64Array => sharedArray(Float64Array, count).fill(NaN)
  const row = sharedArray(Int32Array, count)
  for (const { firstRows, first } of pieces) if (firstRows) row.set(firstRows, first)
  return {
    count,
    id: ids.ids.finish(),
    lon: merged('lon') ?? nowhere(),
    lat: merged('lat') ?? nowhere(),
    name: merged('name'),
    region: merged('region'),
    voltageKv: merged('voltageKv'),
    attributes: mergeAttributes(count, pieces),
    origin: { files: pieces.flatMap(({ files }) => files), row },
  }
}
