import { loadKernel } from '../kernel'
import kernelBytes from './block-lu.as.ts?wasm'
import type { Pattern } from './pattern'

/** A matrix of 2×2 blocks, each stored by rows: one for each arc of a graph, then one for each node. */
export interface BlockSolver {
  readonly matrix: Float64Array
  factor(): void
  /** Overwrites the right-hand side, two values a node, with the solution. */
  solve(values: Float64Array): void
}

interface Kernel {
  factor(count: number, arcs: number): void
  factorColumn(column: number, arcs: number): void
  solve(count: number): void
}

/** Sparse LU that pivots only inside the diagonal blocks, so that the pattern holds and nothing is allocated. */
export class BlockLu implements BlockSolver {
  readonly matrix: Float64Array
  private readonly values: Float64Array
  private readonly kernel: Kernel
  private readonly stale: Uint8Array

  constructor(private readonly pattern: Pattern) {
    const { graph, order, start, row, rowStart, rowEntry, rowColumn, lowerArc, upperArc } = pattern
    const count = graph.nodeCount
    const { exports, arrays } = loadKernel(kernelBytes, {
      order,
      start,
      row,
      rowStart,
      rowEntry,
      rowColumn,
      lowerArc,
      upperArc,
      matrix: 4 * (graph.neighbours.length + count),
      column: new Int32Array(row.length),
      lower: 4 * row.length,
      upper: 4 * row.length,
      inversePivot: 4 * count,
      entryOfRow: count,
      values: 2 * count,
      work: 2 * count,
    })
    this.kernel = exports as Kernel
    this.matrix = arrays.matrix
    this.values = arrays.values
    this.stale = new Uint8Array(count)
  }

  factor(): void {
    this.kernel.factor(this.stale.length, this.pattern.graph.neighbours.length)
  }

  /** Updates the factors after these rows changed. Only their paths up the elimination tree are touched. */
  refactor(rows: readonly number[]): void {
    const { graph, place, start, row } = this.pattern
    const stale = this.stale
    for (const node of rows) {
      stale[place[node]] = 1
      for (let arc = graph.offsets[node]; arc < graph.offsets[node + 1]; arc++)
        stale[Math.min(place[node], place[graph.neighbours[arc]])] = 1
    }
    for (let j = stale.indexOf(1); j >= 0; j = stale.indexOf(1, j)) {
      stale[j] = 0
      this.kernel.factorColumn(j, graph.neighbours.length)
      if (start[j] < start[j + 1]) stale[row[start[j]]] = 1
    }
  }

  solve(values: Float64Array): void {
    this.values.set(values)
    this.kernel.solve(this.stale.length)
    values.set(this.values)
  }
}
