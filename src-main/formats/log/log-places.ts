import type { Places } from '../../engine/spatial/sphere'
import type { TextColumn } from '../../grid/columns/text-column'
import { toPlaces } from '../assemble/nodes/places'
import { centresOf, type Shapes } from '../gis/shapes'
import { parseWkt } from '../gis/wkt'
import { Flagged } from '../import/findings'
import type { NumberColumn } from '../table/columns'
import type { LogTable } from './log-table'

interface PlaceColumns {
  lon?: NumberColumn
  lat?: NumberColumn
  geometry?: TextColumn
}

/** The rows' coordinates as the file has them. An area or a line counts at its centre. */
function pointsOf(
  table: LogTable,
  { lon, lat, geometry }: PlaceColumns,
): { points?: [Float64Array, Float64Array]; crs?: string } {
  if (lon && lat) return { points: [lon.values, lat.values] }
  const { shapes, crs }: { shapes?: Shapes; crs?: string } = geometry
    ? parseWkt(geometry, 'points', (index, fault) => table.refuse(index, fault))
    : table.table.sheet
  return { points: shapes && centresOf(shapes), crs }
}

function warnOfUnreadable(table: LogTable, columns: PlaceColumns): void {
  const axis = columns.lon?.firstUnreadable ? 'lon' : 'lat'
  const { firstUnreadable: first, unreadable = 0 } = columns[axis] ?? {}
  if (!first) return
  const rows = new Flagged()
  rows.add(first.index)
  rows.count = unreadable
  const text = `Kept without a place, since a cell such as “${first.text}” under ${table.titleOf(axis)} is no coordinate: ${table.rowsNamed(rows)}.`
  table.warn('unreadable-numbers', text, rows)
}

/** Undefined if no row has a place. */
export async function readLogPlaces(table: LogTable, columns: PlaceColumns): Promise<Places | undefined> {
  const { points, crs } = pointsOf(table, columns)
  if (!points) return undefined
  warnOfUnreadable(table, columns)
  const [x, y] = points
  // Systems write 0, 0 for a place that they do not know.
  for (let row = x.indexOf(0); row >= 0; row = x.indexOf(0, row + 1)) if (y[row] === 0) x[row] = NaN
  // A row of totals may add up the coordinates too.
  const { isLeftOut } = table
  for (let row = isLeftOut.indexOf(1); row >= 0; row = isLeftOut.indexOf(1, row + 1)) x[row] = NaN
  const { lon, lat, misplaced } = await toPlaces(points, crs, table.context, table.where)
  const off = new Flagged()
  for (const row of misplaced) off.add(row)
  if (off.count > 0)
    table.warn(
      'log-off-earth',
      `Kept without a place, since the coordinates are impossible: ${table.rowsNamed(off)}.`,
      off,
    )
  return lon.every(Number.isNaN) ? undefined : { lon, lat }
}
