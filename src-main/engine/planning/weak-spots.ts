import { componentSizes, connectedComponents } from '../graph/components'
import type { Graph } from '../graph/graph'
import { edgesOf, positionsWhere, subgraphOf, withUnitWeights } from '../graph/weighted'
import { lowestModes } from '../spectral/eigenvalues'
import { probeResistances } from '../spectral/resistance'
import type { Candidate } from './candidates'

const PROBES = [0, 1, 2, 3, 4, 5, 6, 7]

/** Vectors over the nodes, NaN outside the largest island. Two nodes are weakly tied where they differ much. */
export type Embedding = Float64Array[]

/** The Fiedler vector, and potentials whose mean squared difference is the effective resistance. */
export function spectralEmbeddings(graph: Graph, seed: number): Embedding[] {
  const components = connectedComponents(graph)
  const sizes = componentSizes(components)
  const largest = sizes.reduce((best, size, component) => (size > sizes[best] ? component : best), 0)
  const edges = edgesOf(withUnitWeights(graph))
  const island = subgraphOf(
    edges,
    positionsWhere(edges.from.length, (edge) => components.componentOf[edges.from[edge]] === largest),
  )
  const overAllNodes = (vector: Float64Array): Float64Array => {
    const spread = new Float64Array(graph.nodeCount).fill(NaN)
    island.nodes.forEach((node, i) => (spread[node] = vector[i]))
    return spread
  }
  const fiedler = lowestModes(island, 1).map(({ vector }) => vector)
  const potentials = probeResistances(island, seed, PROBES).map(({ potential }) => potential)
  return [fiedler, potentials].map((vectors) => vectors.map(overAllNodes))
}

/** The lines whose ends lie farthest apart in the embedding, no two sharing an end. */
export function linesAcrossGaps(
  embedding: Embedding,
  lines: Iterable<[number, number]>,
  most: number,
): Candidate[] {
  const widest = new Map<number, Candidate>()
  for (const [a, b] of lines) {
    const promise = embedding.reduce((sum, vector) => sum + (vector[a] - vector[b]) ** 2, 0)
    if (promise > (widest.get(a)?.promise ?? 0)) widest.set(a, { measure: [a, b], promise })
  }
  const used = new Set<number>()
  return [...widest.values()]
    .sort((a, b) => b.promise - a.promise)
    .filter(({ measure }) => !measure.some((end) => used.has(end)) && measure.every((end) => used.add(end)))
    .slice(0, most)
}
