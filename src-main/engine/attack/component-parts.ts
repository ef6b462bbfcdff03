import { LARGE_BLOCK } from '../graph/betweenness'
import type { Components } from '../graph/components'
import { degreeOf, type Graph } from '../graph/graph'

const NODES_PER_PART = 40_000
const MOST_PARTS = 64

export interface ComponentParts {
  /** Roots of the meshed components that are large enough to be worth every core each. */
  meshes: number[]
  /** Roots of the other components that have an edge, in batches of about equal size. */
  batches: Int32Array[]
  connectedPairs: number
}

export function componentParts(graph: Graph, { count, members, offsets }: Components): ComponentParts {
  const batchSize = Math.max(NODES_PER_PART, graph.nodeCount / MOST_PARTS)
  const parts: ComponentParts = { meshes: [], batches: [], connectedPairs: 0 }
  let roots: number[] = []
  let work = 0
  for (let component = 0; component < count; component++) {
    const [start, end] = [offsets[component], offsets[component + 1]]
    const size = end - start
    let arcs = 0
    for (let i = start; i < end; i++) arcs += degreeOf(graph, members[i])
    const isTree = arcs < 2 * size
    parts.connectedPairs += (size * (size - 1)) / 2
    if (!isTree && size >= LARGE_BLOCK) parts.meshes.push(members[start])
    else if (size > 1) {
      roots.push(members[start])
      work += isTree ? size : size + (size * arcs) / 16
    }
    if (roots.length > 0 && (work >= batchSize || component === count - 1)) {
      parts.batches.push(Int32Array.from(roots))
      roots = []
      work = 0
    }
  }
  return parts
}
