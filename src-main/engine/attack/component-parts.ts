import { sharedArray } from '../arrays'
import { LARGE_BLOCK } from '../graph/betweenness'
import type { Components } from '../graph/components'
import { degreeOf, type Graph } from '../graph/graph'

const NODES_PER_PART = 40_000
const MOST_PARTS = 256

/** Whole components: their nodes, ascending, and a root for each as a position among those nodes. */
export interface ComponentBatch {
  nodes: Int32Array
  roots: Int32Array
}

export interface ComponentParts {
  /** The roots of the large meshed components, each of which is worth spreading over every core. */
  meshes: number[]
  /** The other components that have a loop, in batches of about equal work. */
  batches: ComponentBatch[]
  /** Each node's position in its batch. */
  positionOf: Int32Array
  connectedPairs: number
}

/** Divides the components that have a loop into parts for the cascading attack. Trees are attacked separately. */
export function componentParts(
  graph: Graph,
  { count, componentOf, members, offsets, isTree }: Components,
): ComponentParts {
  const batchWork = Math.max(NODES_PER_PART, graph.nodeCount / MOST_PARTS)
  const batchOf = new Int32Array(count).fill(-1)
  const meshes: number[] = []
  const gathered: { size: number; work: number; roots: number[] }[] = []
  let connectedPairs = 0
  for (let component = 0; component < count; component++) {
    const start = offsets[component]
    const size = offsets[component + 1] - start
    connectedPairs += (size * (size - 1)) / 2
    if (isTree[component]) continue
    if (size >= LARGE_BLOCK) {
      meshes.push(members[start])
      continue
    }
    let arcs = 0
    for (let i = start; i < start + size; i++) arcs += degreeOf(graph, members[i])
    let batch = gathered.at(-1)
    if (!batch || batch.work >= batchWork) {
      batch = { size: 0, work: 0, roots: [] }
      gathered.push(batch)
    }
    batchOf[component] = gathered.length - 1
    batch.roots.push(members[start])
    batch.size += size
    batch.work += size + (size * arcs) / 16
  }

  const positionOf = sharedArray(Int32Array, graph.nodeCount)
  if (gathered.length === 0) return { meshes, batches: [], positionOf, connectedPairs }
  const nodes = gathered.map(({ size }) => new Int32Array(size))
  const filled = new Int32Array(gathered.length)
  for (let node = 0; node < graph.nodeCount; node++) {
    const batch = batchOf[componentOf[node]]
    if (batch < 0) continue
    positionOf[node] = filled[batch]++
    nodes[batch][positionOf[node]] = node
  }
  const batches = gathered.map(({ roots }, i) => ({
    nodes: nodes[i],
    roots: new Int32Array(roots.map((root) => positionOf[root])),
  }))
  return { meshes, batches, positionOf, connectedPairs }
}

/** A batch as a graph of its own. */
export function graphOfBatch(
  { offsets, neighbours }: Graph,
  nodes: Int32Array,
  positionOf: Int32Array,
): Graph {
  const starts = new Int32Array(nodes.length + 1)
  for (let i = 0; i < nodes.length; i++) starts[i + 1] = starts[i] + offsets[nodes[i] + 1] - offsets[nodes[i]]
  const ends = new Int32Array(starts[nodes.length])
  for (let i = 0, own = 0; i < nodes.length; i++)
    for (let arc = offsets[nodes[i]]; own < starts[i + 1]; arc++) ends[own++] = positionOf[neighbours[arc]]
  return { nodeCount: nodes.length, offsets: starts, neighbours: ends }
}
