import { NodeHeap } from './node-heap'
import type { WeightedGraph } from './weighted'

/** Lengths this close, relatively, are equal: 0.1 + 0.2 ties with 0.3. */
const TIE = 1e-12

/** Shortest paths from every node to one root. */
export interface PathsTo {
  /** Infinity where there is no path. */
  distance: Float64Array
  /** The nodes that can reach the root, nearest first. */
  order: Int32Array
  /** The neighbours that lie on a shortest path from this node to the root. */
  nextSteps(node: number): number[]
}

/** Dijkstra's method. An edge of length 0 counts as very short, since a path could otherwise circle for free. */
export function shortestPathsTo(
  { nodeCount, offsets, neighbours, weights }: WeightedGraph,
  root: number,
): PathsTo {
  const heap = new NodeHeap(nodeCount)
  const { key: distance, tie: freeEdges } = heap
  const order = new Int32Array(nodeCount)
  const rank = new Int32Array(nodeCount)
  let reached = 0
  heap.offer(root, 0, 0)
  while (heap.size > 0) {
    const node = heap.take()
    rank[node] = reached
    order[reached++] = node
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++)
      heap.offer(
        neighbours[arc],
        distance[node] + weights[arc],
        freeEdges[node] + (weights[arc] === 0 ? 1 : 0),
      )
  }
  function nextSteps(node: number): number[] {
    const steps = []
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
      const next = neighbours[arc]
      const isShortest = distance[next] + weights[arc] <= distance[node] * (1 + TIE)
      const free = freeEdges[next] + (weights[arc] === 0 ? 1 : 0)
      if (rank[next] < rank[node] && isShortest && free <= freeEdges[node]) steps.push(next)
    }
    return steps
  }
  return { distance, order: order.subarray(0, reached), nextSteps }
}

/** How many shortest paths lead from `start` to the root, and the share of them through each node. */
export function countPaths(
  { distance, order, nextSteps }: PathsTo,
  start: number,
): { count: number; share: Float64Array } {
  const share = new Float64Array(distance.length)
  const nearer = order.subarray(0, order.indexOf(start) + 1)
  const counts = new Float64Array(distance.length)
  // Counts pass the range of a double on large meshes, so the shares come from their logarithms.
  const logs = new Float64Array(distance.length)
  counts[order[0]] = 1
  for (const node of nearer.subarray(1)) {
    const steps = nextSteps(node)
    const greatest = steps.reduce((most, next) => Math.max(most, logs[next]), 0)
    logs[node] = greatest + Math.log(steps.reduce((sum, next) => sum + Math.exp(logs[next] - greatest), 0))
    for (const next of steps) counts[node] += counts[next]
  }
  if (nearer.length > 0) share[start] = 1
  for (const node of nearer.toReversed())
    if (share[node] > 0)
      for (const next of nextSteps(node)) share[next] += share[node] * Math.exp(logs[next] - logs[node])
  return { count: counts[start], share }
}

/** The first `most` shortest paths from `start` to the root, in the dictionary order that `compare` gives to nodes. */
export function listPaths(
  paths: PathsTo,
  start: number,
  most: number,
  compare: (a: number, b: number) => number,
): number[][] {
  const found: number[][] = []
  const path: number[] = []
  const waiting = paths.distance[start] < Infinity ? [{ node: start, depth: 0 }] : []
  for (let step = waiting.pop(); step && found.length < most; step = waiting.pop()) {
    path.length = step.depth
    path.push(step.node)
    if (step.node === paths.order[0]) found.push([...path])
    for (const node of paths.nextSteps(step.node).sort(compare).reverse())
      waiting.push({ node, depth: path.length })
  }
  return found
}
