import fc from 'fast-check'
import { simpleGraph, type Graph } from '../../src-main/engine/graph/graph'
import { Random } from '../../src-main/engine/random'

export type Edge = [number, number]

export const graphFrom = (nodeCount: number, edges: Edge[]) =>
  simpleGraph(
    nodeCount,
    Int32Array.from(edges, ([from]) => from),
    Int32Array.from(edges, ([, to]) => to),
  )

/** From empty through forests to meshes, with loops and parallel edges among the input. */
export const smallGraphs = fc.integer({ min: 1, max: 40 }).chain((nodeCount) => {
  const node = fc.nat(nodeCount - 1)
  return fc
    .array(fc.tuple(node, node), { maxLength: 2 * nodeCount, size: 'max' })
    .map((edges) => graphFrom(nodeCount, edges))
})

/** A square lattice, which keeps each edge with the given chance. */
export function latticeEdges(side: number, kept = 1, first = 0) {
  const random = new Random(side)
  const edges: Edge[] = []
  for (let node = 0; node < side * side; node++) {
    if ((node + 1) % side && random.next() < kept) edges.push([first + node, first + node + 1])
    if (node + side < side * side && random.next() < kept) edges.push([first + node, first + node + side])
  }
  return edges
}

export const neighboursOf = (graph: Graph, node: number, removed: Set<number>) =>
  [...graph.neighbours.subarray(graph.offsets[node], graph.offsets[node + 1])].filter(
    (other) => !removed.has(other),
  )

/** Brandes's method as the textbook has it, with no blocks and no lanes. */
export function plainBetweenness(graph: Graph, removed = new Set<number>()) {
  const around = Array.from({ length: graph.nodeCount }, (_, node) => neighboursOf(graph, node, removed))
  const score = around.map(() => 0)
  for (let source = 0; source < graph.nodeCount; source++) {
    if (removed.has(source)) continue
    const [depth, paths, dependency] = [-1, 0, 0].map((start) => around.map(() => start))
    const queue = [source]
    depth[source] = 0
    paths[source] = 1
    for (const node of queue)
      for (const next of around[node]) {
        if (depth[next] < 0) {
          depth[next] = depth[node] + 1
          queue.push(next)
        }
        if (depth[next] === depth[node] + 1) paths[next] += paths[node]
      }
    for (const node of queue.slice(1).reverse()) {
      for (const back of around[node])
        if (depth[back] === depth[node] - 1)
          dependency[back] += (paths[back] / paths[node]) * (1 + dependency[node])
      score[node] += dependency[node] / 2
    }
  }
  return score
}

/** Σ n(n − 1), or Σ n², over the components that are left. */
export function plainConnectivity(graph: Graph, removed: Set<number>, squared = false) {
  const seen = new Set(removed)
  let sum = 0
  for (let root = 0; root < graph.nodeCount; root++) {
    if (seen.has(root)) continue
    const component = new Set([root])
    for (const node of component) for (const next of neighboursOf(graph, node, removed)) component.add(next)
    for (const node of component) seen.add(node)
    sum += component.size * (component.size - (squared ? 0 : 1))
  }
  return sum
}

/** Scores the whole graph again after every removal, or ranks by fixed scores if they are given. */
export function plainAttack(graph: Graph, hardened = new Set<number>(), fixed?: number[], steps = Infinity) {
  const removed = new Set<number>()
  while (removed.size < Math.min(steps, graph.nodeCount - hardened.size)) {
    const score = fixed ?? plainBetweenness(graph, removed)
    const degree = (node: number) => neighboursOf(graph, node, fixed ? new Set() : removed).length
    const open = [...score.keys()].filter((node) => !removed.has(node) && !hardened.has(node))
    const top = Math.max(...open.map((node) => score[node]))
    removed.add(
      open
        .filter((node) => score[node] >= top * (1 - 1e-9))
        .sort((a, b) => degree(b) - degree(a) || a - b)[0],
    )
  }
  return [...removed]
}

export const SEEDED = { seed: 7, numRuns: 150 }
