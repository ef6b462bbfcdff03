import { concatenate, gather, sharedArray } from '../../../engine/arrays'
import { NO_ID, type IdInterner } from '../../../grid/columns/id-index'
import type { Lines, Routes } from '../../../grid/grid'
import type { Shapes } from '../../gis/shapes'
import { rowIn } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import { findColumn } from '../../table/column-names'
import { mergeAttributes, mergeColumn } from '../merge'
import { toPlaces } from '../nodes/places'
import type { InputTable } from '../roles/roles'
import type { Fields } from '../rows/fields'
import { readFields } from '../rows/read-fields'
import { pickRows, RowFilter } from '../rows/row-filter'

/** One table's lines. An end that only its route gives is −1 so far. */
export type LinePiece = Lines & { underConstruction?: Uint8Array }

/** A table of transformers with three windings is read twice: from the high side to the low, and to the middle. */
export function withThirdWindings(table: InputTable): InputTable[] {
  const { sheet, roles } = table
  const middle = findColumn(sheet.header, ['mvbus', 'busmv', 'nodemv', 'mvnode'])
  const isLowSide = /lv/i.test(sheet.header[roles.to ?? -1] ?? '')
  return middle < 0 || !isLowSide ? [table] : [table, { ...table, roles: { ...roles, to: middle } }]
}

/** The fields with their shapes in degrees, less the rows with a point off the Earth. */
async function inDegrees(
  table: InputTable,
  fields: Fields,
  shapes: Shapes,
  context: ReadContext,
): Promise<Fields> {
  const starts = gather(shapes.parts, shapes.rows)
  const { lon, lat } = await toPlaces([shapes.x, shapes.y], fields.crs, context, (point) =>
    rowIn(fields, starts.findIndex((start) => start > point) - 1),
  )
  const rows = new RowFilter(table, fields.row, context)
  for (let row = lon.includes(NaN) ? 0 : fields.count; row < fields.count; row++)
    if (lon.subarray(starts[row], starts[row + 1]).includes(NaN))
      rows.refuse(row, {
        cause: 'A point of the line is off the Earth.',
        remedy: 'Correct it, and look for swapped latitude and longitude.',
      })
  return rows.without({ ...fields, shapes: { ...shapes, x: lon, y: lat } })
}

/** A multi-line whose ends are both named is one line. Of any other, each part is a line. */
function byPart(fields: Fields, { rows, parts, x: lon, y: lat }: Shapes): Fields & { routes: Routes } {
  const rowOf: number[] = []
  const offsets = [0]
  for (let row = 0; row < fields.count; row++) {
    const isNamed = fields.ends?.every(({ keys }) => keys[row] !== NO_ID)
    for (let part = isNamed ? rows[row + 1] : rows[row] + 1; part <= rows[row + 1]; part++) {
      rowOf.push(row)
      offsets.push(parts[part])
    }
  }
  const routes = { offsets: concatenate(Int32Array, [offsets]), lon, lat }
  if (rowOf.length === fields.count) return { ...fields, routes }
  const picked = pickRows({ ...fields, shapes: undefined }, Int32Array.from(rowOf))
  const { ends } = picked
  for (let line = 1; ends && line < rowOf.length; line++)
    if (rowOf[line] === rowOf[line - 1]) ends[0].keys[line] = ends[1].keys[line - 1] = NO_ID
  return { ...picked, routes }
}

export async function addLineTable(
  table: InputTable,
  ids: IdInterner,
  context: ReadContext,
): Promise<LinePiece> {
  let fields: Fields & { routes?: Routes } = await readFields(table, context)
  if (fields.shapes?.x.length) {
    fields = await inDegrees(table, fields, fields.shapes, context)
    fields = byPart(fields, fields.shapes as Shapes)
  }
  const { file, count, ends, id, name, weight, voltageKv, routes, attributes, underConstruction } = fields
  if (ends) ids.internInPlace(...ends)
  const [from, to] = [0, 1].map((side) => ends?.[side].keys ?? sharedArray(Int32Array, count).fill(-1))
  const inService = fields.inService ?? sharedArray(Uint8Array, count).fill(1)
  const origin = { files: [{ name: file, first: 0 }], row: fields.row }
  return {
    count,
    from,
    to,
    inService,
    id,
    name,
    weight,
    voltageKv,
    routes,
    attributes,
    origin,
    underConstruction,
  }
}

function mergeRoutes(count: number, pieces: Lines[]): Routes | undefined {
  const drawn = pieces.flatMap(({ routes }) => routes ?? [])
  if (drawn.length === 0 || pieces.length === 1) return drawn[0]
  const offsets = sharedArray(Int32Array, count + 1)
  let line = 0
  for (const piece of pieces) {
    const before = offsets[line]
    for (let own = 1; own <= piece.count; own++) offsets[++line] = before + (piece.routes?.offsets[own] ?? 0)
  }
  const joined = (key: 'lon' | 'lat'): Float64Array =>
    concatenate(
      Float64Array,
      drawn.map((routes) => routes[key]),
    )
  return { offsets, lon: joined('lon'), lat: joined('lat') }
}

/** The pieces' lines, end to end. */
export function mergeLines(pieces: LinePiece[]): LinePiece {
  let count = 0
  const placed = pieces.map((piece) => ({ ...piece, placing: (count += piece.count) - piece.count }))
  const joined = <T extends Int32Array | Uint8Array>(
    type: Parameters<typeof concatenate<T>>[0],
    arrayOf: (piece: LinePiece) => T,
  ): T => (pieces.length === 1 ? arrayOf(pieces[0]) : concatenate(type, pieces.map(arrayOf)))
  const merged = <Key extends 'id' | 'name' | 'circuit' | 'weight' | 'voltageKv'>(key: Key): Lines[Key] =>
    mergeColumn(
      count,
      placed.map((piece) => [piece.placing, piece[key]]),
    ) as Lines[Key]
  return {
    count,
    from: joined<Int32Array>(Int32Array, (piece) => piece.from),
    to: joined<Int32Array>(Int32Array, (piece) => piece.to),
    inService: joined<Uint8Array>(Uint8Array, (piece) => piece.inService),
    id: merged('id'),
    name: merged('name'),
    circuit: merged('circuit'),
    weight: merged('weight'),
    voltageKv: merged('voltageKv'),
    underConstruction: pieces.some((piece) => piece.underConstruction)
      ? joined<Uint8Array>(Uint8Array, (piece) => piece.underConstruction ?? new Uint8Array(piece.count))
      : undefined,
    routes: mergeRoutes(count, pieces),
    attributes: mergeAttributes(count, placed),
    origin: {
      files: placed.flatMap(
        ({ origin, placing }) =>
          origin?.files.map(({ name, first }) => ({ name, first: placing + first })) ?? [],
      ),
      row: joined<Int32Array>(Int32Array, (piece) => piece.origin?.row ?? new Int32Array(piece.count)),
    },
  }
}
