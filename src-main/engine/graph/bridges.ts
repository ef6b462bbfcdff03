import { BlockFinder } from './blocks'
import type { Graph } from './graph'

/** What single losses would part from the largest remaining piece of their component, in nodes. */
export interface CutOffs {
  /** What the loss of each node cuts off, not counting the node itself. It is above 0 for a cut vertex. */
  byNode: Int32Array
  /**
   * A bridge is recorded at the end that the search reached last. These give its other end (else −1), and what it
   * cuts off.
   */
  bridgeTo: Int32Array
  byBridge: Int32Array
}

export function cutOffs(graph: Graph): CutOffs {
  const integers = (): Int32Array => new Int32Array(graph.nodeCount)
  const byNode = integers().fill(-1)
  const byBridge = integers()
  const bridgeTo = integers().fill(-1)
  const largestBelow = integers()
  const finder = new BlockFinder(graph)
  const { order, parent, low, subtreeSize, hanging } = finder
  for (let root = 0; root < graph.nodeCount; root++) {
    if (byNode[root] >= 0) continue
    finder.explore(root)
    const others = finder.size - 1
    for (let place = others; place >= 0; place--) {
      const node = order[place]
      byNode[node] = others - Math.max(largestBelow[node], others - hanging[place])
      if (place === 0 || low[place] < parent[place]) continue
      const above = order[parent[place]]
      largestBelow[above] = Math.max(largestBelow[above], subtreeSize[place])
      if (low[place] < place) continue
      bridgeTo[node] = above
      byBridge[node] = Math.min(subtreeSize[place], finder.size - subtreeSize[place])
    }
  }
  return { byNode, bridgeTo, byBridge }
}

/** The end at which the edge a – b is recorded as a bridge, or −1 if the edge is no bridge. */
export function bridgeEnd({ bridgeTo }: CutOffs, a: number, b: number): number {
  if (bridgeTo[a] === b) return a
  return bridgeTo[b] === a ? b : -1
}
