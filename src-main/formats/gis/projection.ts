import proj4 from 'proj4'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import { fileSource, readBytes } from '../source'

const GRS80 = '+ellps=GRS80 +towgs84=0,0,0'
const BESSEL_DE = '+ellps=bessel +towgs84=598.1,73.7,418.2,0.202,0.045,-2.455,6.7'
const DEIR_EZ_ZOR = '+a=6378249.2 +b=6356515 +towgs84=-190.421,8.532,238.69'
const tmerc = (lat: number, lon: number, k: number, x: number, y: number, datum = GRS80): string =>
  `+proj=tmerc +lat_0=${lat} +lon_0=${lon} +k=${k} +x_0=${x} +y_0=${y} ${datum}`
const conic = (kind: string, [lat, lon, lat1, lat2, x, y]: number[]): string =>
  `+proj=${kind} +lat_0=${lat} +lon_0=${lon} +lat_1=${lat1} +lat_2=${lat2} +x_0=${x} +y_0=${y} ${GRS80}`

/** Parameters from the EPSG Geodetic Parameter Dataset (IOGP). */
const SYSTEMS: Record<number, string> = {
  ...Object.fromEntries(
    [4326, 4258, 4269, 4283, 4167, 4171, 4674, 7844].map((code) => [code, `+proj=longlat ${GRS80}`]),
  ),
  ...Object.fromEntries(
    [2, 3, 4, 5].map((zone) => [31464 + zone, tmerc(0, 3 * zone, 1, zone * 1e6 + 5e5, 0, BESSEL_DE)]),
  ),
  2056: '+proj=somerc +lat_0=46.9524055555556 +lon_0=7.43958333333333 +k_0=1 +x_0=2600000 +y_0=1200000 +ellps=bessel +towgs84=674.374,15.056,405.346',
  2100: tmerc(0, 24, 0.9996, 5e5, 0, '+ellps=GRS80 +towgs84=-199.87,74.79,246.62'),
  2154: conic('lcc', [46.5, 3, 49, 44, 7e5, 66e5]),
  2157: tmerc(53.5, -8, 0.99982, 6e5, 75e4),
  2180: tmerc(0, 19, 0.9993, 5e5, -53e5),
  2193: tmerc(0, 173, 0.9996, 16e5, 1e7),
  3006: tmerc(0, 15, 0.9996, 5e5, 0),
  3034: conic('lcc', [52, 10, 35, 65, 4e6, 28e5]),
  3035: `+proj=laea +lat_0=52 +lon_0=10 +x_0=4321000 +y_0=3210000 ${GRS80}`,
  3067: tmerc(0, 27, 0.9996, 5e5, 0),
  3395: '+proj=merc +datum=WGS84',
  3577: conic('aea', [0, 132, -18, -36, 0, 0]),
  3857: 'EPSG:3857',
  3978: conic('lcc', [49, -95, 49, 77, 0, 0]),
  5070: conic('aea', [23, -96, 29.5, 45.5, 0, 0]),
  22780: `+proj=sterea +lat_0=34.2 +lon_0=39.15 +k=0.9995341 +x_0=0 +y_0=0 ${DEIR_EZ_ZOR}`,
  27700: tmerc(
    49,
    -2,
    0.9996012717,
    4e5,
    -1e5,
    '+ellps=airy +towgs84=446.448,-125.157,542.06,0.15,0.247,0.842,-20.489',
  ),
  28992:
    '+proj=sterea +lat_0=52.1561605555556 +lon_0=5.38763888888889 +k=0.9999079 +x_0=155000 +y_0=463000 +ellps=bessel +towgs84=565.4171,50.3319,465.5524,-0.398957,0.343988,-1.8774,4.0725',
}

/** Runs of UTM zones: the code of zone 0, the first and last zone, and the datum. */
const UTM: [number, number, number, string][] = [
  [32600, 1, 60, '+datum=WGS84'],
  [32700, 1, 60, '+south +datum=WGS84'],
  [25800, 28, 38, GRS80],
  [26900, 1, 23, GRS80],
  [23000, 28, 38, '+ellps=intl +towgs84=-87,-98,-121'],
  [28300, 48, 58, `+south ${GRS80}`],
  [7800, 46, 59, `+south ${GRS80}`],
  [31960, 17, 25, `+south ${GRS80}`],
]

function definitionOf(crs: string): string | undefined {
  if (/\.prj$/i.test(crs)) return readBytes(fileSource(crs), 0, 2 ** 16).toString()
  const code = Number(/^(?:.{0,40}EPSG\W+(?:[\d.]+[:/])?)?(\d+)$/i.exec(crs.trim())?.[1])
  if (!code) return crs
  const run = UTM.find(([zero, first, last]) => code >= zero + first && code <= zero + last)
  return run ? `+proj=utm +zone=${code - run[0]} ${run[3]}` : SYSTEMS[code]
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
  let [given, failed] = [0, 0]
  for (let point = 0; point < x.length; point++) {
    if (Number.isNaN(x[point] + y[point])) continue
    given++
    let place = [Infinity, Infinity]
    try {
      place = converter.forward([x[point], y[point]])
    } catch {
      // Counted below.
    }
    const isPlace = Math.abs(place[0]) <= 360 && Math.abs(place[1]) <= 90
    if (!isPlace) failed++
    ;[x[point], y[point]] = isPlace ? place : [Infinity, Infinity]
  }
  if (failed > given / 2)
    throw new InputError(
      `The coordinates do not fit the system “${crs.slice(0, 60)}”.`,
      phrase`Name the right one with ${option('crs')}.`,
      { file },
    )
}
