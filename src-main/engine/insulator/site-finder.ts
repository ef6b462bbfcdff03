import Flatbush from 'flatbush'
import { EARTH_RADIUS_KM, RADIANS, type Places } from '../spatial/sphere'

const KM_PER_DEGREE = EARTH_RADIUS_KM * RADIANS
/** A place this close to a node is taken to be in it, though the lines that leave it may pass closer. */
const AT_NODE_KM = 0.3

/** The nodes and lines that a reading can belong to. Site v is node v, and the lines follow the nodes. */
export interface SiteMap {
  nodes: Places
  from: Int32Array
  to: Int32Array
  routes?: Places & { offsets: Int32Array }
}

/** A line's drawn route, or else its two ends, as [lon, lat]. */
export function courseOf({ nodes, from, to, routes }: SiteMap, line: number): number[][] {
  const points = []
  if (routes)
    for (let at = routes.offsets[line]; at < routes.offsets[line + 1]; at++)
      points.push([routes.lon[at], routes.lat[at]])
  return points.length > 1 ? points : [from[line], to[line]].map((node) => [nodes.lon[node], nodes.lat[node]])
}

/** Degrees east of the origin, from −180 to 180. */
const eastOf = (lon: number, origin: number): number => lon - origin - 360 * Math.round((lon - origin) / 360)

/** Finds the site nearest to a place, or −1 if none is within `maxKm`. */
export function siteFinder(map: SiteMap, maxKm: number): (lon: number, lat: number) => number {
  const nodeCount = map.nodes.lon.length
  const sites: number[] = []
  const spans: number[] = []
  function add(site: number, [lon1, lat1]: number[], [lon2, lat2]: number[]): void {
    if (Number.isNaN(lon1 + lon2)) return
    sites.push(site)
    spans.push(lon1, lat1, lon1 + eastOf(lon2, lon1), lat2)
  }
  map.nodes.lon.forEach((lon, node) => add(node, [lon, map.nodes.lat[node]], [lon, map.nodes.lat[node]]))
  for (let line = 0; line < map.from.length; line++) {
    const course = courseOf(map, line)
    for (let at = 1; at < course.length; at++) add(nodeCount + line, course[at - 1], course[at])
  }
  if (sites.length === 0) return () => -1
  const index = new Flatbush(sites.length)
  for (let at = 0; at < spans.length; at += 4) {
    const [lon1, lat1, lon2, lat2] = spans.slice(at, at + 4)
    index.add(Math.min(lon1, lon2), Math.min(lat1, lat2), Math.max(lon1, lon2), Math.max(lat1, lat2))
  }
  index.finish()

  /** The distance to a span, on a flat map centred on the place. `squeeze` is the cosine of its latitude. */
  function kmToSpan(span: number, lon: number, lat: number, squeeze: number): number {
    const x1 = (spans[4 * span] - lon) * squeeze
    const y1 = spans[4 * span + 1] - lat
    const dx = (spans[4 * span + 2] - lon) * squeeze - x1
    const dy = spans[4 * span + 3] - lat - y1
    const along = Math.max(0, Math.min(1, -(x1 * dx + y1 * dy) / (dx * dx + dy * dy) || 0))
    return KM_PER_DEGREE * Math.sqrt((x1 + along * dx) ** 2 + (y1 + along * dy) ** 2)
  }

  return (lon, lat) => {
    const squeeze = Math.cos(lat * RADIANS)
    const north = maxKm / KM_PER_DEGREE
    const east = north / squeeze
    let best = -1
    let least = Infinity
    // The place is also tried a full turn to the west and to the east, for spans across the antimeridian.
    for (let x = eastOf(lon, 0) - 360; x < 540; x += 360)
      for (const span of index.search(x - east, lat - north, x + east, lat + north)) {
        const km = kmToSpan(span, x, lat, squeeze)
        const site = sites[span]
        const score = site < nodeCount ? km - AT_NODE_KM : km
        const isBetter = score < least || (score === least && site < best)
        if (km <= maxKm && isBetter) {
          best = site
          least = score
        }
      }
    return best
  }
}
