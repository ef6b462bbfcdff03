import type { Graph } from '../../graph/graph'
import type { ConnectivityMeasure } from '../loss-curve'

/**
 * What the optimised attack works on. It removes vertices, which stand for nodes, sites or lines, until the values of
 * the pieces that are left add up to no more than a limit.
 */
export interface AttackProblem {
  graph: Graph
  /** 1 for each vertex that cannot be removed. */
  hardened: Uint8Array
  /** The number of nodes that each vertex stands for, or its load if the objective is `load`. */
  weight: Float64Array
  /** Each vertex's generating capacity, which must be finite. Only the `load` objective reads it. */
  capacity: Float64Array
  objective: ConnectivityMeasure | 'load'
}

/** A piece's value, from its summed weight and capacity. Joining two pieces never lowers it. */
export type Valuation = (weight: number, capacity: number) => number

export const VALUATIONS: Record<AttackProblem['objective'], Valuation> = {
  pairs: (weight) => weight * (weight - 1),
  squared: (weight) => weight * weight,
  load: (load, capacity) => (load < capacity ? load : capacity),
}

/** Vertices whose removal lowers a piece's value by about `gain`. */
export interface VertexCut {
  vertices: number[]
  gain: number
}

/** The same text for the same vertices, in any order. */
export const keyOfSet = (vertices: ArrayLike<number>): string => Int32Array.from(vertices).sort().join()

/** The greatest value that still counts as the loss of this share of `intact`. */
export const limitFor = (intact: number, level: number): number => intact * (1 - level + 5e-13)

/** How many more removals than the best set's a set may have and still be nearly as good. */
export const marginOf = (best: number): number => Math.max(1, Math.round(0.1 * best))

/** The distinct sets that are nearly as small as the smallest, which comes first. */
export function nearBest(sets: Int32Array[]): Int32Array[] {
  const sorted = sets.toSorted((a, b) => a.length - b.length)
  const near = sorted.filter(({ length }) => length <= sorted[0].length + marginOf(sorted[0].length))
  return near.length < 2 ? near : [...new Map(near.map((set) => [keyOfSet(set), set])).values()]
}
