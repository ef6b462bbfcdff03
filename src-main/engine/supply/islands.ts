import { total } from '../arrays'
import {
  incidenceOf,
  masksOf,
  nothingOut,
  shareShort,
  type Loss,
  type OutageMasks,
  type SupplyNetwork,
} from './network'

/** The totals are updated by adding and subtracting, so they may miss 0 by this share of the whole. */
const ROUNDING = 1e-11

/**
 * Supply by the `connected` and `balance` models. One object serves any number of outages without allocating, and
 * follows nodes and lines as they come back.
 */
export class Islands {
  /** Each island's sums are held at its root. A node that is out is an island of its own, without capacity. */
  readonly load: Float64Array
  readonly capacity: Float64Array
  readonly customers: Float64Array
  /**
   * The capacity of the following sources in an island that no source holds up. It moves to `capacity` once one does.
   * Absent if no source follows.
   */
  readonly tripped?: Float64Array
  readonly out: OutageMasks
  /** Called before one island is joined to another, with their roots. */
  onJoin?: (kept: number, absorbed: number) => void
  /** A root holds minus the size of its island. */
  private readonly parent: Int32Array
  private readonly negligible: Loss
  private shortfall = 0
  private customersShort = 0

  constructor(readonly network: SupplyNetwork) {
    const count = network.load.length
    this.load = new Float64Array(count)
    this.capacity = new Float64Array(count)
    this.customers = new Float64Array(count)
    this.tripped = network.follows && new Float64Array(count)
    this.parent = new Int32Array(count)
    this.out = nothingOut(network)
    this.negligible = {
      unserved: ROUNDING * total(network.load),
      customersOut: ROUNDING * total(network.customers),
    }
  }

  get unserved(): number {
    return this.shortfall > this.negligible.unserved ? this.shortfall : 0
  }

  get customersOut(): number {
    return this.customersShort > this.negligible.customersOut ? this.customersShort : 0
  }

  /** Finds the islands that this outage leaves. */
  apply(outage?: OutageMasks): this {
    const { parent, load, capacity, customers, out, network } = this
    const { from, to, inService, off } = network
    const { nodes, lines } = out
    if (outage) {
      nodes.set(outage.nodes)
      lines.set(outage.lines)
    } else {
      nodes.fill(0)
      lines.fill(0)
    }
    parent.fill(-1)
    this.tripped?.fill(0)
    load.set(network.load)
    capacity.set(network.capacity)
    if (network.customers) customers.set(network.customers)
    for (let node = 0; node < nodes.length; node++) {
      nodes[node] |= off[node]
      if (nodes[node]) capacity[node] = 0
    }
    if (this.tripped) for (let node = 0; node < nodes.length; node++) this.tripIfFollowing(node)
    for (let line = 0; line < from.length; line++) {
      if (!inService[line] || lines[line] | nodes[from[line]] | nodes[to[line]]) continue
      const a = this.rootOf(from[line])
      const b = this.rootOf(to[line])
      if (a === b) continue
      if (parent[a] <= parent[b]) this.merge(a, b)
      else this.merge(b, a)
    }
    this.shortfall = 0
    this.customersShort = 0
    for (let node = 0; node < nodes.length; node++) if (parent[node] < 0) this.countLoss(node, 1)
    return this
  }

  rootOf(node: number): number {
    const parent = this.parent
    for (let above = parent[node]; above >= 0; above = parent[node]) {
      if (parent[above] < 0) return above
      parent[node] = parent[above]
      node = parent[above]
    }
    return node
  }

  /** The share of a node's load and customers that is not served. */
  shareAt(node: number): number {
    const root = this.rootOf(node)
    return shareShort(this.load[root], this.capacity[root])
  }

  shares(into: Float64Array = new Float64Array(this.parent.length)): Float64Array {
    for (let node = 0; node < into.length; node++) into[node] = this.shareAt(node)
    return into
  }

  restoreNode(node: number): void {
    const { off, capacity } = this.network
    if (!this.out.nodes[node] || off[node]) return
    this.countLoss(node, -1)
    this.out.nodes[node] = 0
    this.capacity[node] = capacity[node]
    this.tripIfFollowing(node)
    this.countLoss(node, 1)
    const { offsets, lines } = incidenceOf(this.network)
    for (let at = offsets[node]; at < offsets[node + 1]; at++) this.close(lines[at])
  }

  restoreLine(line: number): void {
    this.out.lines[line] = 0
    if (this.network.inService[line]) this.close(line)
  }

  /** For a node that is an island of its own. */
  private tripIfFollowing(node: number): void {
    const { tripped, capacity } = this
    if (!tripped || !this.network.follows?.[node]) return
    tripped[node] = capacity[node]
    capacity[node] = 0
  }

  private close(line: number): void {
    const { from, to } = this.network
    const { nodes, lines } = this.out
    if (lines[line] | nodes[from[line]] | nodes[to[line]]) return
    const a = this.rootOf(from[line])
    const b = this.rootOf(to[line])
    if (a === b) return
    const kept = this.parent[a] <= this.parent[b] ? a : b
    const absorbed = a + b - kept
    this.onJoin?.(kept, absorbed)
    this.countLoss(a, -1)
    this.countLoss(b, -1)
    this.merge(kept, absorbed)
    this.countLoss(kept, 1)
  }

  private merge(kept: number, absorbed: number): void {
    this.parent[kept] += this.parent[absorbed]
    this.parent[absorbed] = kept
    this.load[kept] += this.load[absorbed]
    this.capacity[kept] += this.capacity[absorbed]
    this.customers[kept] += this.customers[absorbed]
    const { tripped } = this
    if (!tripped) return
    tripped[kept] += tripped[absorbed]
    tripped[absorbed] = 0
    if (this.capacity[kept] === 0) return
    this.capacity[kept] += tripped[kept]
    tripped[kept] = 0
  }

  /** Adds an island's loss to the totals, or with a `sign` of −1 takes it out. */
  private countLoss(root: number, sign: number): void {
    const share = sign * shareShort(this.load[root], this.capacity[root])
    this.shortfall += share * this.load[root]
    this.customersShort += share * this.customers[root]
  }
}

/** The loss after 0, 1, … of these nodes are removed. Runs backwards, since islands can be joined but not split. */
export function supplyCurve(
  network: SupplyNetwork,
  removals: Int32Array,
): { unserved: Float64Array; customersOut: Float64Array } {
  const islands = new Islands(network).apply(masksOf(network, removals))
  const unserved = new Float64Array(removals.length + 1)
  const customersOut = new Float64Array(removals.length + 1)
  for (let step = removals.length; step >= 0; step--) {
    unserved[step] = islands.unserved
    customersOut[step] = islands.customersOut
    if (step > 0) islands.restoreNode(removals[step - 1])
  }
  return { unserved, customersOut }
}
