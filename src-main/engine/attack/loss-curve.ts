import { sharedArray } from '../arrays'
import type { Graph } from '../graph/graph'
import { UnionFind } from '../graph/union-find'

/** Connectivity as Σ n(n − 1) over the components, or as Σ n². */
export type Measure = 'pairs' | 'squared'

export const LOSS_LEVELS = [0.6, 0.8, 0.9]

const SLACK = 1e-12

export const reaches = (loss: number, level: number): boolean => loss >= level - SLACK

/** Loss after 0, 1, … removals. Runs backwards, since union-find can join components but not split them. */
export function lossCurve(graph: Graph, removals: Int32Array, measure: Measure = 'pairs'): Float64Array {
  const { nodeCount, offsets, neighbours } = graph
  const sets = new UnionFind(nodeCount)
  const present = new Uint8Array(nodeCount)
  const alone = measure === 'squared' ? 1 : 0
  const restore = (node: number): number => {
    let gained = alone
    let size = 1
    present[node] = 1
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
      const neighbour = neighbours[arc]
      if (!present[neighbour]) continue
      const joined = sets.sizeOf(neighbour)
      if (!sets.union(node, neighbour)) continue
      gained += 2 * size * joined
      size += joined
    }
    return gained
  }

  const curve = sharedArray(Float64Array, removals.length + 1)
  const isRemoved = new Uint8Array(nodeCount)
  for (let step = 0; step < removals.length; step++) isRemoved[removals[step]] = 1
  for (let node = 0; node < nodeCount; node++) if (!isRemoved[node]) curve[removals.length] += restore(node)
  for (let step = removals.length - 1; step >= 0; step--)
    curve[step] = curve[step + 1] + restore(removals[step])
  const intact = curve[0]
  for (let step = 0; step < curve.length; step++) curve[step] = intact ? 1 - curve[step] / intact : 0
  return curve
}

/** The fewest removals whose loss reaches `level`; null if the curve never does. */
export function removedFor(curve: Float64Array, level: number): number | null {
  for (let step = 0; step < curve.length; step++) if (reaches(curve[step], level)) return step
  return null
}
