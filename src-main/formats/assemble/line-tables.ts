import { concatenate, gather, indices, sharedArray } from '../../engine/arrays'
import { InputError } from '../../errors'
import type { Lines, Routes } from '../../grid/grid'
import { NO_ID, type IdInterner } from '../../grid/id-index'
import { gatherTexts } from '../../grid/text-builder'
import type { ReadContext } from '../read-context'
import { findColumn } from '../table/column-names'
import { rowIn } from './concern'
import { readFields, type Fields } from './fields'
import { mergeAttributes, mergeColumn } from './merge'
import { toPlaces } from './places'
import type { InputTable } from './roles'

/** One table's lines. With `loose` they have only their routes so far, and their ends are −1. */
export type LinePiece = Lines & { loose?: boolean; underConstruction?: Uint8Array }

/** The fields with a row for each part of a multi-line. */
function byPart(fields: Fields, rows: Int32Array): Fields {
  const rowOf = new Int32Array(rows[fields.count])
  for (let row = 0; row < fields.count; row++) {
    if (rows[row] === rows[row + 1])
      throw new InputError(
        'The line has neither geometry nor end columns.',
        'Draw it, or remove it.',
        rowIn(fields, row),
      )
    rowOf.fill(row, rows[row], rows[row + 1])
  }
  return rowOf.length === fields.count ? fields : rowsOf(fields, rowOf)
}

/** A reinforcement plan lists nodes to harden among its lines, in rows with a `node` and no ends. */
function withoutNodeRows(fields: Fields, header: string[]): Fields {
  const { ends, shapes, count } = fields
  if (!ends || shapes || findColumn(header, ['node']) < 0) return fields
  const kept = indices(count).filter((row) => ends.some(({ keys }) => keys[row] !== NO_ID))
  const [from, to] = ends.map((end) => ({ ...end, keys: gather(end.keys, kept) }))
  return { ...rowsOf(fields, kept), ends: [from, to] }
}

function rowsOf(fields: Fields, rowOf: Int32Array): Fields {
  const picked = <T>(values: T): T =>
    (ArrayBuffer.isView(values)
      ? gather(values as never, rowOf)
      : values && gatherTexts(values as never, rowOf)) as T
  const keys = ['row', 'id', 'name', 'voltageKv', 'weight', 'inService', 'underConstruction'] as const
  return {
    ...fields,
    ...Object.fromEntries(keys.map((key) => [key, picked(fields[key])])),
    count: rowOf.length,
    attributes: fields.attributes.map(({ name, values }) => ({ name, values: picked(values) })),
  }
}

export async function addLineTable(
  table: InputTable,
  ids: IdInterner,
  context: ReadContext,
): Promise<LinePiece> {
  const read = withoutNodeRows(await readFields(table, context), table.sheet.header)
  const { shapes, ends, file } = read
  const fields = ends || !shapes ? read : byPart(read, shapes.rows)
  const { count, id, name, weight, voltageKv, attributes, underConstruction } = fields
  let routes: Routes | undefined
  if (shapes?.x.length) {
    const offsets = ends ? gather(shapes.parts, shapes.rows) : shapes.parts
    const where = (point: number): ReturnType<typeof rowIn> =>
      rowIn(fields, offsets.findIndex((offset) => offset > point) - 1)
    const { lon, lat } = await toPlaces([shapes.x, shapes.y], fields.crs, context, where)
    const lost = lon.findIndex(Number.isNaN)
    if (lost >= 0)
      throw new InputError(
        'A point of the line is off the Earth.',
        'Correct it, and look for swapped latitude and longitude.',
        where(lost),
      )
    routes = { offsets, lon, lat }
  }
  for (const [side, end] of (ends ?? []).entries()) {
    const row = end.keys.indexOf(NO_ID)
    const title = table.sheet.header[table.roles[side ? 'to' : 'from'] as number]
    if (row >= 0)
      throw new InputError(
        `The line has no end under “${title}”.`,
        'Fill it in, or remove the row.',
        rowIn(fields, row),
      )
  }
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
    loose: !ends && count > 0,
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
export function mergeLines(pieces: Lines[]): Lines {
  let count = 0
  const placed = pieces.map((piece) => ({ ...piece, placing: (count += piece.count) - piece.count }))
  const joined = <T extends Int32Array | Uint8Array>(
    type: Parameters<typeof concatenate<T>>[0],
    arrayOf: (piece: Lines) => T,
  ): T => (pieces.length === 1 ? arrayOf(pieces[0]) : concatenate(type, pieces.map(arrayOf)))
  const merged = <Key extends 'id' | 'name' | 'weight' | 'voltageKv'>(key: Key): Lines[Key] =>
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
    weight: merged('weight'),
    voltageKv: merged('voltageKv'),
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
