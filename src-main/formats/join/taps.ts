// T-junctions: where an end reaches the middle of another line, and how that line is cut.
import { sharedArray } from '../../engine/arrays'
import { sharedStart } from '../../grid/columns/text-builder'
import type { Lines, Routes } from '../../grid/grid'
import { isDrawn, type LineEnds } from './line-ends'
import { metresBetween, spotAlong } from './place-index'

/** `along` is a position among the routes' points, as `PlaceIndex.alongRoute` gives it. */
export interface Tap {
  line: number
  along: number
  spot: number
}

type DrawnLines = Pick<Lines, 'count' | 'from' | 'to' | 'voltageKv'> & { routes: Routes }

/** A voltage that is not known agrees with any other. */
export const voltagesAgree = (one = NaN, other = NaN): boolean =>
  !(one > 0 && other > 0) || Math.abs(one - other) < 1e-6 * one

/** Makes a test of whether a spot has an end that no column names, on a line whose voltage agrees with `kv`. */
function looseEndTest(
  { from, to, voltageKv }: DrawnLines,
  ends: LineEnds,
): (spot: number, kv?: number) => boolean {
  // Each spot's loose ends are a linked list.
  const first = new Int32Array(ends.spots.lon.length).fill(-1)
  const next = new Int32Array(ends.spotOf.length)
  ends.spotOf.forEach((spot, end) => {
    if (spot < 0 || (end % 2 ? to : from)[end >> 1] >= 0) return
    next[end] = first[spot]
    first[spot] = end
  })
  return (spot, kv) => {
    for (let end = first[spot]; end >= 0; end = next[end])
      if (voltagesAgree(voltageKv?.[end >> 1], kv)) return true
    return false
  }
}

/** For each line from `firstLine` on, the nearest approach of each other node's ends, in order along it. */
function tapsByLine(lines: DrawnLines, ends: LineEnds, metres: number, firstLine: number): Tap[][] {
  const { routes, from, to, voltageKv } = lines
  const hasLooseEnd = looseEndTest(lines, ends)
  const nearest = new Map<number, Tap & { gap: number }>()
  const all: Tap[][] = []
  let line = firstLine
  const mayTap = (spot: number): boolean => {
    const start = ends.spotOf[2 * line]
    const finish = ends.spotOf[2 * line + 1]
    if (spot === start || spot === finish) return false
    const group = ends.groupOf(spot)
    if (group === ends.groupOf(start) || group === ends.groupOf(finish)) return false
    const node = ends.nodeAt(spot)
    const isOwn = node >= 0 && [from[line], to[line], ends.nodeAt(start), ends.nodeAt(finish)].includes(node)
    return !isOwn && hasLooseEnd(spot, voltageKv?.[line])
  }
  const keepIfNearest = (spot: number, gap: number, along: number): void => {
    // One tap is kept for each node, or for each group of spots that has no node yet.
    const key = ends.nodeAt(spot) >= 0 ? -1 - ends.nodeAt(spot) : ends.groupOf(spot)
    if (gap < (nearest.get(key)?.gap ?? Infinity)) nearest.set(key, { line, along, spot, gap })
  }
  for (; line < lines.count; line++) {
    if (!isDrawn(routes, line)) continue
    ends.index.alongRoute(
      routes,
      routes.offsets[line],
      routes.offsets[line + 1] - 1,
      metres,
      mayTap,
      keepIfNearest,
    )
    if (nearest.size === 0) continue
    all.push([...nearest.values()].sort((a, b) => a.along - b.along || a.spot - b.spot))
    nearest.clear()
  }
  return all
}

/**
 * Where the lines from `firstLine` on are to be cut, in order. A cut makes two new ends, so one within `metres` of
 * the line's own end or of the cut before it joins that node instead.
 */
export function findTaps(lines: DrawnLines, ends: LineEnds, metres: number, firstLine: number): Tap[] {
  const { routes, from, to } = lines
  const isClose = (one: number, other: number): boolean =>
    metresBetween(...spotAlong(routes, one), ...spotAlong(routes, other)) <= metres
  const mergeWithEnd = ({ line, along, spot }: Tap, side: number): boolean => {
    if (!isClose(along, routes.offsets[line + side] - side)) return false
    const named = (side ? to : from)[line]
    return ends.merge(spot, ends.spotOf[2 * line + side], named >= 0 ? named : undefined)
  }
  /** Merges the tap with the one before it or else with an end of its line, and says whether that could be done. */
  const mergeWithNeighbour = (tap: Tap, before: Tap | undefined): boolean => {
    if (before && isClose(tap.along, before.along) && ends.merge(tap.spot, before.spot)) return true
    return mergeWithEnd(tap, 0) || mergeWithEnd(tap, 1)
  }
  const cuts: Tap[] = []
  for (const taps of tapsByLine(lines, ends, metres, firstLine))
    for (const [at, tap] of taps.entries()) {
      const isMerged = mergeWithNeighbour(tap, taps[at - 1])
      if (!isMerged) cuts.push(tap)
    }
  return cuts
}

/** The routes with each line in one more part than it has taps. */
export function cutRoutes(routes: Routes, taps: Tap[]): Routes {
  const count = routes.offsets.length - 1
  const offsets = sharedArray(Int32Array, count + taps.length + 1)
  const lon = new Float64Array(routes.lon.length + 3 * taps.length)
  const lat = new Float64Array(lon.length)
  let points = 0
  let parts = 0
  let next = 0
  const add = (x: number, y: number): void => {
    lon[points] = x
    lat[points++] = y
  }
  for (let line = 0; line < count; line++) {
    let point = routes.offsets[line]
    for (; taps[next]?.line === line; next++) {
      const { along } = taps[next]
      for (; point < along; point++) add(routes.lon[point], routes.lat[point])
      if (point === along) point++
      const spot = spotAlong(routes, along)
      add(...spot)
      offsets[++parts] = points
      add(...spot)
    }
    for (; point < routes.offsets[line + 1]; point++) add(routes.lon[point], routes.lat[point])
    offsets[++parts] = points
  }
  return { offsets, lon: sharedStart(lon, points), lat: sharedStart(lat, points) }
}
