// The drawn ends of lines, and which of them are one node. End 2i starts line i, and end 2i + 1 finishes it.
import { extent } from '../../engine/arrays'
import { UnionFind } from '../../engine/graph/union-find'
import type { Places } from '../../engine/spatial/sphere'
import type { Routes } from '../../grid/grid'
import { eastward, metresBetween, PlaceIndex } from './place-index'

/** A node's area on the ground. A ring inside another is a hole. */
export interface Outline {
  node: number
  rings: Places[]
}

/** A wider area is a region or a wind farm, and what ends in it need not meet. */
const WIDEST_OUTLINE_METRES = 10_000

export const pointOfEnd = ({ offsets }: Routes, end: number): number =>
  end % 2 ? offsets[(end + 1) / 2] - 1 : offsets[end / 2]

export const isDrawn = ({ offsets }: Routes, line: number): boolean => offsets[line] < offsets[line + 1]

/** Numbers the distinct places of the ends, in order of appearance; −1 for a line that is not drawn. */
function distinctSpots(routes: Routes): { spotOf: Int32Array; spots: Places } {
  const spotOf = new Int32Array(2 * (routes.offsets.length - 1)).fill(-1)
  const lon = new Float64Array(spotOf.length)
  const lat = new Float64Array(spotOf.length)
  // A hash table with open addressing, keyed by the bits of a place. A Map would need a string for each end.
  const slots = new Int32Array(2 ** Math.ceil(Math.log2(2 * spotOf.length + 2))).fill(-1)
  const place = new Float64Array(2)
  const words = new Int32Array(place.buffer)
  let count = 0
  for (let end = 0; end < spotOf.length; end++) {
    if (!isDrawn(routes, end >> 1)) continue
    place[0] = routes.lon[pointOfEnd(routes, end)]
    place[1] = routes.lat[pointOfEnd(routes, end)]
    let hash = 0
    for (let word = 0; word < 4; word++) {
      hash = Math.imul(hash ^ words[word], 0x9e3779b1)
      hash ^= hash >>> 15
    }
    let slot = hash & (slots.length - 1)
    while (slots[slot] >= 0 && (lon[slots[slot]] !== place[0] || lat[slots[slot]] !== place[1]))
      slot = (slot + 1) & (slots.length - 1)
    if (slots[slot] < 0) {
      lon[count] = place[0]
      lat[count] = place[1]
      slots[slot] = count++
    }
    spotOf[end] = slots[slot]
  }
  return { spotOf, spots: { lon: lon.subarray(0, count), lat: lat.subarray(0, count) } }
}

/** Whether a ray eastwards from the point crosses the rings an odd number of times. */
export function isInside(rings: Places[], x: number, y: number): boolean {
  let inside = false
  for (const { lon, lat } of rings)
    for (let at = 1; at < lon.length; at++) {
      if (lat[at] > y === lat[at - 1] > y) continue
      const share = (y - lat[at - 1]) / (lat[at] - lat[at - 1])
      if (eastward(lon[at - 1] - x) + share * eastward(lon[at] - lon[at - 1]) > 0) inside = !inside
    }
  return inside
}

/** How far the furthest point of the rings lies from this place. */
function reachOf(rings: Places[], lon: number, lat: number): number {
  let reach = -Infinity
  for (const ring of rings) {
    const [, furthest] = extent(ring.lon.map((x, at) => metresBetween(lon, lat, x, ring.lat[at])))
    reach = Math.max(reach, furthest)
  }
  return reach
}

/** The spots where lines end, in groups that are each one node. */
export class LineEnds {
  readonly spotOf: Int32Array
  readonly spots: Places
  readonly index: PlaceIndex
  private readonly groups: UnionFind
  /** The node that a spot reaches itself, and the one that its group does; −1 for none. */
  private readonly ownNode: Int32Array
  private readonly groupNode: Int32Array

  constructor(routes: Routes, metres: number) {
    const { spotOf, spots } = distinctSpots(routes)
    const count = spots.lon.length
    this.spotOf = spotOf
    this.spots = spots
    this.index = new PlaceIndex(spots)
    this.groups = new UnionFind(count)
    this.ownNode = new Int32Array(count).fill(-1)
    this.groupNode = new Int32Array(count).fill(-1)
    let spot = 0
    const join = (other: number): void => {
      this.groups.union(spot, other)
    }
    for (; spot < count; spot++) this.index.near(spots.lon[spot], spots.lat[spot], metres, join)
  }

  /** Gives each spot to the smallest outline that holds it, else to the nearest node or fence within `metres`. */
  attachTo(nodes: Places, outlines: Outline[], metres: number): void {
    const { index, spots, ownNode } = this
    const nearest = new Float64Array(ownNode.length).fill(Infinity)
    const offer = (spot: number, node: number, distance: number): void => {
      if (distance >= nearest[spot]) return
      nearest[spot] = distance
      ownNode[spot] = node
    }
    nodes.lon.forEach((lon, node) => {
      if (!Number.isNaN(lon)) index.near(lon, nodes.lat[node], metres, (spot, gap) => offer(spot, node, gap))
    })
    for (const { node, rings } of outlines) {
      const lon = rings[0].lon[0]
      const lat = rings[0].lat[0]
      const width = reachOf(rings, lon, lat)
      if (!(width <= WIDEST_OUTLINE_METRES)) continue
      index.near(lon, lat, width, (spot) => {
        // A negative distance beats any node or fence, and is least for the smallest outline.
        if (isInside(rings, spots.lon[spot], spots.lat[spot])) offer(spot, node, -1 / width)
      })
      for (const ring of rings)
        index.alongRoute(
          ring,
          0,
          ring.lon.length - 1,
          metres,
          () => true,
          (spot, gap) => offer(spot, node, gap),
        )
    }
    ownNode.forEach((node, spot) => {
      if (node >= 0) this.suggest(spot, node)
    })
  }

  /** Gives the spot's group this node, unless it has one. */
  suggest(spot: number, node: number): void {
    const group = this.groups.find(spot)
    if (this.groupNode[group] < 0) this.groupNode[group] = node
  }

  groupOf(spot: number): number {
    return this.groups.find(spot)
  }

  /** The spot's node, or −1 while it has none. */
  nodeAt(spot: number): number {
    return this.ownNode[spot] >= 0 ? this.ownNode[spot] : this.groupNode[this.groups.find(spot)]
  }

  /** Makes two spots one node, and says whether that could be done: two nodes that exist stay two. */
  merge(spot: number, other: number, otherNode = this.nodeAt(other)): boolean {
    const node = this.nodeAt(spot)
    if (node >= 0 && otherNode >= 0) return node === otherNode
    if (node >= 0) this.suggest(other, node)
    else if (otherNode >= 0) this.suggest(spot, otherNode)
    else this.groups.union(spot, other)
    return true
  }
}
