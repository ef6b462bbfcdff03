import { indices, sharedArray } from '../arrays'
import type { Graph } from '../graph/graph'

/** Connectivity as Σ n(n − 1) over the components, or as Σ n². */
export type Measure = 'pairs' | 'squared'

export const LOSS_LEVELS = [0.6, 0.8, 0.9]

const SLACK = 1e-12

export const reaches = (loss: number, level: number): boolean => loss >= level - SLACK

/** Puts nodes back, last first, and writes the connectivity that each restores at its own position. */
function restore(
  { offsets, neighbours }: Graph,
  nodes: Int32Array,
  sets: Int32Array,
  gains: Float64Array,
): void {
  // Union-find by size, in line, since this loop is most of an attack on a forest. In `sets`, 0 is a node that is
  // absent, a negative number the size at a root, and a positive one the parent + 1.
  for (let step = nodes.length - 1; step >= 0; step--) {
    let own = nodes[step]
    let size = 1
    let pairs = 0
    sets[own] = -1
    for (let arc = offsets[own], end = offsets[own + 1]; arc < end; arc++) {
      let root = neighbours[arc]
      let entry = sets[root]
      while (entry > 0) entry = sets[(root = entry - 1)]
      if (entry === 0 || root === own) continue
      pairs -= size * entry
      const larger = size > -entry ? own : root
      sets[own + root - larger] = larger + 1
      size -= entry
      sets[(own = larger)] = -size
    }
    gains[step] = 2 * pairs
  }
}

/** Loss after 0, 1, … removals. Runs backwards, since union-find can join components but not split them. */
export function lossCurve(graph: Graph, removals: Int32Array, measure: Measure = 'pairs'): Float64Array {
  const sets = new Int32Array(graph.nodeCount)
  const alone = measure === 'squared' ? 1 : 0
  const curve = sharedArray(Float64Array, removals.length + 1)
  if (removals.length < graph.nodeCount) {
    const isRemoved = new Uint8Array(graph.nodeCount)
    for (const node of removals) isRemoved[node] = 1
    const spared = indices(graph.nodeCount).filter((node) => !isRemoved[node])
    const gains = new Float64Array(spared.length)
    restore(graph, spared, sets, gains)
    curve[removals.length] = gains.reduce((sum, gain) => sum + gain + alone, 0)
  }
  restore(graph, removals, sets, curve)
  for (let step = removals.length - 1; step >= 0; step--) curve[step] += curve[step + 1] + alone
  const intact = curve[0]
  for (let step = 0; step < curve.length; step++) curve[step] = intact ? 1 - curve[step] / intact : 0
  return curve
}

/** The fewest removals whose loss reaches `level`; null if the curve never does. */
export function removedFor(curve: Float64Array, level: number): number | null {
  for (let step = 0; step < curve.length; step++) if (reaches(curve[step], level)) return step
  return null
}
