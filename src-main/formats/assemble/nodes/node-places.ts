// Where the rows of a node table lie.
import type { Places } from '../../../engine/spatial/sphere'
import { InputError } from '../../../errors'
import { findIds, IdInterner } from '../../../grid/columns/id-index'
import type { Attribute } from '../../../grid/grid'
import { option, phrase } from '../../../messages'
import { centresOf, type Shapes } from '../../gis/shapes'
import { Flagged, note, rowIn } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import { convertColumn } from '../../table/columns'
import { asText } from '../merge'
import type { InputTable } from '../roles/roles'
import type { Fields } from '../rows/fields'
import { readFields } from '../rows/read-fields'
import { surveyPoints, toPlaces } from './places'

type Points = [Float64Array, Float64Array]

export interface NodePlaces {
  places?: Places
  /** The rows whose place cannot be right. */
  misplaced: Flagged
  areas: { row: number; rings: Places[] }[]
  /** The x and y of a graph file, where they are no places. */
  drawing: Attribute[]
}

/** The points of a table of coordinates, for the rows that refer to them. */
async function referredPoints(
  { table, title }: NonNullable<InputTable['placesFrom']>,
  { attributes }: Fields,
  context: ReadContext,
): Promise<Points | undefined> {
  const keys = attributes.find(({ name }) => name === title)?.values
  const { ids, points } = await readFields({ ...table, holds: 'nodes' }, context)
  if (!keys || !ids || !points) return undefined
  const index = new IdInterner()
  index.internInPlace(ids)
  const rowOf = new Int32Array(index.count)
  for (let row = 0; row < ids.keys.length; row++) rowOf[ids.keys[row]] = row
  const found = findIds(index, convertColumn(asText(keys), 'id', 'point'))
  return points.map((values) => Float64Array.from(found, (point) => values[rowOf[point]] ?? NaN)) as Points
}

function pointsOf(
  { sheet, roles }: InputTable,
  { file, points, shapes }: Fields,
  { options }: ReadContext,
): Points | undefined {
  if ((roles.lon === undefined) !== (roles.lat === undefined) && !shapes && !sheet.holds) {
    const missing = roles.lon === undefined ? 'lon' : 'lat'
    throw new InputError(
      `There is a column “${sheet.header[roles.lon ?? roles.lat ?? 0]}”, but no “${missing}” column to go with it.`,
      phrase`Add it, or name it with ${option('columns', `${missing}=COLUMN`)}.`,
      { file },
    )
  }
  const areColumnsAsked = options.columns?.some((text) => /\b(lon|lat)=/.test(text))
  return shapes && !(points && areColumnsAsked) ? centresOf(shapes) : points
}

/** In a graph file, x and y often only lay out a drawing. They do if they are no degrees, or all lie within ±1. */
function isDrawing({ sheet, roles }: InputTable, points: Points): boolean {
  if (sheet.holds === undefined || !/^x$/i.test(sheet.header[roles.lon ?? 0])) return false
  if (surveyPoints(...points).off > 0) return true
  return !points.some((values) => values.some((value) => Math.abs(value) > 1))
}

/** Tools write 0, 0 for a place that is not known, unless the grid really lies around that point. */
function dropNullIsland({ lon, lat }: Places, misplaced: Flagged): void {
  if (!lon.includes(0)) return
  const hasNodeNearby = lon.some((x, row) => (x !== 0 || lat[row] !== 0) && Math.hypot(x, lat[row]) < 15)
  if (hasNodeNearby) return
  for (let row = 0; row < lon.length; row++)
    if (lon[row] === 0 && lat[row] === 0) {
      lon[row] = NaN
      lat[row] = NaN
      misplaced.add(row)
    }
}

/** The closed rings of each row that has any, in degrees. */
async function areasOf(fields: Fields, shapes: Shapes, context: ReadContext): Promise<NodePlaces['areas']> {
  const { rows, parts, x, y } = shapes
  const isOnlyPoints = x.length === parts.length - 1
  if (isOnlyPoints) return []
  // The centres have been through the same conversion, which has already given any warning.
  const quiet = { ...context, report: () => {} }
  const { lon, lat } = await toPlaces([x, y], fields.crs, quiet, () => ({ file: fields.file }))
  const areas: NodePlaces['areas'] = []
  for (let row = 0; row < fields.count; row++) {
    const rings: Places[] = []
    for (let part = rows[row]; part < rows[row + 1]; part++) {
      const start = parts[part]
      const end = parts[part + 1]
      if (end - start > 3 && x[start] === x[end - 1] && y[start] === y[end - 1])
        rings.push({ lon: lon.subarray(start, end), lat: lat.subarray(start, end) })
    }
    if (rings.length > 0) areas.push({ row, rings })
  }
  return areas
}

export async function readNodePlaces(
  table: InputTable,
  fields: Fields,
  context: ReadContext,
): Promise<NodePlaces> {
  const { file, shapes, crs } = fields
  const misplaced = new Flagged()
  const points = table.placesFrom
    ? await referredPoints(table.placesFrom, fields, context)
    : pointsOf(table, fields, context)
  if (!points) return { misplaced, areas: [], drawing: [] }
  if (!context.options.crs && isDrawing(table, points)) {
    context.report(
      note(
        'drawing-coordinates',
        { file },
        phrase`x and y are not degrees, and are kept as attributes. If they are projected places, name their system with ${option('crs')}.`,
      ),
    )
    return { misplaced, areas: [], drawing: points.map((values, axis) => ({ name: 'xy'[axis], values })) }
  }
  const places = await toPlaces(points, crs, context, (row) => rowIn(fields, row))
  for (const row of places.misplaced) misplaced.add(row)
  dropNullIsland(places, misplaced)
  const areas = shapes && points !== fields.points ? await areasOf(fields, shapes, context) : []
  return { places, misplaced, areas, drawing: [] }
}
