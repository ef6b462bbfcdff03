import { sharedArray } from '../arrays'

/** A simple undirected graph in compressed rows: v's neighbours are `neighbours[offsets[v]..offsets[v + 1])`. */
export interface Graph {
  nodeCount: number
  offsets: Int32Array
  neighbours: Int32Array
}

export const edgeCount = (graph: Graph): number => graph.offsets[graph.nodeCount] / 2

export const degreeOf = (graph: Graph, node: number): number => graph.offsets[node + 1] - graph.offsets[node]

export function degrees({ nodeCount, offsets }: Graph): Int32Array {
  const degree = new Int32Array(nodeCount)
  for (let node = 0; node < nodeCount; node++) degree[node] = offsets[node + 1] - offsets[node]
  return degree
}

/** Parallel edges count once. Loops, and edges whose `kept` flag is 0, are left out. */
export function simpleGraph(nodeCount: number, from: Int32Array, to: Int32Array, kept?: Uint8Array): Graph {
  const offsets = sharedArray(Int32Array, nodeCount + 1)
  for (let edge = 0; edge < from.length; edge++) {
    if (from[edge] === to[edge] || kept?.[edge] === 0) continue
    offsets[from[edge] + 1]++
    offsets[to[edge] + 1]++
  }
  for (let node = 0; node < nodeCount; node++) offsets[node + 1] += offsets[node]

  const neighbours = sharedArray(Int32Array, offsets[nodeCount])
  const next = new Int32Array(offsets)
  for (let edge = 0; edge < from.length; edge++) {
    if (from[edge] === to[edge] || kept?.[edge] === 0) continue
    neighbours[next[from[edge]]++] = to[edge]
    neighbours[next[to[edge]]++] = from[edge]
  }
  return { nodeCount, offsets, neighbours: dropRepeats(offsets, neighbours, next.fill(-1)) }
}

function dropRepeats(offsets: Int32Array, neighbours: Int32Array, lastSeenFrom: Int32Array): Int32Array {
  let length = 0
  let arc = 0
  for (let node = 0; node + 1 < offsets.length; node++) {
    for (const end = offsets[node + 1]; arc < end; arc++) {
      const neighbour = neighbours[arc]
      if (lastSeenFrom[neighbour] === node) continue
      lastSeenFrom[neighbour] = node
      neighbours[length++] = neighbour
    }
    offsets[node + 1] = length
  }
  return neighbours.subarray(0, length)
}
