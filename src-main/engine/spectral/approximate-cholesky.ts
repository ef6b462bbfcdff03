import type { Edges } from '../graph/weighted'
import { Random } from '../random'
import type { Operator } from './vectors'

/** Nodes in rough order of their degree. A node whose degree has risen is moved only when it comes to the front. */
class DegreeQueue {
  private readonly buckets: number[][] = []
  private readonly isTaken: Uint8Array
  private least = 0

  constructor(private readonly degree: Int32Array) {
    this.isTaken = new Uint8Array(degree.length)
    for (let node = 0; node < degree.length; node++) this.enqueue(node)
  }

  private bucketOf(node: number): number {
    const degree = this.degree[node]
    return degree < 32 ? degree : 12 + Math.floor(4 * Math.log2(degree))
  }

  /** Queues a node under its present degree. This must be called whenever that degree falls. */
  enqueue(node: number): void {
    const bucket = this.bucketOf(node)
    this.buckets[bucket] ??= []
    this.buckets[bucket].push(node)
    if (bucket < this.least) this.least = bucket
  }

  take(): number {
    for (;;) {
      const node = this.buckets[this.least]?.pop()
      if (node === undefined) this.least++
      else if (this.isTaken[node]) continue
      else if (this.bucketOf(node) > this.least) this.enqueue(node)
      else {
        this.isTaken[node] = 1
        return node
      }
    }
  }
}

/** A multigraph under elimination. Edge e is arcs 2e and 2e + 1, each in the list of the node that it leaves. */
class Remainder {
  readonly degree: Int32Array
  private readonly first: Int32Array
  private readonly next: Int32Array
  private readonly previous: Int32Array
  private readonly target: Int32Array
  private readonly weight: Float64Array
  private readonly free: number[] = []
  private used = 0

  constructor({ nodeCount, from, to, weight }: Edges) {
    const arcs = (): Int32Array => new Int32Array(2 * from.length)
    this.degree = new Int32Array(nodeCount)
    this.first = new Int32Array(nodeCount).fill(-1)
    this.next = arcs()
    this.previous = arcs()
    this.target = arcs()
    this.weight = new Float64Array(from.length)
    for (let edge = 0; edge < from.length; edge++) this.join(from[edge], to[edge], weight[edge])
  }

  join(a: number, b: number, weight: number): void {
    const edge = this.free.pop() ?? this.used++
    this.weight[edge] = weight
    this.link(2 * edge, a, b)
    this.link(2 * edge + 1, b, a)
  }

  private link(arc: number, node: number, target: number): void {
    const head = this.first[node]
    this.target[arc] = target
    this.next[arc] = head
    this.previous[arc] = -1
    if (head >= 0) this.previous[head] = arc
    this.first[node] = arc
    this.degree[node]++
  }

  /** Removes a node, adds its weight to each neighbour into `weightTo`, and returns the neighbours. */
  remove(node: number, weightTo: Float64Array): number[] {
    const { next, previous } = this
    const neighbours = []
    for (let arc = this.first[node]; arc >= 0; arc = next[arc]) {
      const neighbour = this.target[arc]
      const back = arc ^ 1
      if (weightTo[neighbour] === 0) neighbours.push(neighbour)
      weightTo[neighbour] += this.weight[arc >> 1]
      if (previous[back] >= 0) next[previous[back]] = next[back]
      else this.first[neighbour] = next[back]
      if (next[back] >= 0) previous[next[back]] = previous[back]
      this.degree[neighbour]--
      this.free.push(arc >> 1)
    }
    return neighbours
  }
}

/** L ≈ C D Cᵀ. Step s eliminates `order[s]`, and passes a `share` of its injection to each of its `receivers`. */
interface Factor {
  order: Int32Array
  pivots: Float64Array
  offsets: Int32Array
  receivers: Int32Array
  shares: Float64Array
}

/**
 * The last position from `first` to `last` whose value exceeds `drawn`, among descending values; `first` if there
 * is none.
 */
function lastAbove(values: Float64Array, drawn: number, first: number, last: number): number {
  while (first < last) {
    const middle = (first + last + 1) >> 1
    if (values[middle] > drawn) first = middle
    else last = middle - 1
  }
  return first
}

function eliminate(edges: Edges): Factor {
  const { nodeCount } = edges
  const random = new Random(0)
  const graph = new Remainder(edges)
  const queue = new DegreeQueue(graph.degree)
  const order = new Int32Array(nodeCount)
  const offsets = new Int32Array(nodeCount + 1)
  const pivots = new Float64Array(nodeCount)
  const weightTo = new Float64Array(nodeCount)
  /** The summed weight of the neighbours from each one onwards. */
  const tail = new Float64Array(nodeCount + 1)
  const receivers: number[] = []
  const shares: number[] = []
  for (let step = 0; step < nodeCount; step++) {
    order[step] = queue.take()
    const around = graph.remove(order[step], weightTo).sort((a, b) => weightTo[a] - weightTo[b])
    const count = around.length
    tail[count] = 0
    for (let i = count - 1; i >= 0; i--) tail[i] = tail[i + 1] + weightTo[around[i]]
    pivots[step] = tail[0]
    // Exact elimination would join all the neighbours. Each joins one heavier one instead, with the same expectation.
    for (let i = 0; i + 1 < count; i++) {
      const drawn = random.next() * tail[i + 1]
      const partner = lastAbove(tail, drawn, i + 1, count - 1)
      graph.join(around[i], around[partner], weightTo[around[i]] * (tail[i + 1] / tail[0]))
    }
    for (const neighbour of around) {
      receivers.push(neighbour)
      shares.push(weightTo[neighbour] / tail[0])
      weightTo[neighbour] = 0
      queue.enqueue(neighbour)
    }
    offsets[step + 1] = receivers.length
  }
  return { order, pivots, offsets, receivers: new Int32Array(receivers), shares: new Float64Array(shares) }
}

function substitute(
  { order, pivots, offsets, receivers, shares }: Factor,
  injections: Float64Array,
): Float64Array {
  const x = new Float64Array(injections)
  for (let step = 0; step < order.length; step++) {
    const injection = x[order[step]]
    for (let at = offsets[step]; at < offsets[step + 1]; at++) x[receivers[at]] += shares[at] * injection
  }
  for (let step = order.length - 1; step >= 0; step--) {
    let potential = pivots[step] > 0 ? x[order[step]] / pivots[step] : 0
    for (let at = offsets[step]; at < offsets[step + 1]; at++) potential += shares[at] * x[receivers[at]]
    x[order[step]] = potential
  }
  return x
}

/**
 * An approximate inverse of the Laplacian, by the randomised elimination of Kyng and Sachdeva. It is exact on a forest.
 * The last node of each component is grounded. Weights must be positive, with no loops.
 */
export function approximateCholesky(edges: Edges): Operator {
  const factor = eliminate(edges)
  return (injections) => substitute(factor, injections)
}
