// Finds the places near a point or along a drawn route. kdbush builds the tree; it has no search along a segment, and
// a long diagonal's box holds far too many places, so the walk is ours.
import KDBush from 'kdbush'
import { EARTH_RADIUS_KM, greatCircleKm, RADIANS, type Places } from '../../engine/spatial/sphere'

const RADIUS_METRES = 1000 * EARTH_RADIUS_KM
export const METRES_PER_DEGREE = RADIUS_METRES * RADIANS
const LEAF_SIZE = 16
/** Rounding must not part a tap from the line that it was drawn onto. */
const SLACK_METRES = 1e-4

export const metresBetween = (lon1: number, lat1: number, lon2: number, lat2: number): number =>
  1000 * greatCircleKm(lon1, lat1, lon2, lat2)

/** A difference of longitudes, the short way round. */
export const eastward = (degrees: number): number => degrees - 360 * Math.round(degrees / 360)

/** How far a place lies from the great circle through two others, in metres. */
function offGreatCircle(lon: number, lat: number, route: Places, start: number): number {
  const [a, b] = [start, start + 1].map((point) => {
    const east = (route.lon[point] - lon) * RADIANS
    const north = route.lat[point] * RADIANS
    return [Math.cos(north) * Math.cos(east), Math.cos(north) * Math.sin(east), Math.sin(north)]
  })
  const x = a[1] * b[2] - a[2] * b[1]
  const y = a[2] * b[0] - a[0] * b[2]
  const z = a[0] * b[1] - a[1] * b[0]
  const height = x * Math.cos(lat * RADIANS) + z * Math.sin(lat * RADIANS)
  return (RADIUS_METRES * Math.abs(height)) / Math.hypot(x, y, z)
}

export class PlaceIndex {
  private readonly placeAt: Int32Array
  private readonly coordinates: Float64Array
  /** What the latest search found, unchecked. */
  private readonly found: number[] = []
  /** The segment that is being searched, in degrees east and north: its start, its length and the margin around it. */
  private readonly from = new Float64Array(2)
  private readonly step = new Float64Array(2)
  private readonly margin = new Float64Array(2)

  /** Places that are NaN are left out. */
  constructor(private readonly places: Places) {
    const { lon, lat } = places
    const located: number[] = []
    for (let place = 0; place < lon.length; place++) if (!Number.isNaN(lon[place])) located.push(place)
    const tree = new KDBush(located.length, LEAF_SIZE)
    for (const place of located) tree.add(lon[place], lat[place])
    tree.finish()
    this.placeAt = new Int32Array(located.length).map((_, at) => located[tree.ids[at]])
    this.coordinates = tree.coords as Float64Array
  }

  /** Collects the entries `left..right` that lie beside the part `low..high` of the segment. */
  private walk(left: number, right: number, axis: number, low: number, high: number): void {
    const { coordinates, from, step, margin } = this
    const x = from[0] + (step[0] * (low + high)) / 2
    const y = from[1] + (step[1] * (low + high)) / 2
    const width = (Math.abs(step[0]) * (high - low)) / 2 + margin[0]
    const height = (Math.abs(step[1]) * (high - low)) / 2 + margin[1]
    let middle = (left + right) >> 1
    // Most of the way down, the whole part lies on one side.
    while (right - left > LEAF_SIZE) {
      const offset = coordinates[2 * middle + axis] - (axis ? y : x)
      if (Math.abs(offset) <= (axis ? height : width)) break
      if (offset > 0) right = middle - 1
      else left = middle + 1
      axis = 1 - axis
      middle = (left + right) >> 1
    }
    const isLeaf = right - left <= LEAF_SIZE
    const first = isLeaf ? left : middle
    const last = isLeaf ? right : middle
    for (let at = first; at <= last; at++)
      if (Math.abs(coordinates[2 * at] - x) <= width && Math.abs(coordinates[2 * at + 1] - y) <= height)
        this.found.push(this.placeAt[at])
    if (isLeaf) return
    const split = coordinates[2 * middle + axis] - from[axis]
    const pace = step[axis]
    if (pace === 0) {
      if (split + margin[axis] >= 0) this.walk(left, middle - 1, 1 - axis, low, high)
      if (split - margin[axis] <= 0) this.walk(middle + 1, right, 1 - axis, low, high)
      return
    }
    // Where the segment, with its margin, leaves the side that it starts on and reaches the other.
    const leaves = split / pace + margin[axis] / Math.abs(pace)
    const reaches = split / pace - margin[axis] / Math.abs(pace)
    const rises = pace > 0
    if (leaves >= low)
      this.walk(rises ? left : middle + 1, rises ? middle - 1 : right, 1 - axis, low, Math.min(high, leaves))
    if (reaches <= high)
      this.walk(rises ? middle + 1 : left, rises ? right : middle - 1, 1 - axis, Math.max(low, reaches), high)
  }

  /** The places within `metres` of a segment, and some more. The list is reused by the next search. */
  private candidates(lon: number, lat: number, east: number, north: number, metres: number): number[] {
    const { found, from, step, margin } = this
    margin[1] = (metres + SLACK_METRES) / METRES_PER_DEGREE
    const poleward = Math.max(Math.abs(lat), Math.abs(lat + north)) + margin[1]
    margin[0] = poleward < 89.9 ? margin[1] / Math.cos(poleward * RADIANS) : 360
    step[0] = east
    step[1] = north
    from[1] = lat
    found.length = 0
    for (let turn = -360; turn <= 360; turn += 360) {
      from[0] = lon + turn
      if (Math.abs(from[0] + east / 2) - Math.abs(east / 2) - margin[0] <= 180)
        this.walk(0, this.placeAt.length - 1, 0, 0, 1)
    }
    return found
  }

  /** Visits the places within `metres` of a point. `visit` must not search this index. */
  near(lon: number, lat: number, metres: number, visit: (place: number, metres: number) => void): void {
    for (const place of this.candidates(lon, lat, 0, 0, metres)) {
      const x = this.places.lon[place]
      const y = this.places.lat[place]
      const distance = x === lon && y === lat ? 0 : metresBetween(lon, lat, x, y)
      if (distance <= metres + SLACK_METRES) visit(place, distance)
    }
  }

  /**
   * Visits the `wanted` places within `metres` of the route through points `first..last`, once for each segment that
   * they are near. `along` is the segment's first point plus the share of it that lies before the nearest spot.
   * A GIS draws a segment straight in degrees or in a projection, which is close to a great circle; both count.
   */
  alongRoute(
    route: Places,
    first: number,
    last: number,
    metres: number,
    wanted: (place: number) => boolean,
    visit: (place: number, metres: number, along: number) => void,
  ): void {
    for (let start = first; start < last; start++) {
      const lon = route.lon[start]
      const lat = route.lat[start]
      const east = eastward(route.lon[start + 1] - lon)
      const north = route.lat[start + 1] - lat
      const poleward = Math.min(85, Math.abs(lat) + Math.abs(north)) * RADIANS
      // A bound on how far the great circle strays from the segment that is straight in degrees.
      const bow = 0.15 * RADIUS_METRES * (east * east + north * north) * RADIANS ** 2 * Math.tan(poleward)
      for (const place of this.candidates(lon, lat, east, north, metres + bow)) {
        if (!wanted(place)) continue
        const x = this.places.lon[place]
        const y = this.places.lat[place]
        // The nearest spot on the segment, in a plane in which a degree of longitude has its length at this latitude.
        const eastScale = Math.cos(y * RADIANS) ** 2
        const squaredLength = east * east * eastScale + north * north
        const dotProduct = eastward(x - lon) * east * eastScale + (y - lat) * north
        const reach = squaredLength ? dotProduct / squaredLength : 0
        const share = Math.max(0, Math.min(1, reach))
        let distance = metresBetween(x, y, lon + share * east, lat + share * north)
        if (distance > metres && distance <= metres + bow && share > 0 && share < 1)
          distance = Math.min(distance, offGreatCircle(x, y, route, start))
        if (distance <= metres + SLACK_METRES) visit(place, distance, start + share)
      }
    }
  }
}

/** The spot at `along`, as `alongRoute` gives it. */
export function spotAlong({ lon, lat }: Places, along: number): [lon: number, lat: number] {
  const start = Math.floor(along)
  const share = along - start
  if (share === 0) return [lon[start], lat[start]]
  return [
    eastward(lon[start] + share * eastward(lon[start + 1] - lon[start])),
    lat[start] + share * (lat[start + 1] - lat[start]),
  ]
}

/** The length of the route through points `first..last`. */
export function routeMetres({ lon, lat }: Places, first: number, last: number): number {
  let metres = 0
  for (let at = first; at < last; at++) metres += metresBetween(lon[at], lat[at], lon[at + 1], lat[at + 1])
  return metres
}
