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
  let [given, off, offIfSwapped, firstOff] = [0, 0, 0, -1]
  for (let point = 0; point < x.length; point++) {
    if (Number.isNaN(x[point] + y[point])) continue
    given++
    if (!isOnEarth(x[point], y[point]) && off++ === 0) firstOff = point
    if (!isOnEarth(y[point], x[point])) offIfSwapped++
  }
  return { given, off, offIfSwapped, firstOff }
}

const inDegrees = (crs?: string): boolean => !crs || /^EPSG:4326$|CRS84$/i.test(crs)

/** A table in degrees may stand beside one in metres, so it takes the user's system only if that is in degrees too. */
async function systemOfDegrees(stated?: string, asked?: string): Promise<string | undefined> {
  if (!asked || inDegrees(asked)) return stated
  const { isGeographic, lacksShift } = await import('../../gis/projection')
  return isGeographic(asked) && (!stated || lacksShift(stated)) ? asked : stated
}

/**
 * Coordinates as degrees, projected from the file's own system or else from `--crs`. A few points off the Earth
 * become NaN and are listed in `lost`; many of them mean that the whole table is misread, which is an error.
 */
export async function toPlaces(
  [x, y]: [Float64Array, Float64Array],
  stated: string | undefined,
  { options, report }: ReadContext,
  where: (point: number) => Location,
): Promise<Places & { lost: number[] }> {
  if (inDegrees(stated) && inDegrees(options.crs) && needNoChange(x, y))
    return { lon: toShared(x), lat: toShared(y), lost: [] }
  const { given, off, offIfSwapped, firstOff } = surveyPoints(x, y)
  const crs = off > 0 ? (options.crs ?? stated) : await systemOfDegrees(stated, options.crs)
  if (crs && !inDegrees(crs)) {
    const { lacksShift, projectInPlace } = await import('../../gis/projection')
    const { file } = where(0)
    projectInPlace(crs, (x = x.slice()), (y = y.slice()), file)
    if (lacksShift(crs))
      report(
        warning(
          'unknown-datum',
          { file },
          phrase`No shift from its datum to WGS 84 is known, so its places may be hundreds of metres off. Give ${option('crs')} a PROJ string with +towgs84.`,
        ),
      )
  } else if (off > 0 && off >= given / 5) {
    const point = `(${x[firstOff]}, ${y[firstOff]})`
    if (offIfSwapped <= off / 10)
      throw new InputError(
        `The latitude ${y[firstOff]} is impossible: latitude and longitude seem to be swapped.`,
        phrase`Swap the two columns, or name them with ${option('columns', 'lon=COLUMN,lat=COLUMN')}.`,
        where(firstOff),
      )
    if (off > given / 2)
      throw new InputError(
        `The coordinates ${point} are not degrees; they look like projected metres.`,
        phrase`Name their system with ${option('crs')}, such as ${option('crs', 'EPSG:32636')} for UTM zone 36N.`,
        where(firstOff),
      )
  }
  const [lon, lat] = [toShared(x), toShared(y)]
  const lost: number[] = []
  for (let point = 0; point < lon.length; point++) {
    if (isOnEarth(lon[point], lat[point])) {
      if (Math.abs(lon[point]) > 180) lon[point] -= 360 * Math.sign(lon[point])
      continue
    }
    if (!Number.isNaN(lon[point] + lat[point])) lost.push(point)
    lon[point] = lat[point] = NaN
  }
  return { lon, lat, lost }
}
