// Lines that have both end columns and geometry. The geometry can place their nodes, and can overrule the columns.
// As in line-ends.ts, end 2i starts line i and end 2i + 1 finishes it.
import { indices } from '../../engine/arrays'
import type { Places } from '../../engine/spatial/sphere'
import { sharedStart } from '../../grid/columns/text-builder'
import type { Routes } from '../../grid/grid'
import { withNodesMerged, type Topology } from '../assemble/pick'
import { joinByPlace, type Joined, type JoinRules } from './join'
import { isDrawn, pointOfEnd } from './line-ends'
import { metresBetween } from './place-index'

/** A substation is smaller than this, so ends further apart cannot both be at it. */
const FAR_METRES = 2000

const otherEnd = (end: number): number => end ^ 1

const metresFrom = (one: Places, at: number, other: Places, otherAt: number): number =>
  metresBetween(one.lon[at], one.lat[at], other.lon[otherAt], other.lat[otherAt])

/**
 * Places the nodes that have none at the ends of their lines. A route may be drawn from `to` to `from`, so a node goes
 * where two of its lines come closest, and one with a single line to the end that its neighbour is not at.
 */
export function withPlacesFromRoutes(topology: Topology): Topology {
  const { nodes, lines } = topology
  const { routes, from, to } = lines
  if (!routes || !nodes.lon.includes(NaN)) return topology
  const nodeAt = (end: number): number => (end % 2 ? to : from)[end >> 1]
  const places = { lon: sharedStart(nodes.lon, nodes.count), lat: sharedStart(nodes.lat, nodes.count) }
  const put = (node: number, end: number): void => {
    places.lon[node] = routes.lon[pointOfEnd(routes, end)]
    places.lat[node] = routes.lat[pointOfEnd(routes, end)]
  }
  const firstEnd = new Int32Array(nodes.count).fill(-1)
  const closest = new Float64Array(nodes.count).fill(Infinity)
  /** Tries both ends of each of two lines, and puts the node where they come closest, unless others came closer. */
  const putAtMeeting = (node: number, first: number, second: number): void => {
    for (let flips = 0; flips < 4 && closest[node] > 0; flips++) {
      const own = flips < 2 ? first : otherEnd(first)
      const other = flips % 2 === 0 ? second : otherEnd(second)
      const gap = metresFrom(routes, pointOfEnd(routes, own), routes, pointOfEnd(routes, other))
      if (gap >= closest[node]) continue
      closest[node] = gap
      put(node, own)
    }
  }
  for (let end = 0; end < 2 * lines.count; end++) {
    const node = nodeAt(end)
    if (node < 0 || !Number.isNaN(nodes.lon[node]) || !isDrawn(routes, end >> 1)) continue
    const first = firstEnd[node]
    const neighbour = nodeAt(otherEnd(end))
    if (first < 0) firstEnd[node] = end
    // Parallel lines share both ends, which tells nothing.
    else if (neighbour < 0 || neighbour !== nodeAt(otherEnd(first))) putAtMeeting(node, first, end)
  }
  firstEnd.forEach((end, node) => {
    if (end < 0 || closest[node] < Infinity) return
    const other = otherEnd(end)
    const fromNeighbour = (at: number): number =>
      metresFrom(routes, pointOfEnd(routes, at), places, nodeAt(other))
    put(node, fromNeighbour(end) < fromNeighbour(other) ? other : end)
  })
  return { nodes: { ...nodes, ...places }, lines }
}

/** How far the line's drawn ends lie from its nodes, as it is drawn and the other way round. */
function misfitOf({ nodes, lines }: Topology, line: number): [asDrawn: number, reversed: number] {
  const routes = lines.routes as Routes
  const gap = (side: number, node: number): number =>
    metresFrom(routes, pointOfEnd(routes, 2 * line + side), nodes, node) || 0
  return [
    gap(0, lines.from[line]) + gap(1, lines.to[line]),
    gap(1, lines.from[line]) + gap(0, lines.to[line]),
  ]
}

/** Reverses the routes that are drawn from `to` to `from`. */
export function withRoutesAligned(topology: Topology): Topology {
  const { nodes, lines } = topology
  let routes = lines.routes as Routes
  for (let line = 0; line < lines.count; line++) {
    if (!isDrawn(routes, line) || Math.max(lines.from[line], lines.to[line]) < 0) continue
    const [asDrawn, reversed] = misfitOf(topology, line)
    if (asDrawn <= reversed) continue
    const { offsets, lon, lat } = routes
    // The given routes must not change, so the first reversal copies them.
    if (routes === lines.routes)
      routes = { offsets, lon: sharedStart(lon, lon.length), lat: sharedStart(lat, lat.length) }
    for (const values of [routes.lon, routes.lat]) values.subarray(offsets[line], offsets[line + 1]).reverse()
  }
  return { nodes, lines: { ...lines, routes } }
}

/** Whether a line is drawn far from the nodes that it names, for its length. */
export function isDrawnElsewhere(topology: Topology, line: number): boolean {
  const { nodes, lines } = topology
  if (!isDrawn(lines.routes as Routes, line)) return false
  const misfit = Math.min(...misfitOf(topology, line))
  return misfit > FAR_METRES && misfit > metresFrom(nodes, lines.from[line], nodes, lines.to[line]) / 2
}

export interface JoinedByGeometry extends Joined {
  /** Pairs of the nodes that were given, whose lines are drawn to one place. */
  meetings: [number, number][]
}

/**
 * Joins the drawn lines as if they had no end columns, to the nodes that tables place (`listed`). Each junction takes
 * the first name that its lines give it. The routes must be aligned.
 */
export function joinByGeometry(
  { nodes, lines }: Topology,
  listed: Places,
  rules: JoinRules,
): JoinedByGeometry {
  const routes = lines.routes as Routes
  const withoutDrawnEnds = (ends: Int32Array): Int32Array =>
    ends.map((node, line) => (line >= (rules.firstCuttable ?? 0) && isDrawn(routes, line) ? -1 : node))
  const joined = joinByPlace(
    {
      nodes: { ...nodes, lon: listed.lon, lat: listed.lat },
      lines: { ...lines, from: withoutDrawnEnds(lines.from), to: withoutDrawnEnds(lines.to) },
    },
    rules,
  )
  const { partOf } = joined
  const { lon, lat } = joined.nodes
  /** The node that each node is merged into. A new junction goes into the node whose name it takes. */
  const target = indices(joined.nodes.count)
  /** For a named node that no table places, the other node at whose place one of its lines ends. */
  const metWith = new Map<number, number>()
  const offerName = (junction: number, named: number): void => {
    if (named < 0 || target[junction] === named) return
    const hasName = target[junction] < nodes.count
    if (hasName) {
      if (Number.isNaN(listed.lon[named]) && !metWith.has(named)) metWith.set(named, target[junction])
    } else if (Number.isNaN(lon[named])) {
      target[junction] = named
      lon[named] = lon[junction]
      lat[named] = lat[junction]
    }
  }
  partOf.forEach((line, part) => {
    if (partOf[part - 1] !== line) offerName(joined.lines.from[part], lines.from[line])
    if (partOf[part + 1] !== line) offerName(joined.lines.to[part], lines.to[line])
  })
  // A name that lost its junction to another is that node, unless a table lists it.
  for (const [named, other] of metWith)
    if (Number.isNaN(lon[named]) && named >= (rules.listedCount ?? 0)) target[named] = other
  return {
    ...withNodesMerged(joined, target),
    partOf,
    meetings: [...metWith].map(([named, other]) => [other, named]),
  }
}
