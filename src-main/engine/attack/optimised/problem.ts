import { total } from '../../arrays'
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
  /**
   * Set if some sources follow the grid. A vertex with a forming source then has this much added to its `capacity`, which
   * is far more than all capacity. One sum so tells both whether a piece is held up and what it can give.
   */
  formingMark?: number
  objective: ConnectivityMeasure | 'load'
}

/** A piece's value, from its summed weight and capacity. Joining two pieces never lowers it. */
export type Valuation = (weight: number, capacity: number) => number

const VALUATIONS: Record<AttackProblem['objective'], Valuation> = {
  pairs: (weight) => weight * (weight - 1),
  squared: (weight) => weight * weight,
  load: (load, capacity) => (load < capacity ? load : capacity),
}

/** The capacities with a `formingMark`, which only a grid with following sources needs. */
export function markedCapacities(
  capacity: Float64Array,
  follows?: Uint8Array,
): Pick<AttackProblem, 'capacity' | 'formingMark'> {
  if (!follows) return { capacity }
  // A power of two, so that marks add up without rounding.
  const formingMark = 2 ** Math.ceil(Math.log2(4 * total(capacity) + 1))
  return {
    capacity: capacity.map((mw, vertex) => (mw > 0 && !follows[vertex] ? mw + formingMark : mw)),
    formingMark,
  }
}

/** How many marks a sum of capacities holds. */
export const marksIn = (capacity: number, formingMark: number): number => Math.round(capacity / formingMark)

export function valuationOf({ objective, formingMark }: AttackProblem): Valuation {
  if (formingMark === undefined) return VALUATIONS[objective]
  return (load, capacity) => {
    const marks = marksIn(capacity, formingMark)
    return marks > 0 ? Math.min(load, capacity - marks * formingMark) : 0
  }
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
