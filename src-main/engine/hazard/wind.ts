// Holland's 1980 wind profile. With x = (R / r)^B and c = r Ω sin |latitude|, the wind round the eye is
// V = 0.9 (√(B ΔP x e^−x / ρ + c²) − c), to which the storm's motion adds in the share min(1, R / r).
import { onceFor } from '../once'
import { RADIANS, type Places } from '../spatial/sphere'
import { lonNear } from './polygons'
import { METRES_PER_DEGREE, SURFACE_FACTOR, type Storm } from './track'

export const REACH_M = 300_000
const EYE_M = 1
const EARTH_SPIN = 7.29e-5
/** A group of places is split no further once it has so few of them, or so few steps that may be their worst. */
const FEW_PLACES = 12
const FEW_STEPS = 2
const DEEPEST = 40

class WindField {
  private readonly metresEast: Float64Array
  private readonly spin: Float64Array
  /** The least and the greatest wind that the last `bound` allows. */
  least = 0
  most = 0

  constructor(private readonly storm: Storm) {
    this.metresEast = storm.lat.map((lat) => METRES_PER_DEGREE * Math.cos(lat * RADIANS))
    this.spin = storm.lat.map((lat) => EARTH_SPIN * Math.abs(Math.sin(lat * RADIANS)))
  }

  /** B ΔP x e^−x / ρ, which peaks at the radius R. */
  private gradient(step: number, r: number): number {
    const x = Math.exp(this.storm.shape[step] * Math.log(this.storm.radius[step] / r))
    return this.storm.strength[step] * x * Math.exp(-x)
  }

  private circling(step: number, gradient: number, r: number): number {
    const c = r * this.spin[step]
    return SURFACE_FACTOR * (Math.sqrt(gradient + c * c) - c)
  }

  /** The storm's motion along the circle at this offset from the eye, times the offset's length. */
  private tailwind(step: number, x: number, y: number): number {
    const { east, north, lat } = this.storm
    return (lat[step] < 0 ? -1 : 1) * (north[step] * x - east[step] * y)
  }

  at(step: number, lon: number, lat: number): number {
    const { storm } = this
    const x = lonNear(lon - storm.lon[step], 0) * this.metresEast[step]
    const y = (lat - storm.lat[step]) * METRES_PER_DEGREE
    const r = Math.sqrt(x * x + y * y)
    if (!(r <= REACH_M && r > EYE_M)) return 0
    const v = this.circling(step, this.gradient(step, r), r)
    const share = Math.min(1, storm.radius[step] / r)
    const motion = share * share * (storm.east[step] ** 2 + storm.north[step] ** 2)
    return Math.sqrt(Math.max(0, v * v + motion + (2 * v * share * this.tailwind(step, x, y)) / r))
  }

  /** Interval arithmetic over the box of these half widths round a centre. */
  bound(step: number, lon: number, lat: number, halfLon: number, halfLat: number): void {
    const { storm } = this
    const x = lonNear(lon - storm.lon[step], 0) * this.metresEast[step]
    const y = (lat - storm.lat[step]) * METRES_PER_DEGREE
    const distance = Math.sqrt(x * x + y * y)
    const spread = Math.sqrt((halfLon * this.metresEast[step]) ** 2 + (halfLat * METRES_PER_DEGREE) ** 2)
    const near = Math.max(EYE_M, distance - spread)
    const far = Math.max(EYE_M, distance + spread)
    this.least = this.most = 0
    if (near > REACH_M) return
    const radius = storm.radius[step]
    const atNear = this.gradient(step, near)
    const atFar = this.gradient(step, far)
    const peak = near < radius && radius < far ? storm.strength[step] / Math.E : Math.max(atNear, atFar)
    const vMost = this.circling(step, peak, near)
    const vLeast = this.circling(step, Math.min(atNear, atFar), far)
    const speed = Math.sqrt(storm.east[step] ** 2 + storm.north[step] ** 2)
    const uMost = speed * Math.min(1, radius / near)
    const uLeast = speed * Math.min(1, radius / far)
    const cosine = speed > 0 && distance > 0 ? this.tailwind(step, x, y) / (distance * speed) : 0
    const turn = near > EYE_M ? spread / near : 2
    const cosMost = Math.min(1, cosine + turn)
    const cosLeast = Math.max(-1, cosine - turn)
    const crossMost = 2 * cosMost * (cosMost > 0 ? vMost * uMost : vLeast * uLeast)
    const crossLeast = 2 * cosLeast * (cosLeast > 0 ? vLeast * uLeast : vMost * uMost)
    this.most = Math.sqrt(vMost * vMost + uMost * uMost + crossMost) * (1 + 1e-9)
    if (near > EYE_M && far <= REACH_M)
      this.least = Math.sqrt(Math.max(0, vLeast * vLeast + uLeast * uLeast + crossLeast))
  }
}

const fieldOf = onceFor((storm: Storm) => new WindField(storm))

/**
 * The greatest wind at each place, in m/s. The places are halved again and again, and each half keeps only the steps
 * whose bounds allow that they are its worst, so the answer is that of trying every step.
 */
export function peakWinds(storm: Storm, { lon, lat }: Places): Float64Array {
  const field = fieldOf(storm)
  const peak = new Float64Array(lon.length)
  const order = new Int32Array(lon.length)
  let count = 0
  for (let place = 0; place < lon.length; place++) if (!Number.isNaN(lon[place])) order[count++] = place
  const steps = storm.hour.length
  const kept = new Int32Array((DEEPEST + 2) * steps)
  const most = new Float64Array(steps)
  for (let step = 0; step < steps; step++) kept[step] = step

  /** The places `order[first..end)`, with the steps `kept[from..to)`. */
  function descend(first: number, end: number, from: number, to: number, depth: number): void {
    let west = Infinity
    let east = -Infinity
    let south = Infinity
    let north = -Infinity
    for (let at = first; at < end; at++) {
      const x = lon[order[at]]
      const y = lat[order[at]]
      if (x < west) west = x
      if (x > east) east = x
      if (y < south) south = y
      if (y > north) north = y
    }
    const midLon = (west + east) / 2
    const midLat = (south + north) / 2
    let sure = 0
    for (let at = from; at < to; at++) {
      field.bound(kept[at], midLon, midLat, east - midLon, north - midLat)
      most[at - from] = field.most
      if (field.least > sure) sure = field.least
    }
    let last = to
    for (let at = from; at < to; at++)
      if (most[at - from] > 0 && most[at - from] >= sure) kept[last++] = kept[at]
    if (
      end - first <= FEW_PLACES ||
      last - to <= FEW_STEPS ||
      depth === DEEPEST ||
      (west === east && south === north)
    ) {
      for (let at = first; at < end; at++) {
        const place = order[at]
        for (let k = to; k < last; k++)
          peak[place] = Math.max(peak[place], field.at(kept[k], lon[place], lat[place]))
      }
      return
    }
    const isWide = east - west > north - south
    const middle = partition(order, first, end, isWide ? lon : lat, isWide ? midLon : midLat)
    if (middle > first) descend(first, middle, to, last, depth + 1)
    if (middle < end) descend(middle, end, to, last, depth + 1)
  }
  if (count > 0) descend(0, count, 0, steps, 0)
  return peak
}

/** Moves the items whose key is under the limit to the front, and gives where the others start. */
function partition(order: Int32Array, first: number, end: number, keys: Float64Array, limit: number): number {
  let middle = first
  for (let at = first; at < end; at++) {
    const item = order[at]
    if (keys[item] >= limit) continue
    order[at] = order[middle]
    order[middle++] = item
  }
  return middle
}

/** The step of the greatest wind at a place, or −1 if the storm never reaches it. */
export function peakStep(storm: Storm, lon: number, lat: number): number {
  const field = fieldOf(storm)
  let worst = -1
  for (let step = 0, peak = 0; step < storm.hour.length; step++) {
    const wind = field.at(step, lon, lat)
    if (wind <= peak) continue
    peak = wind
    worst = step
  }
  return worst
}
