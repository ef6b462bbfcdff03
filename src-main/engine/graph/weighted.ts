import { sharedArray } from '../arrays'
import type { Graph } from './graph'

/** Undirected edges as columns. Loops and parallel edges are allowed. */
export interface Edges {
  nodeCount: number
  from: Int32Array
  to: Int32Array
  weight: Float64Array
}

/** A simple graph with a weight beside each entry of `neighbours`. */
export interface WeightedGraph extends Graph {
  weights: Float64Array
}

function emptyEdges(nodeCount: number, count: number): Edges {
  return {
    nodeCount,
    from: new Int32Array(count),
    to: new Int32Array(count),
    weight: new Float64Array(count),
  }
}

export function pickEdges({ nodeCount, from, to, weight }: Edges, positions: ArrayLike<number>): Edges {
  const picked = emptyEdges(nodeCount, positions.length)
  for (let i = 0; i < positions.length; i++) {
    picked.from[i] = from[positions[i]]
    picked.to[i] = to[positions[i]]
    picked.weight[i] = weight[positions[i]]
  }
  return picked
}

/** The positions below `count` that pass the test. */
export function positionsWhere(count: number, passes: (position: number) => boolean): Int32Array {
  const positions = new Int32Array(count)
  let found = 0
  for (let position = 0; position < count; position++) if (passes(position)) positions[found++] = position
  return positions.subarray(0, found)
}

/** Where each node's arcs start, if every edge but a loop is listed at both its ends. */
export function arcOffsets({ nodeCount, from, to }: Edges): Int32Array {
  const offsets = sharedArray(Int32Array, nodeCount + 1)
  for (let edge = 0; edge < from.length; edge++) {
    if (from[edge] === to[edge]) continue
    offsets[from[edge] + 1]++
    offsets[to[edge] + 1]++
  }
  for (let node = 0; node < nodeCount; node++) offsets[node + 1] += offsets[node]
  return offsets
}

/** Drops loops, and merges parallel edges by adding their weights (for conductances) or taking the least (for lengths). */
export function weightedGraph(edges: Edges, parallel: 'add' | 'least' = 'add'): WeightedGraph {
  const { nodeCount, from, to, weight } = edges
  const offsets = arcOffsets(edges)
  const neighbours = sharedArray(Int32Array, offsets[nodeCount])
  const weights = sharedArray(Float64Array, offsets[nodeCount])
  const next = new Int32Array(offsets)
  for (let edge = 0; edge < from.length; edge++) {
    const a = from[edge]
    const b = to[edge]
    if (a === b) continue
    neighbours[next[a]] = b
    neighbours[next[b]] = a
    weights[next[a]++] = weight[edge]
    weights[next[b]++] = weight[edge]
  }
  const arcTo = next.fill(-1)
  let length = 0
  for (let node = 0, arc = 0; node < nodeCount; node++) {
    const start = length
    for (const end = offsets[node + 1]; arc < end; arc++) {
      const twin = arcTo[neighbours[arc]]
      if (twin < start) {
        arcTo[neighbours[arc]] = length
        neighbours[length] = neighbours[arc]
        weights[length++] = weights[arc]
      } else
        weights[twin] =
          parallel === 'add' ? weights[twin] + weights[arc] : Math.min(weights[twin], weights[arc])
    }
    offsets[node + 1] = length
  }
  return {
    nodeCount,
    offsets,
    neighbours: neighbours.subarray(0, length),
    weights: weights.subarray(0, length),
  }
}

/** Each edge once, from its earlier node. */
export function edgesOf({ nodeCount, offsets, neighbours, weights }: WeightedGraph): Edges {
  const count = offsets[nodeCount] / 2
  const from = sharedArray(Int32Array, count)
  const to = sharedArray(Int32Array, count)
  const weight = sharedArray(Float64Array, count)
  for (let node = 0, edge = 0; node < nodeCount; node++)
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
      if (neighbours[arc] < node) continue
      from[edge] = node
      to[edge] = neighbours[arc]
      weight[edge++] = weights[arc]
    }
  return { nodeCount, from, to, weight }
}

export function weightedDegrees({ nodeCount, from, to, weight }: Edges): Float64Array {
  const degree = new Float64Array(nodeCount)
  for (let edge = 0; edge < from.length; edge++) {
    degree[from[edge]] += weight[edge]
    degree[to[edge]] += weight[edge]
  }
  return degree
}

/** The given edges on their own nodes, numbered from 0; `nodes` gives each one's number in the whole. */
export function subgraphOf(edges: Edges, positions: ArrayLike<number>): Edges & { nodes: number[] } {
  const picked = pickEdges(edges, positions)
  // These count from 1, so that 0 marks a node that has not been met.
  const numberOf = new Int32Array(edges.nodeCount)
  const nodes: number[] = []
  for (const ends of [picked.from, picked.to])
    for (let edge = 0; edge < ends.length; edge++) {
      const node = ends[edge]
      if (numberOf[node] === 0) {
        nodes.push(node)
        numberOf[node] = nodes.length
      }
      ends[edge] = numberOf[node] - 1
    }
  return { ...picked, nodeCount: nodes.length, nodes }
}
