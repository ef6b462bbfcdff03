import { UnionFind } from '../graph/union-find'
import { positionsWhere, type Edges } from '../graph/weighted'
import { sortedOrder } from '../sort'

const PIVOT_SAMPLE = 1024

/** A weight that about `wanted` of the candidates do not exceed. */
function pivotFor(weight: Float64Array, candidates: Int32Array | undefined, wanted: number): number {
  const count = (candidates ?? weight).length
  if (count <= 1.5 * wanted) return Infinity
  const sample = Float64Array.from({ length: PIVOT_SAMPLE }, (_, i) => {
    const at = Math.floor((i * count) / PIVOT_SAMPLE)
    return weight[candidates ? candidates[at] : at]
  })
  return sample.sort()[Math.floor((PIVOT_SAMPLE * wanted) / count)]
}

function joinInOrder(
  { from, to, weight }: Edges,
  batch: Int32Array,
  trees: UnionFind,
  chosen: Uint8Array,
): void {
  const keys = new Float64Array(batch.length)
  for (let i = 0; i < batch.length; i++) keys[i] = weight[batch[i]]
  const order = sortedOrder(keys)
  for (let i = 0; i < order.length; i++) {
    const edge = batch[order[i]]
    if (trees.union(from[edge], to[edge])) chosen[edge] = 1
  }
}

/**
 * The positions of the minimum spanning forest's edges, ascending; of equal weights the earlier edge wins.
 * Edges are sorted a batch at a time, lightest first, so that most are inside a tree before their turn and never sorted.
 */
export function kruskal(edges: Edges): Int32Array {
  const { nodeCount, from, to, weight } = edges
  const trees = new UnionFind(nodeCount)
  const chosen = new Uint8Array(from.length)
  const treeOf = new Int32Array(nodeCount)
  const space = new Int32Array(from.length)
  let left: Int32Array | undefined
  for (let wanted = nodeCount + 16; left?.length !== 0; wanted *= 1.5) {
    const count = (left ?? from).length
    const pivot = pivotFor(weight, left, wanted)
    const batch = new Int32Array(count)
    let size = 0
    for (let i = 0; i < count; i++) {
      const edge = left ? left[i] : i
      if (weight[edge] <= pivot) batch[size++] = edge
    }
    joinInOrder(edges, batch.subarray(0, size), trees, chosen)
    for (let node = 0; node < nodeCount; node++) treeOf[node] = trees.find(node)
    size = 0
    for (let i = 0; i < count; i++) {
      const edge = left ? left[i] : i
      if (treeOf[from[edge]] !== treeOf[to[edge]]) space[size++] = edge
    }
    left = space.subarray(0, size)
  }
  return positionsWhere(chosen.length, (edge) => chosen[edge] === 1)
}

/** The spanning forest of greatest weight. */
export function heaviestForest(edges: Edges): Int32Array {
  const weight = new Float64Array(edges.weight.length)
  for (let edge = 0; edge < weight.length; edge++) weight[edge] = -edges.weight[edge]
  return kruskal({ ...edges, weight })
}
