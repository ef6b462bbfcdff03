import { sharedArray } from '../arrays'
import { onceFor } from '../once'
import type { Graph } from './graph'

/** Connected components, numbered in the order of their earliest nodes. */
export interface Components {
  count: number
  componentOf: Int32Array
  /** Component c is `members[offsets[c]..offsets[c + 1])`, breadth first from its earliest node. */
  members: Int32Array
  offsets: Int32Array
  /** For each place in `members`, the place that the search came from, or −1. */
  reachedFrom: Int32Array
  /** 1 for each component that has no loop. */
  isTree: Uint8Array
}

export function connectedComponents({ nodeCount, offsets, neighbours }: Graph): Components {
  const componentOf = sharedArray(Int32Array, nodeCount).fill(-1)
  const members = sharedArray(Int32Array, nodeCount)
  const starts = sharedArray(Int32Array, nodeCount + 1)
  const reachedFrom = sharedArray(Int32Array, nodeCount)
  const isTree = sharedArray(Uint8Array, nodeCount)
  let count = 0
  let tail = 0
  for (let root = 0; root < nodeCount; root++) {
    if (componentOf[root] >= 0) continue
    componentOf[root] = count
    reachedFrom[tail] = -1
    members[tail++] = root
    let arcs = 0
    for (let head = tail - 1; head < tail; head++) {
      const node = members[head]
      arcs += offsets[node + 1] - offsets[node]
      for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
        const neighbour = neighbours[arc]
        if (componentOf[neighbour] >= 0) continue
        componentOf[neighbour] = count
        reachedFrom[tail] = head
        members[tail++] = neighbour
      }
    }
    isTree[count] = arcs < 2 * (tail - starts[count]) ? 1 : 0
    starts[++count] = tail
  }
  return { count, componentOf, members, offsets: starts.subarray(0, count + 1), reachedFrom, isTree }
}

export function componentSizes({ count, offsets }: Components): Int32Array {
  const sizes = new Int32Array(count)
  for (let component = 0; component < count; component++)
    sizes[component] = offsets[component + 1] - offsets[component]
  return sizes
}

/** The same, worked out once for each graph. */
export const componentsIn: (graph: Graph) => Components = onceFor(connectedComponents)
