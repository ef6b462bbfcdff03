import { concatenate, gather, sharedArray } from '../../../engine/arrays'
import { NO_ID, type IdInterner } from '../../../grid/columns/id-index'
import type { Lines, Routes } from '../../../grid/grid'
import type { Shapes } from '../../gis/shapes'
import { rowIn } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import { asParts } from '../../join/parts'
import { findColumn } from '../../table/column-names'
import { mergeAttributes, mergeColumn } from '../merge'
import { toPlaces } from '../nodes/places'
import type { InputTable } from '../roles/roles'
import type { Fields } from '../rows/fields'
import { readFields } from '../rows/read-fields'
import { pickRows, RowFilter } from '../rows/row-filter'

/** One table's lines. An end that only its route gives is −1 so far. */
export type LineBatch = Lines & { underConstruction?: Uint8Array }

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
  if (lon.includes(NaN))
    for (let row = 0; row < fields.count; row++)
      if (lon.subarray(starts[row], starts[row + 1]).includes(NaN))
        rows.refuse(row, {
          cause: 'A point of the line is off the Earth.',
          remedy: 'Correct it, and look for swapped latitude and longitude.',
        })
  return rows.without({ ...fields, shapes: { ...shapes, x: lon, y: lat } })
}

/** Turns shapes into routes. A row whose ends are both named is one line. In any other row, each part is a line. */
function withRoutesOfParts(
  fields: Fields,
  { rows, parts, x: lon, y: lat }: Shapes,
): Fields & { routes: Routes } {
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
  const partOf = Int32Array.from(rowOf)
  const picked = pickRows({ ...fields, shapes: undefined }, partOf)
  const { ends } = picked
  // Of a row's parts, only the first starts at its named start, and only the last ends at its named end.
  if (ends)
    for (let line = 1; line < rowOf.length; line++) {
      if (rowOf[line] !== rowOf[line - 1]) continue
      ends[0].keys[line] = NO_ID
      ends[1].keys[line - 1] = NO_ID
    }
  return asParts({ ...picked, routes }, partOf)
}

/** Reads a line table, and numbers the ids of its ends. */
export async function addLineTable(
  table: InputTable,
  ids: IdInterner,
  context: ReadContext,
): Promise<LineBatch> {
  let fields: Fields & { routes?: Routes } = await readFields(table, context)
  if (fields.shapes?.x.length) {
    fields = await inDegrees(table, fields, fields.shapes, context)
    fields = withRoutesOfParts(fields, fields.shapes as Shapes)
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

function mergeRoutes(count: number, batches: Lines[]): Routes | undefined {
  const drawn = batches.flatMap(({ routes }) => routes ?? [])
  if (drawn.length === 0 || batches.length === 1) return drawn[0]
  const offsets = sharedArray(Int32Array, count + 1)
  let line = 0
  for (const batch of batches) {
    const before = offsets[line]
    for (let own = 1; own <= batch.count; own++) offsets[++line] = before + (batch.routes?.offsets[own] ?? 0)
  }
  const endToEnd = (key: 'lon' | 'lat'): Float64Array =>
    concatenate(
      Float64Array,
      drawn.map((routes) => routes[key]),
    )
  return { offsets, lon: endToEnd('lon'), lat: endToEnd('lat') }
}

/** The batches' lines, end to end. */
export function mergeLines(batches: LineBatch[]): LineBatch {
  let count = 0
  const placed: (LineBatch & { placing: number })[] = []
  for (const batch of batches) {
    placed.push({ ...batch, placing: count })
    count += batch.count
  }
  const endToEnd = <T extends Int32Array | Uint8Array>(
    type: Parameters<typeof concatenate<T>>[0],
    arrayOf: (batch: LineBatch) => T,
  ): T => (batches.length === 1 ? arrayOf(batches[0]) : concatenate(type, batches.map(arrayOf)))
  const mergedColumn = <Key extends 'id' | 'name' | 'circuit' | 'weight' | 'voltageKv'>(
    key: Key,
  ): Lines[Key] =>
    mergeColumn(
      count,
      placed.map((batch) => [batch.placing, batch[key]]),
    ) as Lines[Key]
  return {
    count,
    from: endToEnd<Int32Array>(Int32Array, (batch) => batch.from),
    to: endToEnd<Int32Array>(Int32Array, (batch) => batch.to),
    inService: endToEnd<Uint8Array>(Uint8Array, (batch) => batch.inService),
    id: mergedColumn('id'),
    name: mergedColumn('name'),
    circuit: mergedColumn('circuit'),
    weight: mergedColumn('weight'),
    voltageKv: mergedColumn('voltageKv'),
    underConstruction: batches.some((batch) => batch.underConstruction)
      ? endToEnd<Uint8Array>(Uint8Array, (batch) => batch.underConstruction ?? new Uint8Array(batch.count))
      : undefined,
    routes: mergeRoutes(count, batches),
    attributes: mergeAttributes(count, placed),
    origin: {
      files: placed.flatMap(
        ({ origin, placing }) =>
          origin?.files.map(({ name, first }) => ({ name, first: placing + first })) ?? [],
      ),
      row: endToEnd<Int32Array>(Int32Array, (batch) => batch.origin?.row ?? new Int32Array(batch.count)),
    },
  }
}
