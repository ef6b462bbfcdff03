import { NodeHeap } from '../graph/node-heap'
import { arcOffsets, type Edges } from '../graph/weighted'

/** The same forest as `kruskal`, grown one tree at a time along the lightest edge that leaves it. */
export function prim(edges: Edges): Int32Array {
  const { nodeCount, from, to, weight } = edges
  const offsets = arcOffsets(edges)
  const incident = new Int32Array(offsets[nodeCount])
  const next = new Int32Array(offsets)
  for (let edge = 0; edge < from.length; edge++) {
    if (from[edge] === to[edge]) continue
    incident[next[from[edge]]++] = edge
    incident[next[to[edge]]++] = edge
  }

  const heap = new NodeHeap(nodeCount)
  for (let root = 0; root < nodeCount; root++) {
    heap.offer(root, -Infinity, -1)
    while (heap.size > 0) {
      const node = heap.take()
      for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
        const edge = incident[arc]
        heap.offer(from[edge] + to[edge] - node, weight[edge], edge)
      }
    }
  }
  return heap.tie.filter((edge) => edge >= 0).sort()
}
