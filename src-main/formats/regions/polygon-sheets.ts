import { extent, indices } from '../../engine/arrays'
import { unwrapRings, type Polygons } from '../../engine/hazard/exposure/polygons'
import { greatCircleKm } from '../../engine/spatial/sphere'
import { InputError } from '../../errors'
import { toPlaces } from '../assemble/nodes/places'
import { ShapeBuilder, type Shapes } from '../gis/shapes'
import { parseWkt } from '../gis/wkt'
import type { ReadContext } from '../import/read-context'
import { findColumn, ROLE_NAMES } from '../table/column-names'
import type { Sheet } from '../table/sheet'

/** The table's shapes, if they may be areas. */
async function shapesOf(sheet: Sheet): Promise<{ shapes?: Shapes; crs?: string }> {
  if (sheet.shapes) return sheet.shapes.kind === 'lines' ? {} : sheet
  const column = findColumn(sheet.header, ROLE_NAMES.geometry)
  if (column < 0 || !sheet.sample.some(({ cells }) => /POLYGON/i.test(cells[column]))) return {}
  const { row, columns } = await sheet.read({ text: { column, kind: 'text' } })
  return parseWkt(columns.text, 'points', (index, { cause }) => {
    throw new InputError(cause, 'Correct it.', { file: sheet.name, row: row[index] || undefined })
  })
}

/** Shapes as polygons in degrees, one a row, without the parts of under three points. Undefined if none is left. */
export async function toPolygons(
  { rows, parts, x, y }: Shapes,
  crs: string | undefined,
  file: string | undefined,
  context: ReadContext,
): Promise<Polygons | undefined> {
  const { lon, lat } = await toPlaces([x.slice(), y.slice()], crs, context, () => ({ file }))
  const kept = new ShapeBuilder('points')
  for (let row = 0; row + 1 < rows.length; row++) {
    for (let part = rows[row]; part < rows[row + 1]; part++) {
      if (parts[part + 1] - parts[part] < 3) continue
      for (let point = parts[part]; point < parts[part + 1]; point++)
        if (!Number.isNaN(lon[point])) kept.addPoint(lon[point], lat[point])
      kept.endPart()
    }
    kept.endRow()
  }
  const rings = kept.finish()
  if (rings.x.length === 0) return undefined
  const polygons = { rows: rings.rows, parts: rings.parts, lon: rings.x, lat: rings.y }
  unwrapRings(polygons)
  return polygons
}

/** The first of these tables that holds areas, and its polygons. */
export async function firstPolygons(
  sheets: Sheet[],
  context: ReadContext,
): Promise<{ sheet: Sheet; polygons: Polygons } | undefined> {
  for (const sheet of sheets) {
    const { shapes, crs } = await shapesOf(sheet)
    const polygons = shapes && (await toPolygons(shapes, crs, sheet.name, context))
    if (polygons) return { sheet, polygons }
  }
  return undefined
}

/** West, south, east and north. A row without a shape has an empty box. */
export function boxOfPolygon(
  { rows, parts, lon, lat }: Polygons,
  row: number,
): [number, number, number, number] {
  const [first, last] = [parts[rows[row]], parts[rows[row + 1]]]
  const [west, east] = extent(lon.subarray(first, last))
  const [south, north] = extent(lat.subarray(first, last))
  return [west, south, east, north]
}

/** No substation is this wide, in km. */
const LEAST_REGION_KM = 2

/** Whether most of a table's shapes are areas too large to be substations. */
export async function holdsRegions(sheet: Sheet, context: ReadContext): Promise<boolean> {
  const { polygons } = (await firstPolygons([sheet], { ...context, report: () => {} })) ?? {}
  if (!polygons) return false
  const rows = indices(polygons.rows.length - 1)
  const large = rows.filter((row) => greatCircleKm(...boxOfPolygon(polygons, row)) > LEAST_REGION_KM)
  return large.length > rows.length / 2
}
