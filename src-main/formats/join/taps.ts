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

export const voltagesAgree = (one = NaN, other = NaN): boolean =>
  !(one > 0 && other > 0) || Math.abs(one - other) < 1e-6 * one

/** Whether an end that is still loose, of a line whose voltage may be this one, lies at a spot. */
function looseEndTest(
  { from, to, voltageKv }: DrawnLines,
  ends: LineEnds,
): (spot: number, kv?: number) => boolean {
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
  const isForeign = (spot: number): boolean => {
    const start = ends.spotOf[2 * line]
    const finish = ends.spotOf[2 * line + 1]
    if (spot === start || spot === finish) return false
    const group = ends.groupOf(spot)
    if (group === ends.groupOf(start) || group === ends.groupOf(finish)) return false
    const node = ends.nodeAt(spot)
    const isOwn = node >= 0 && [from[line], to[line], ends.nodeAt(start), ends.nodeAt(finish)].includes(node)
    return !isOwn && hasLooseEnd(spot, voltageKv?.[line])
  }
  const keep = (spot: number, gap: number, along: number): void => {
    const key = ends.nodeAt(spot) >= 0 ? -1 - ends.nodeAt(spot) : ends.groupOf(spot)
    if (gap < (nearest.get(key)?.gap ?? Infinity)) nearest.set(key, { line, along, spot, gap })
  }
  for (; line < lines.count; line++) {
    if (!isDrawn(routes, line)) continue
    ends.index.alongRoute(routes, routes.offsets[line], routes.offsets[line + 1] - 1, metres, isForeign, keep)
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
  const joinsEnd = ({ line, along, spot }: Tap, side: number): boolean => {
    const named = (side ? to : from)[line]
    return (
      isClose(along, routes.offsets[line + side] - side) &&
      ends.merge(spot, ends.spotOf[2 * line + side], named >= 0 ? named : undefined)
    )
  }
  return tapsByLine(lines, ends, metres, firstLine).flatMap((taps) =>
    taps.filter((tap, at) => {
      const before = taps[at - 1]
      const joinsBefore = at > 0 && isClose(tap.along, before.along) && ends.merge(tap.spot, before.spot)
      return !joinsBefore && !joinsEnd(tap, 0) && !joinsEnd(tap, 1)
    }),
  )
}

/** The routes with each line in one more part than it has taps. */
export function cutRoutes(routes: Routes, taps: Tap[]): Routes {
  if (taps.length === 0) return routes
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
