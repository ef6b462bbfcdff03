import { Islands } from './islands'
import { formsGrid, type OutageMasks, type SupplyNetwork } from './network'

/** A network in which whatever cannot be parted is one node. */
export interface Contraction {
  network: SupplyNetwork
  /** Each original node's place in it, and each original line's, or −1 for a line that cannot matter. */
  partOf: Int32Array
  lineOf: Int32Array
}

/** 1 for each part that has capacity, but no source that forms a grid. */
function followingParts(network: SupplyNetwork, partOf: Int32Array, capacity: Float64Array): Uint8Array {
  const follows = Uint8Array.from(capacity, (mw) => Number(mw > 0))
  for (let node = 0; node < partOf.length; node++) if (formsGrid(network, node)) follows[partOf[node]] = 0
  return follows
}

/** Gives the same `connected` and `balance` supply as the whole, for any outage among the `fragile` nodes and lines. */
export function contract(network: SupplyNetwork, fragile: OutageMasks): Contraction {
  const { from, to, inService } = network
  const islands = new Islands(network).apply(fragile)
  const partOf = new Int32Array(network.load.length)
  let parts = 0
  for (let node = 0; node < partOf.length; node++) if (islands.rootOf(node) === node) partOf[node] = parts++
  const off = new Uint8Array(parts)
  const load = new Float64Array(parts)
  const capacity = new Float64Array(parts)
  const customers = network.customers && new Float64Array(parts)
  for (let node = 0; node < partOf.length; node++) {
    const part = partOf[islands.rootOf(node)]
    partOf[node] = part
    off[part] = network.off[node]
    load[part] += network.load[node]
    capacity[part] += network.capacity[node]
    if (customers) customers[part] += network.customers?.[node] ?? 0
  }
  const lineOf = new Int32Array(from.length).fill(-1)
  let kept = 0
  for (let line = 0; line < from.length; line++)
    if (inService[line] && partOf[from[line]] !== partOf[to[line]]) lineOf[line] = kept++
  const ends = (all: Int32Array): Int32Array => {
    const end = new Int32Array(kept)
    for (let line = 0; line < all.length; line++) if (lineOf[line] >= 0) end[lineOf[line]] = partOf[all[line]]
    return end
  }
  const follows = network.follows && followingParts(network, partOf, capacity)
  const standing = new Uint8Array(kept).fill(1)
  return {
    network: { from: ends(from), to: ends(to), inService: standing, off, load, capacity, follows, customers },
    partOf,
    lineOf,
  }
}
