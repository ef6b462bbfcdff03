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

/**
 * The components of these roots as a graph of their own, whose nodes keep their order; `nodes` gives each one's
 * number in the whole. `numberOf` is scratch, as long as the whole, and is left zeroed.
 */
export function graphOfComponents(
  { offsets, neighbours }: Graph,
  roots: Int32Array,
  numberOf: Int32Array,
): { graph: Graph; nodes: Int32Array; roots: Int32Array } {
  const found = Array.from(roots)
  let arcs = 0
  for (const root of roots) numberOf[root] = 1
  for (let head = 0; head < found.length; head++)
    for (let arc = offsets[found[head]]; arc < offsets[found[head] + 1]; arc++, arcs++)
      if (numberOf[neighbours[arc]]++ === 0) found.push(neighbours[arc])
  const nodes = Int32Array.from(found).sort()
  for (let i = 0; i < nodes.length; i++) numberOf[nodes[i]] = i

  const graph = {
    nodeCount: nodes.length,
    offsets: new Int32Array(nodes.length + 1),
    neighbours: new Int32Array(arcs),
  }
  for (let i = 0, own = 0; i < nodes.length; graph.offsets[++i] = own)
    for (let arc = offsets[nodes[i]]; arc < offsets[nodes[i] + 1]; arc++)
      graph.neighbours[own++] = numberOf[neighbours[arc]]
  const ownRoots = roots.map((root) => numberOf[root])
  for (let i = 0; i < nodes.length; i++) numberOf[nodes[i]] = 0
  return { graph, nodes, roots: ownRoots }
}
