import type { Pattern } from './pattern'

/** A matrix of 2×2 blocks, each stored by rows: one for each arc of a graph, then one for each node. */
export interface BlockSolver {
  readonly matrix: Float64Array
  factor(): void
  /** Overwrites the right-hand side, two values a node, with the solution. */
  solve(values: Float64Array): void
}

/** Sparse LU that pivots only inside the diagonal blocks, so that the pattern holds and nothing is allocated. */
export class BlockLu implements BlockSolver {
  readonly matrix: Float64Array
  private readonly lower: Float64Array
  private readonly upper: Float64Array
  private readonly inversePivot: Float64Array
  private readonly work: Float64Array
  private readonly entryOfRow: Int32Array
  private readonly stale: Uint8Array

  constructor(private readonly pattern: Pattern) {
    const { nodeCount, neighbours } = pattern.graph
    this.matrix = new Float64Array(4 * (neighbours.length + nodeCount))
    this.lower = new Float64Array(4 * pattern.row.length)
    this.upper = new Float64Array(4 * pattern.row.length)
    this.inversePivot = new Float64Array(4 * nodeCount)
    this.work = new Float64Array(2 * nodeCount)
    this.entryOfRow = new Int32Array(nodeCount)
    this.stale = new Uint8Array(nodeCount)
  }

  factor(): void {
    for (let j = 0; j < this.stale.length; j++) this.factorColumn(j)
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
      this.factorColumn(j)
      if (start[j] < start[j + 1]) stale[row[start[j]]] = 1
    }
  }

  /** Column j of L and row j of U, from the matrix and the columns before. */
  private factorColumn(j: number): void {
    const { graph, order, start, row, rowStart, rowEntry, rowColumn, lowerArc, upperArc } = this.pattern
    const { matrix, lower, upper, inversePivot, entryOfRow } = this
    for (let entry = start[j]; entry < start[j + 1]; entry++) {
      entryOfRow[row[entry]] = 4 * entry
      loadBlock(matrix, lowerArc[entry], lower, 4 * entry)
      loadBlock(matrix, upperArc[entry], upper, 4 * entry)
    }
    const diagonal = 4 * (graph.neighbours.length + order[j])
    let a = matrix[diagonal],
      b = matrix[diagonal + 1],
      c = matrix[diagonal + 2],
      d = matrix[diagonal + 3]
    for (let at = rowStart[j]; at < rowStart[j + 1]; at++) {
      const own = 4 * rowEntry[at]
      const l0 = lower[own],
        l1 = lower[own + 1],
        l2 = lower[own + 2],
        l3 = lower[own + 3]
      const u0 = upper[own],
        u1 = upper[own + 1],
        u2 = upper[own + 2],
        u3 = upper[own + 3]
      a -= l0 * u0 + l1 * u2
      b -= l0 * u1 + l1 * u3
      c -= l2 * u0 + l3 * u2
      d -= l2 * u1 + l3 * u3
      for (let entry = rowEntry[at] + 1, end = start[rowColumn[at] + 1]; entry < end; entry++) {
        const from = 4 * entry
        const to = entryOfRow[row[entry]]
        const p0 = lower[from],
          p1 = lower[from + 1],
          p2 = lower[from + 2],
          p3 = lower[from + 3]
        lower[to] -= p0 * u0 + p1 * u2
        lower[to + 1] -= p0 * u1 + p1 * u3
        lower[to + 2] -= p2 * u0 + p3 * u2
        lower[to + 3] -= p2 * u1 + p3 * u3
        const q0 = upper[from],
          q1 = upper[from + 1],
          q2 = upper[from + 2],
          q3 = upper[from + 3]
        upper[to] -= l0 * q0 + l1 * q2
        upper[to + 1] -= l0 * q1 + l1 * q3
        upper[to + 2] -= l2 * q0 + l3 * q2
        upper[to + 3] -= l2 * q1 + l3 * q3
      }
    }
    // A singular pivot freezes its unknowns. Callers check the residual, and no NaN reaches other islands.
    const determinant = a * d - b * c
    const scale = determinant === 0 ? 0 : 1 / determinant
    const i0 = (inversePivot[4 * j] = d * scale)
    const i1 = (inversePivot[4 * j + 1] = -b * scale)
    const i2 = (inversePivot[4 * j + 2] = -c * scale)
    const i3 = (inversePivot[4 * j + 3] = a * scale)
    for (let at = 4 * start[j]; at < 4 * start[j + 1]; at += 2) {
      const left = lower[at]
      lower[at] = left * i0 + lower[at + 1] * i2
      lower[at + 1] = left * i1 + lower[at + 1] * i3
    }
  }

  solve(values: Float64Array): void {
    const { order, start, row } = this.pattern
    const { lower, upper, inversePivot, work } = this
    const count = order.length
    for (let k = 0; k < count; k++) {
      work[2 * k] = values[2 * order[k]]
      work[2 * k + 1] = values[2 * order[k] + 1]
    }
    for (let k = 0; k < count; k++) {
      const x = work[2 * k]
      const y = work[2 * k + 1]
      if (x === 0 && y === 0) continue
      for (let entry = start[k], end = start[k + 1]; entry < end; entry++) {
        const to = 2 * row[entry]
        const at = 4 * entry
        work[to] -= lower[at] * x + lower[at + 1] * y
        work[to + 1] -= lower[at + 2] * x + lower[at + 3] * y
      }
    }
    for (let k = count - 1; k >= 0; k--) {
      let x = work[2 * k]
      let y = work[2 * k + 1]
      for (let entry = start[k], end = start[k + 1]; entry < end; entry++) {
        const u = work[2 * row[entry]]
        const v = work[2 * row[entry] + 1]
        const at = 4 * entry
        x -= upper[at] * u + upper[at + 1] * v
        y -= upper[at + 2] * u + upper[at + 3] * v
      }
      values[2 * order[k]] = work[2 * k] = inversePivot[4 * k] * x + inversePivot[4 * k + 1] * y
      values[2 * order[k] + 1] = work[2 * k + 1] = inversePivot[4 * k + 2] * x + inversePivot[4 * k + 3] * y
    }
  }
}

function loadBlock(matrix: Float64Array, arc: number, factor: Float64Array, at: number): void {
  if (arc < 0) factor[at] = factor[at + 1] = factor[at + 2] = factor[at + 3] = 0
  else for (let i = 0; i < 4; i++) factor[at + i] = matrix[4 * arc + i]
}
