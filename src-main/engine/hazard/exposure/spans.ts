import { total, type Range } from '../../arrays'
import { greatCircleKm, type Places } from '../../spatial/sphere'
import { lonNear } from './polygons'

/** Line i runs through the points `routes.offsets[i]..routes.offsets[i + 1]`, or straight if there are none. */
export interface LineGeometry {
  nodes: Places
  from: Int32Array
  to: Int32Array
  routes?: Places & { offsets: Int32Array }
}

/** Calls `visit` for each straight piece of a line, with its length along the great circle. */
function eachPiece(
  { nodes, from, to, routes }: LineGeometry,
  line: number,
  visit: (places: Places, a: number, b: number, km: number) => void,
): void {
  const piece = (places: Places, a: number, b: number): void =>
    visit(places, a, b, greatCircleKm(places.lon[a], places.lat[a], places.lon[b], places.lat[b]))
  if (!routes || routes.offsets[line] === routes.offsets[line + 1]) return piece(nodes, from[line], to[line])
  for (let point = routes.offsets[line] + 1; point < routes.offsets[line + 1]; point++)
    piece(routes, point - 1, point)
}

/** Each line's length in km; NaN for a line without a place. */
export function lineLengths(geometry: LineGeometry): Float64Array {
  const lengths = new Float64Array(geometry.from.length)
  let line = 0
  function add(_places: Places, _a: number, _b: number, km: number): void {
    lengths[line] += km
  }
  for (; line < lengths.length; line++) eachPiece(geometry, line, add)
  return lengths
}

export const spanCount = (lengthKm: number, spanKm: number): number => Math.ceil(lengthKm / spanKm) || 0

/** The middle of every span of these lines, each cut into `counts[line − start]` equal ones. */
export function spanMiddles(
  geometry: LineGeometry,
  lengthKm: Float64Array,
  { start, end }: Range,
  counts: Int32Array,
): Places {
  const size = total(counts)
  const lon = new Float64Array(size)
  const lat = new Float64Array(size)
  let filled = 0
  let left = 0
  let spanKm = 0
  // The distance from the start of the current piece to the middle of the next span.
  let ahead = 0
  function fill(places: Places, a: number, b: number, km: number): void {
    const east = lonNear(places.lon[b] - places.lon[a], 0)
    for (; left > 0 && ahead <= km; ahead += spanKm, left--) {
      lon[filled] = places.lon[a] + (east * ahead) / km
      lat[filled++] = places.lat[a] + ((places.lat[b] - places.lat[a]) * ahead) / km
    }
    ahead -= km
  }
  for (let line = start; line < end; line++) {
    left = counts[line - start]
    if (left === 0) continue
    spanKm = lengthKm[line] / left
    ahead = spanKm / 2
    eachPiece(geometry, line, fill)
  }
  return { lon, lat }
}
