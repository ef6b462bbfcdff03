// How much more load each line and source of a radial network can carry.
import { onceFor } from '../../once'
import { incidenceOf, type SupplyNetwork } from '../../supply/network'
import { isInfeed } from '../network'

/** Loads and ratings are sums, so one that fits exactly may miss by this many MW. */
export const LOAD_TOLERANCE = 1e-9

export const NO_LIMIT = -1

/** The trees of a depth-first search from the forming sources. */
export interface FeedTrees {
  /** The nodes with supply, parents first. */
  order: Int32Array
  /** The line through which a node was reached; −1 for a root, and for a node without supply. */
  lineUp: Int32Array
  /** The load of each node and all below it, and the capacity of the forming sources there. */
  loadBelow: Float64Array
  capacityBelow: Float64Array
  /** 1 where all of that load comes through the line up and those parallel to it, since there is no other way. */
  isRadial: Uint8Array
}

export const feedTreesOf = onceFor((network: SupplyNetwork): FeedTrees => {
  const { from, to, load, capacity, off } = network
  const { offsets, lines } = incidenceOf(network)
  const order = new Int32Array(load.length)
  const lineUp = new Int32Array(load.length).fill(-1)
  const parent = new Int32Array(load.length).fill(-1)
  const visited = new Int32Array(load.length)
  const lowest = new Int32Array(load.length)
  const isRadial = new Uint8Array(load.length)
  const loadBelow = load.slice()
  const capacityBelow = new Float64Array(load.length)
  const next = offsets.slice()
  let seen = 0
  function enter(node: number): void {
    order[seen++] = node
    visited[node] = seen
    lowest[node] = seen
    if (isInfeed(network, node)) capacityBelow[node] = capacity[node]
  }
  for (let root = 0; root < load.length; root++) {
    if (visited[root] || !isInfeed(network, root)) continue
    enter(root)
    for (let node = root; node >= 0;) {
      const above = parent[node]
      if (next[node] < offsets[node + 1]) {
        const line = lines[next[node]++]
        const other = from[line] + to[line] - node
        if (other === above || off[other]) continue
        if (visited[other]) lowest[node] = Math.min(lowest[node], visited[other])
        else {
          enter(other)
          parent[other] = node
          lineUp[other] = line
          node = other
        }
        continue
      }
      if (above >= 0) {
        isRadial[node] = Number(lowest[node] === visited[node] && capacityBelow[node] === 0)
        lowest[above] = Math.min(lowest[above], lowest[node])
        loadBelow[above] += loadBelow[node]
        capacityBelow[above] += capacityBelow[node]
      }
      node = above
    }
  }
  return { order: order.subarray(0, seen), lineUp, loadBelow, capacityBelow, isRadial }
})

/** Each line's rating together with those of the closed lines that join the same two nodes. */
export function sharedRatings(network: SupplyNetwork, rating: Float64Array): Float64Array {
  const { from, to, load } = network
  const { offsets, lines } = incidenceOf(network)
  const shared = rating.slice()
  const towards = new Float64Array(load.length)
  for (let node = 0; node < load.length; node++) {
    if (offsets[node + 1] - offsets[node] < 2) continue
    const otherAt = (at: number): number => from[lines[at]] + to[lines[at]] - node
    for (let at = offsets[node]; at < offsets[node + 1]; at++) towards[otherAt(at)] += rating[lines[at]]
    for (let at = offsets[node]; at < offsets[node + 1]; at++) shared[lines[at]] = towards[otherAt(at)]
    for (let at = offsets[node]; at < offsets[node + 1]; at++) towards[otherAt(at)] = 0
  }
  return shared
}

/**
 * Chains of limits, from each node up to its sources. A limit is a rated line or an island's sources. Lines in closed loops
 * are none, since only a power flow can tell what they carry. A node that is fed back gets a second chain, which leaves
 * its usual one as it is.
 */
export class LoadLimits {
  readonly rating: Float64Array
  /** The limits that have been looked at, as a measure of work. */
  visits = 0
  /** The first limit above each node in the usual network. */
  readonly usual: Int32Array
  private readonly next: Int32Array
  private readonly spare: Float64Array

  constructor(network: SupplyNetwork, rating?: Float64Array) {
    const { from, to, load } = network
    const { order, lineUp, loadBelow, capacityBelow, isRadial } = feedTreesOf(network)
    this.rating = rating ? sharedRatings(network, rating) : new Float64Array(from.length).fill(Infinity)
    this.usual = new Int32Array(load.length).fill(NO_LIMIT)
    this.next = new Int32Array(2 * load.length)
    this.spare = new Float64Array(2 * load.length)
    for (let at = 0; at < order.length; at++) {
      const node = order[at]
      const line = lineUp[node]
      if (line < 0) this.usual[node] = this.set(node, NO_LIMIT, capacityBelow[node] - loadBelow[node])
      else {
        const spare = isRadial[node] ? this.rating[line] - loadBelow[node] : Infinity
        this.usual[node] = this.set(node, this.usual[from[line] + to[line] - node], spare)
      }
    }
  }

  /** Starts the chain of a node that is fed back through a line with this much to spare, and returns its first limit. */
  addBackFed(node: number, above: number, spare: number): number {
    // All that passes this line passes the limit above too, so only a tighter one can ever bind.
    if (above !== NO_LIMIT && spare >= this.spare[above]) return above
    return this.set(this.usual.length + node, above, spare)
  }

  /** The load that can be added at each node of the usual network. `order` has the parents first. */
  usualHeadroom(order: Int32Array): Float64Array {
    const headroom = new Float64Array(this.usual.length).fill(Infinity)
    for (let at = 0; at < order.length; at++) {
      const node = order[at]
      const limit = this.usual[node]
      if (limit === node)
        headroom[node] = Math.max(0, Math.min(this.spare[node], headroom[this.next[node]] ?? Infinity))
      else if (limit !== NO_LIMIT) headroom[node] = headroom[limit]
    }
    return headroom
  }

  /** The load that can be added below a limit. A line that is overloaded already takes none. */
  headroom(first: number): number {
    let least = Infinity
    for (let limit = first; limit !== NO_LIMIT; limit = this.next[limit]) {
      least = Math.min(least, this.spare[limit])
      this.visits++
    }
    return Math.max(0, least)
  }

  /** Adds load below a limit, or with a negative amount takes it off. */
  addLoad(first: number, mw: number): void {
    if (mw === 0) return
    for (let limit = first; limit !== NO_LIMIT; limit = this.next[limit]) {
      this.spare[limit] -= mw
      this.visits++
    }
  }

  private set(limit: number, above: number, spare: number): number {
    if (spare === Infinity) return above
    this.next[limit] = above
    this.spare[limit] = spare
    return limit
  }
}
