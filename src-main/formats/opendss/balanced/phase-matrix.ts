// Matrices with a row for each conductor, and what they come to when the phases share a load equally.
import { dividedBy, minus, plus, times, timesReal, ZERO, type Complex } from '../../electrical/complex'
import type { DssElement } from '../element'

export type PhaseMatrix = Complex[][]

export const matrixOf = (order: number, entry: (row: number, column: number) => Complex): PhaseMatrix =>
  Array.from({ length: order }, (_, row) => Array.from({ length: order }, (_, column) => entry(row, column)))

/** The matrix of a transposed line with these sequence values. A single phase has the positive one, as in OpenDSS. */
export function fromSequences(order: number, positive: Complex, zero: Complex): PhaseMatrix {
  const mutual = order === 1 ? ZERO : timesReal(minus(zero, positive), 1 / 3)
  return matrixOf(order, (row, column) => (row === column ? plus(positive, mutual) : mutual))
}

/** The entries of a matrix that a script gives whole, or as its lower triangle. */
export function statedMatrix(
  element: DssElement,
  property: string,
  order: number,
): ((row: number, column: number) => number) | undefined {
  const entries = element.numbers(property)
  if (!entries) return undefined
  if (entries.length === order ** 2) return (row, column) => entries[row * order + column]
  if (entries.length !== (order * (order + 1)) / 2)
    throw element.refuse(property, `is no matrix of order ${order}`)
  return (row, column) => {
    const lower = Math.max(row, column)
    return entries[(lower * (lower + 1)) / 2 + Math.min(row, column)]
  }
}

/** Kron's reduction: the conductors after the first `kept` are at the voltage of the earth. */
export function withNeutralsEarthed(matrix: PhaseMatrix, kept: number): PhaseMatrix {
  const last = matrix.length - 1
  if (last < kept) return matrix
  const reduced = matrixOf(last, (row, column) =>
    minus(matrix[row][column], dividedBy(times(matrix[row][last], matrix[last][column]), matrix[last][last])),
  )
  return withNeutralsEarthed(reduced, kept)
}

/** By Gauss and Jordan. A line's matrices are dominated by their diagonals, so no rows need to be exchanged. */
export function inverseOf(matrix: PhaseMatrix): PhaseMatrix {
  let swept = matrix
  for (let pivot = 0; pivot < matrix.length; pivot++) {
    const before = swept
    const reciprocal = dividedBy([1, 0], before[pivot][pivot])
    swept = matrixOf(matrix.length, (row, column) => {
      if (row === pivot) return column === pivot ? reciprocal : times(before[row][column], reciprocal)
      const factor = times(before[row][pivot], reciprocal)
      if (column === pivot) return timesReal(factor, -1)
      return minus(before[row][column], times(factor, before[pivot][column]))
    })
  }
  return swept
}

/**
 * What one phase sees, on average, when all carry currents of one size: its own entry, and each other phase's times the
 * cosine of the angle between the two. That is 120°, or 180° behind a centre tap. For three phases it is the positive
 * sequence.
 */
export function perPhase(matrix: PhaseMatrix, isSplitPhase = false): Complex {
  const cosine = isSplitPhase && matrix.length === 2 ? -1 : -0.5
  const terms = matrix.flatMap((entries, row) =>
    entries.map((entry, column) => timesReal(entry, row === column ? 1 : cosine)),
  )
  return timesReal(terms.reduce(plus), 1 / matrix.length)
}
