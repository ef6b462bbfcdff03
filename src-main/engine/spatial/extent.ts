import { distanceKm, RADIANS, type Places } from './sphere'

/** The greatest distance between two of these nodes, found by going to the farthest until it no longer grows. */
export function greatestExtentKm(places: Places, nodes: Int32Array): number {
  let from = nodes[0]
  let extent = 0
  for (;;) {
    let farthest = from
    let reach = 0
    for (let i = 0; i < nodes.length; i++) {
      const km = distanceKm(places, from, nodes[i])
      if (km > reach) {
        farthest = nodes[i]
        reach = km
      }
    }
    if (reach <= extent * (1 + 1e-9)) return extent
    from = farthest
    extent = reach
  }
}

/** The place above the mean of points on the unit sphere, given their sum. */
export function placeOfSum([x, y, z]: ArrayLike<number> & Iterable<number>): { lon: number; lat: number } {
  return { lon: Math.atan2(y, x) / RADIANS, lat: Math.atan2(z, Math.hypot(x, y)) / RADIANS }
}
