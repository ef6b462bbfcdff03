import type { Range } from '../arrays'
import { degreeOf, type Graph } from './graph'

export type Star = 'large' | 'small'

function leastAround({ offsets, neighbours }: Graph, node: number): number {
  let least = node
  for (let arc = offsets[node]; arc < offsets[node + 1]; arc++)
    if (neighbours[arc] < least) least = neighbours[arc]
  return least
}

/**
 * The edges that a range of nodes gives in one round of Kiveris et al.: each links its larger neighbours, or itself
 * and its smaller ones, to the least node of its neighbourhood.
 */
export function starEdges(
  graph: Graph,
  star: Star,
  { start, end }: Range,
): { from: Int32Array; to: Int32Array } {
  const { offsets, neighbours } = graph
  const from = new Int32Array(offsets[end] - offsets[start])
  const to = new Int32Array(from.length)
  const isLargeStar = star === 'large'
  let count = 0
  for (let node = start; node < end; node++) {
    const least = leastAround(graph, node)
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
      const neighbour = neighbours[arc]
      const isLaterNeighbour = neighbour > node
      if (isLaterNeighbour !== isLargeStar) continue
      from[count] = neighbour === least ? node : neighbour
      to[count++] = least
    }
  }
  return { from: from.slice(0, count), to: to.slice(0, count) }
}

/** Each node's centre, once every component is a star round its earliest node; until then, undefined. */
export function starCentres(graph: Graph): Int32Array | undefined {
  const centres = new Int32Array(graph.nodeCount)
  for (let node = 0; node < graph.nodeCount; node++) {
    centres[node] = leastAround(graph, node)
    if (centres[node] !== node && degreeOf(graph, node) > 1) return undefined
  }
  return centres
}
