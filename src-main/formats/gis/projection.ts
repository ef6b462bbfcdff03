import proj4 from 'proj4'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import { fileSource, readBytes } from '../bytes/source'
import { datumKey, loadCoordinateSystems } from './coordinate-systems'

/** Ellipsoids of the datums that lie within a metre or two of WGS 84. */
const GEOCENTRIC = /WGS[ _]?(19)?84|GRS[ _]?(19)?80|CGCS2000|6378137|^EPSG:/i

/** Adds the datum's shift to WGS 84, since a .prj file names its datum and mostly leaves out the shift. */
function withShift(wkt: string): string {
  const datum = /\bDATUM\["([^"]+)",\s*(?:SPHEROID|ELLIPSOID)\[(?:[^[\]]|\[[^[\]]*\])*\]/i.exec(wkt)
  if (!datum || /TOWGS84|BOUNDCRS/i.test(wkt) || /WGS[ _]?(19)?84/i.test(datum[1])) return wkt
  const { shifts } = loadCoordinateSystems()
  const key = datumKey(datum[1])
  // Under a name that proj4 does not know, it keeps the file's own ellipsoid and this shift.
  const named = datum[0].replace(datum[1], 'shifted')
  return Object.hasOwn(shifts, key) ? wkt.replace(datum[0], () => `${named},TOWGS84[${shifts[key]}]`) : wkt
}

/** What proj4 needs for an EPSG code, a PROJ string, well-known text or the path of a .prj file. */
export function definitionOf(crs: string): string | undefined {
  const text = /\.prj$/i.test(crs) ? readBytes(fileSource(crs), 0, 2 ** 16).toString() : crs
  if (/CRS84$/i.test(text)) return 'EPSG:4326'
  const code =
    /^(?:.{0,40}EPSG\W+(?:[\d.]+[:/])?)?(\d+)$/i.exec(text.trim())?.[1] ??
    /^(?:PROJ|GEOG|GEOD)CRS\[.*ID\["EPSG",\s*(\d+)\]\s*\]$/s.exec(text.trim())?.[1]
  if (!code) return withShift(text)
  // proj4 knows these codes itself, which saves loading our list.
  if (/^(4326|3857|32[67](0[1-9]|[1-5]\d|60))$/.test(code)) return `EPSG:${code}`
  return loadCoordinateSystems().definitions[Number(code)]
}

export const isGeographic = (crs: string): boolean =>
  /\+proj=longlat|^\s*GEOGC|^EPSG:4326$/.test(definitionOf(crs) ?? '')

/** Whether the system has a local datum, and no known way from it to WGS 84. */
export function lacksShift(crs: string): boolean {
  const definition = definitionOf(crs) ?? ''
  const hasEarth = /\+(ellps|a|R|datum)=|SPHEROID|ELLIPSOID/i.test(definition)
  const isShifted = /towgs84|\+datum=(?!NAD27)|\+nadgrids=@null/i.test(definition)
  return hasEarth && !isShifted && !GEOCENTRIC.test(definition)
}

/** Turns coordinates of this system into degrees. A point that has no inverse becomes infinite. */
export function projectInPlace(crs: string, x: Float64Array, y: Float64Array, file?: string): void {
  const definition = definitionOf(crs)
  let converter
  try {
    converter = proj4(definition ?? '?', 'EPSG:4326')
  } catch {
    throw new InputError(
      `The coordinate system “${crs.slice(0, 60)}” is not one that Gridscope knows.`,
      phrase`Give ${option('crs')} its PROJ string or its .prj file.`,
      { file },
    )
  }
  // South Africa's systems count westwards and southwards.
  const isTurned = /\+axis=ws/.test(definition ?? '')
  let given = 0
  let failed = 0
  for (let point = 0; point < x.length; point++) {
    if (Number.isNaN(x[point] + y[point])) continue
    given++
    let place = [Infinity, Infinity]
    try {
      place = converter.forward([x[point], y[point]], isTurned)
    } catch {
      // Counted below.
    }
    const isPlace = Math.abs(place[0]) <= 360 && Math.abs(place[1]) <= 90
    if (!isPlace) failed++
    x[point] = isPlace ? place[0] : Infinity
    y[point] = isPlace ? place[1] : Infinity
  }
  if (failed > given / 2)
    throw new InputError(
      `The coordinates do not fit the system “${crs.slice(0, 60)}”.`,
      phrase`Name the right one with ${option('crs')}.`,
      { file },
    )
}
