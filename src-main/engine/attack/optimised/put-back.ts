import { indices } from '../../arrays'
import { NodeHeap } from '../../graph/node-heap'
import { UnionFind } from '../../graph/union-find'
import { valuationOf, type AttackProblem, type Valuation } from './problem'

/** The pieces that some removals leave, which can only be joined again. */
export class Remains {
  value = 0
  /** Each piece's sums are held at its root. */
  readonly weight: Float64Array
  readonly capacity: Float64Array
  private readonly removed: Uint8Array
  private readonly pieces: UnionFind
  private readonly valueOf: Valuation
  private readonly countedAt: Int32Array
  private visit = 0

  constructor(
    private readonly problem: AttackProblem,
    removed: ArrayLike<number>,
  ) {
    const { nodeCount } = problem.graph
    this.weight = new Float64Array(problem.weight)
    this.capacity = new Float64Array(problem.capacity)
    this.pieces = new UnionFind(nodeCount)
    this.valueOf = valuationOf(problem)
    this.countedAt = new Int32Array(nodeCount)
    this.removed = new Uint8Array(nodeCount).fill(1)
    const staysOut = new Uint8Array(nodeCount)
    for (let i = 0; i < removed.length; i++) staysOut[removed[i]] = 1
    for (let vertex = 0; vertex < nodeCount; vertex++) if (!staysOut[vertex]) this.putBack(vertex)
  }

  /** The root of the vertex's piece, or −1 if the vertex is removed. */
  pieceOf(vertex: number): number {
    return this.removed[vertex] ? -1 : this.pieces.find(vertex)
  }

  /** The value that putting a removed vertex back would restore. */
  worthOf(vertex: number): number {
    const { offsets, neighbours } = this.problem.graph
    let weight = this.weight[vertex]
    let capacity = this.capacity[vertex]
    let valueApart = 0
    this.visit++
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      const root = this.pieceOf(neighbours[arc])
      if (root < 0 || this.countedAt[root] === this.visit) continue
      this.countedAt[root] = this.visit
      weight += this.weight[root]
      capacity += this.capacity[root]
      valueApart += this.valueOf(this.weight[root], this.capacity[root])
    }
    return this.valueOf(weight, capacity) - valueApart
  }

  putBack(vertex: number): void {
    const { offsets, neighbours } = this.problem.graph
    const { weight, capacity, pieces } = this
    this.value += this.worthOf(vertex)
    this.removed[vertex] = 0
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) {
      const own = pieces.find(vertex)
      const other = this.pieceOf(neighbours[arc])
      if (other < 0 || !pieces.union(own, other)) continue
      const root = pieces.find(own)
      weight[root] = weight[own] + weight[other]
      capacity[root] = capacity[own] + capacity[other]
    }
  }
}

export const removableIn = ({ graph, hardened }: AttackProblem): Int32Array =>
  indices(graph.nodeCount).filter((vertex) => !hardened[vertex])

/** Puts back the vertex that restores least, again and again, until the value would pass `limit`. */
function putBackCheapest(
  remains: Remains,
  removed: ArrayLike<number>,
  limit: number,
  onPutBack?: (vertex: number) => void,
): void {
  const waiting = new NodeHeap(removed.length)
  for (let i = 0; i < removed.length; i++) waiting.offer(i, remains.worthOf(removed[i]), i)
  while (waiting.size > 0) {
    const i = waiting.take()
    const worth = remains.worthOf(removed[i])
    if (worth > waiting.key[i]) waiting.offerAgain(i, worth)
    else if (remains.value + worth <= limit) {
      remains.putBack(removed[i])
      onPutBack?.(removed[i])
    }
  }
}

/** The removals without those that are not needed to keep within `limit`; undefined if even all of them do not. */
export function trimmed(problem: AttackProblem, removed: Int32Array, limit: number): Int32Array | undefined {
  const remains = new Remains(problem, removed)
  if (remains.value > limit) return undefined
  putBackCheapest(remains, removed, limit)
  return removed.filter((vertex) => remains.pieceOf(vertex) < 0)
}

/** A set in an order that does its harm early, for replaying it. */
export function inOrderOfHarm(problem: AttackProblem, removed: Int32Array): Int32Array {
  const order: number[] = []
  putBackCheapest(new Remains(problem, removed), removed, Infinity, (vertex) => order.push(vertex))
  return Int32Array.from(order.reverse())
}

/** The share of the value that is lost after 0, 1, … of these removals. */
export function lossAlong(problem: AttackProblem, removals: Int32Array): Float64Array {
  const remains = new Remains(problem, removals)
  const values = new Float64Array(removals.length + 1)
  for (let step = removals.length; step >= 0; step--) {
    values[step] = remains.value
    if (step > 0) remains.putBack(removals[step - 1])
  }
  const intact = values[0]
  return values.map((value) => (intact > 0 ? 1 - value / intact : 0))
}
