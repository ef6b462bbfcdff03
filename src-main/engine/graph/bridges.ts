import { BlockFinder } from './blocks'
import type { Graph } from './graph'

/** What single losses would part from the largest remaining piece of their component, in nodes. */
export interface CutOffs {
  /** By node, not counting the node itself; above 0 for a cut vertex. */
  byNode: Int32Array
  /** Each bridge is held at its end that the search reached last: the other end (else −1), and what it cuts off. */
  bridgeTo: Int32Array
  byBridge: Int32Array
}

export function cutOffs(graph: Graph): CutOffs {
  const integers = (): Int32Array => new Int32Array(graph.nodeCount)
  const [byNode, byBridge, bridgeTo, largestBelow] = [
    integers().fill(-1),
    integers(),
    integers().fill(-1),
    integers(),
  ]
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

/** The end of the edge a – b at which it is held as a bridge, or −1 if it is none. */
export const bridgeEnd = ({ bridgeTo }: CutOffs, a: number, b: number): number =>
  bridgeTo[a] === b ? a : bridgeTo[b] === a ? b : -1
