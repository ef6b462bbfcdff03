import { toShared } from '../../../engine/arrays'
import type { Places } from '../../../engine/spatial/sphere'
import { InputError, type Location } from '../../../errors'
import { option, phrase } from '../../../messages'
import { warning } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'

const isOnEarth = (lon: number, lat: number): boolean => lon >= -360 && lon <= 360 && lat >= -90 && lat <= 90

function needNoChange(lon: Float64Array, lat: Float64Array): boolean {
  for (let point = 0; point < lon.length; point++)
    if (!(Math.abs(lon[point]) <= 180 && Math.abs(lat[point]) <= 90)) return false
  return true
}

/** Counts the points that are given, those off the Earth, and those that would be if x and y changed places. */
export function surveyPoints(
  x: Float64Array,
  y: Float64Array,
): { given: number; off: number; offIfSwapped: number; firstOff: number } {
  let given = 0
  let off = 0
  let offIfSwapped = 0
  let firstOff = -1
  for (let point = 0; point < x.length; point++) {
    if (Number.isNaN(x[point] + y[point])) continue
    given++
    if (!isOnEarth(x[point], y[point])) {
      if (off === 0) firstOff = point
      off++
    }
    if (!isOnEarth(y[point], x[point])) offIfSwapped++
  }
  return { given, off, offIfSwapped, firstOff }
}

const isWgs84 = (crs?: string): boolean => !crs || /^EPSG:4326$|CRS84$/i.test(crs)

/** A table in degrees may stand beside one in metres, so it takes the user's system only if that is in degrees too. */
async function systemOfDegrees(stated?: string, asked?: string): Promise<string | undefined> {
  if (!asked || isWgs84(asked)) return stated
  const { isGeographic, lacksShift } = await import('../../gis/projection')
  return isGeographic(asked) && (!stated || lacksShift(stated)) ? asked : stated
}

type Points = [x: Float64Array, y: Float64Array]

/** A copy of the points, converted from this system to degrees. */
async function projectPoints(
  points: Points,
  crs: string,
  file: string | undefined,
  { report }: ReadContext,
): Promise<Points> {
  const { lacksShift, projectInPlace } = await import('../../gis/projection')
  const [x, y] = points.map((values) => values.slice())
  projectInPlace(crs, x, y, file)
  if (lacksShift(crs)) {
    const text = phrase`No shift from its datum to WGS 84 is known, so its places may be hundreds of metres off. Give ${option('crs')} a PROJ string with +towgs84.`
    report(warning('unknown-datum', { file }, text))
  }
  return [x, y]
}

/** Throws if so many points are off the Earth that the columns must be swapped, or be in metres. */
function refuseIfMisread(
  [x, y]: Points,
  { given, off, offIfSwapped, firstOff }: ReturnType<typeof surveyPoints>,
  where: (point: number) => Location,
): void {
  if (off === 0 || off < given / 5) return
  if (offIfSwapped <= off / 10)
    throw new InputError(
      `The latitude ${y[firstOff]} is impossible: latitude and longitude seem to be swapped.`,
      phrase`Swap the two columns, or name them with ${option('columns', 'lon=COLUMN,lat=COLUMN')}.`,
      where(firstOff),
    )
  if (off > given / 2)
    throw new InputError(
      `The coordinates (${x[firstOff]}, ${y[firstOff]}) are not degrees; they look like projected metres.`,
      phrase`Name their system with ${option('crs')}, such as ${option('crs', 'EPSG:32636')} for UTM zone 36N.`,
      where(firstOff),
    )
}

/** Brings longitudes within ±180°, and makes NaN of each point that is off the Earth or lacks a coordinate. */
function normalisePlaces([x, y]: Points): Places & { misplaced: number[] } {
  const lon = toShared(x)
  const lat = toShared(y)
  const misplaced: number[] = []
  for (let point = 0; point < lon.length; point++) {
    if (isOnEarth(lon[point], lat[point])) {
      if (Math.abs(lon[point]) > 180) lon[point] -= 360 * Math.sign(lon[point])
      continue
    }
    if (!Number.isNaN(lon[point] + lat[point])) misplaced.push(point)
    lon[point] = NaN
    lat[point] = NaN
  }
  return { lon, lat, misplaced }
}

/**
 * Coordinates as degrees, projected from the file's own system or else from `--crs`. A few points off the Earth
 * become NaN and are listed in `misplaced`; many of them mean that the whole table is misread, which is an error.
 */
export async function toPlaces(
  points: Points,
  stated: string | undefined,
  context: ReadContext,
  where: (point: number) => Location,
): Promise<Places & { misplaced: number[] }> {
  const [x, y] = points
  const asked = context.options.crs
  if (isWgs84(stated) && isWgs84(asked) && needNoChange(x, y))
    return { lon: toShared(x), lat: toShared(y), misplaced: [] }
  const survey = surveyPoints(x, y)
  const crs = survey.off > 0 ? (asked ?? stated) : await systemOfDegrees(stated, asked)
  if (crs && !isWgs84(crs)) return normalisePlaces(await projectPoints(points, crs, where(0).file, context))
  refuseIfMisread(points, survey, where)
  return normalisePlaces(points)
}
