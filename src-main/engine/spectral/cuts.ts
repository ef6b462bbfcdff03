import { weightedDegrees, type Edges } from '../graph/weighted'
import { sortedOrder } from '../sort'

export interface Cut {
  volume: number
  cut: number
  /** NaN if either side has no volume. */
  conductance: number
}

/** `inside` is 1 for the nodes of the set. */
export function cutOf({ from, to, weight }: Edges, inside: Uint8Array): Cut {
  const byEndsInside = [0, 0, 0]
  for (let edge = 0; edge < from.length; edge++)
    byEndsInside[inside[from[edge]] + inside[to[edge]]] += weight[edge]
  const [without, cut, within] = byEndsInside
  return { volume: 2 * within + cut, cut, conductance: cut / (2 * Math.min(within, without) + cut) }
}

export interface SweepCut extends Cut {
  /** 1 for the side of less volume. */
  inside: Uint8Array
  /** Entry i is the conductance of the first i + 1 nodes. */
  profile: Float64Array
}

/** The weight across each gap of an order. Only additions are used, so a weak cut survives beside heavy edges. */
function weightAcrossGaps({ nodeCount, from, to, weight }: Edges, rank: Int32Array): Float64Array {
  // A segment tree over the gaps: each edge adds its weight to the range that it spans.
  const tree = new Float64Array(2 * nodeCount)
  for (let edge = 0; edge < from.length; edge++) {
    let low = nodeCount + Math.min(rank[from[edge]], rank[to[edge]])
    let high = nodeCount + Math.max(rank[from[edge]], rank[to[edge]])
    for (; low < high; low >>= 1, high >>= 1) {
      if (low & 1) tree[low++] += weight[edge]
      if (high & 1) tree[--high] += weight[edge]
    }
  }
  for (let at = 2; at < tree.length; at++) tree[at] += tree[at >> 1]
  return tree.subarray(nodeCount, -1)
}

/** The cut of least conductance among those that split a connected graph's nodes at a value of the vector. */
export function sweepCut(edges: Edges, vector: Float64Array): SweepCut {
  const order = sortedOrder(vector)
  const rank = new Int32Array(order.length)
  for (let place = 0; place < order.length; place++) rank[order[place]] = place
  const degree = weightedDegrees(edges)
  // The volume before each place in the order, and from each place onwards.
  const before = new Float64Array(order.length + 1)
  const after = new Float64Array(order.length + 1)
  for (let i = 0, j = order.length - 1; j >= 0; i++, j--) {
    before[i + 1] = before[i] + degree[order[i]]
    after[j] = after[j + 1] + degree[order[j]]
  }
  const profile = weightAcrossGaps(edges, rank).map(
    (cut, gap) => cut / Math.min(before[gap + 1], after[gap + 1]),
  )
  const best = profile.reduce((least, value, gap) => (value < profile[least] ? gap : least), 0)
  const isFirstSmaller = before[best + 1] <= after[best + 1]
  const inside = Uint8Array.from(rank, (place) => Number(isFirstSmaller ? place <= best : place > best))
  return { ...cutOf(edges, inside), inside, profile }
}
