import { gather } from '../arrays'
import { UnionFind } from '../graph/union-find'
import { pickEdges, type Edges } from '../graph/weighted'
import { sortedOrder } from '../sort'

const PIVOT_SAMPLE = 1024
/** A batch holds this many edges for each tree, which joins most of them, and at least this share of those left. */
const EDGES_PER_TREE = 1.5
const LEAST_SHARE = 1 / 16

/** A weight that about `wanted` of these do not exceed. */
function pivotFor(weight: Float64Array, wanted: number): number {
  const count = weight.length
  if (count <= 1.5 * wanted) return Infinity
  const sample = Float64Array.from(
    { length: PIVOT_SAMPLE },
    (_, i) => weight[Math.floor((i * count) / PIVOT_SAMPLE)],
  )
  return sample.sort()[Math.floor((PIVOT_SAMPLE * wanted) / count)]
}

/**
 * The edges up to the pivot's weight. Here and in `notInside`, arithmetic stands in for an `if` that no processor
 * could predict.
 */
function noHeavierThan(pivot: number, weight: Float64Array, scratch: Int32Array): Int32Array {
  let count = 0
  for (let edge = 0; edge < weight.length; edge++) {
    scratch[count] = edge
    count += +(weight[edge] <= pivot)
  }
  return scratch.subarray(0, count)
}

/** A bit for each node of the largest tree. Most edges lie inside that tree, and bits stay in the cache. */
function largestTree(trees: UnionFind, nodeCount: number): Int32Array {
  const roots = new Int32Array(nodeCount)
  let largest = trees.find(0)
  for (let node = 0; node < nodeCount; node++) {
    roots[node] = trees.find(node)
    if (roots[node] === node && trees.sizeOf(node) > trees.sizeOf(largest)) largest = node
  }
  const bits = new Int32Array((nodeCount >> 5) + 1)
  for (let node = 0; node < nodeCount; node++) bits[node >> 5] |= +(roots[node] === largest) << node
  return bits
}

/** The edges with an end outside the tree that `bits` marks. */
function notInside(bits: Int32Array, { from, to }: Edges, scratch: Int32Array): Int32Array {
  let count = 0
  for (let edge = 0; edge < from.length; edge++) {
    scratch[count] = edge
    count += 1 & ~((bits[from[edge] >> 5] >> from[edge]) & (bits[to[edge] >> 5] >> to[edge]))
  }
  return scratch.subarray(0, count)
}

function betweenTrees(trees: UnionFind, edges: Edges, scratch: Int32Array): Int32Array {
  const { nodeCount, from, to } = edges
  const outside = notInside(largestTree(trees, nodeCount), edges, scratch)
  let count = 0
  for (let i = 0; i < outside.length; i++) {
    const edge = outside[i]
    if (trees.find(from[edge]) !== trees.find(to[edge])) scratch[count++] = edge
  }
  return scratch.subarray(0, count)
}

/** The ends and position of each edge of the batch, lightest first. Side by side, they cost one fetch from memory. */
function sortedEdges({ from, to, weight }: Edges, batch: Int32Array): Int32Array {
  const keys = new Float64Array(batch.length)
  const packed = new Int32Array(3 * batch.length)
  for (let i = 0; i < batch.length; i++) {
    keys[i] = weight[batch[i]]
    packed[3 * i] = from[batch[i]]
    packed[3 * i + 1] = to[batch[i]]
    packed[3 * i + 2] = batch[i]
  }
  return inOrder(packed, sortedOrder(keys))
}

function inOrder(packed: Int32Array, order: Int32Array): Int32Array {
  const sorted = new Int32Array(packed.length)
  for (let i = 0; i < order.length; i++) {
    sorted[3 * i] = packed[3 * order[i]]
    sorted[3 * i + 1] = packed[3 * order[i] + 1]
    sorted[3 * i + 2] = packed[3 * order[i] + 2]
  }
  return sorted
}

/** Joins trees along the sorted edges, and returns the positions of the edges that it used. It overwrites `sorted`. */
function joinTrees(trees: UnionFind, sorted: Int32Array): Int32Array {
  let count = 0
  for (let at = 0; at < sorted.length; at += 3)
    if (trees.union(sorted[at], sorted[at + 1])) sorted[count++] = sorted[at + 2]
  return sorted.subarray(0, count)
}

/**
 * The positions of the minimum spanning forest's edges, ascending; of equal weights the earlier edge wins.
 * Edges are sorted a batch at a time, lightest first, so that most are inside a tree before their turn and never sorted.
 */
export function kruskal(edges: Edges): Int32Array {
  const { nodeCount } = edges
  const trees = new UnionFind(nodeCount)
  const chosen = new Int32Array(nodeCount)
  const scratch = new Int32Array(edges.from.length)
  let count = 0
  let left = edges
  let positions: Int32Array | undefined
  const originalPositions = (some: Int32Array): Int32Array => (positions ? gather(positions, some) : some)
  while (left.from.length > 0) {
    const wanted = Math.max(EDGES_PER_TREE * (nodeCount - count), LEAST_SHARE * left.from.length)
    const pivot = pivotFor(left.weight, wanted)
    const joined = joinTrees(trees, sortedEdges(left, noHeavierThan(pivot, left.weight, scratch)))
    chosen.set(originalPositions(joined), count)
    count += joined.length
    if (pivot === Infinity) break
    const kept = betweenTrees(trees, left, scratch)
    positions = originalPositions(kept.slice())
    left = pickEdges(left, kept)
  }
  return chosen.slice(0, count).sort()
}

/** The spanning forest of greatest weight. */
export function heaviestForest(edges: Edges): Int32Array {
  const weight = new Float64Array(edges.weight.length)
  for (let edge = 0; edge < weight.length; edge++) weight[edge] = -edges.weight[edge]
  return kruskal({ ...edges, weight })
}
