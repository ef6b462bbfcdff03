import { EigenvalueDecomposition, Matrix } from 'ml-matrix'
import { addScaled, dot, scaled, type Operator } from './vectors'

/** The problem A x = θ B x, with A symmetric and B positive. */
export interface Pencil {
  timesA: Operator
  solveB: Operator
}

/** A vector x with xᵀB x = 1, and B x. */
export interface Direction {
  x: Float64Array
  image: Float64Array
}

export interface RitzPair {
  value: number
  /** An eigenvalue lies within this of `value`. */
  residual: number
  direction(): Direction
}

const STEPS_PER_YIELD = 5
/** A new direction this much shorter than A x is rounding: the space is spent, and the pairs are exact. */
const SPENT = 1e-7

function ritzPairs(diagonal: number[], offDiagonal: number[], basis: Direction[]): RitzPair[] {
  const size = diagonal.length
  const tridiagonal = Matrix.diag(diagonal)
  for (let i = 1; i < size; i++)
    tridiagonal.set(i, i - 1, offDiagonal[i - 1]).set(i - 1, i, offDiagonal[i - 1])
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(tridiagonal, {
    assumeSymmetric: true,
  })
  const combined = (pair: number, side: keyof Direction): Float64Array => {
    const sum = new Float64Array(basis[0].x.length)
    for (let i = 0; i < size; i++) addScaled(sum, eigenvectorMatrix.get(i, pair), basis[i][side])
    return sum
  }
  return realEigenvalues.map((value, pair) => ({
    value,
    residual: Math.abs(offDiagonal[size - 1] * eigenvectorMatrix.get(size - 1, pair)),
    direction: () => ({ x: combined(pair, 'x'), image: combined(pair, 'image') }),
  }))
}

/**
 * Lanczos's method from B⁻¹ `start`, kept clear of the `known` directions. Every few steps it yields the Ritz pairs,
 * ascending, whose ends approach the extreme eigenvalues from inside.
 */
export function* lanczos(
  { timesA, solveB }: Pencil,
  start: Float64Array,
  mostSteps: number,
  known: Direction[] = [],
): Generator<RitzPair[]> {
  const basis: Direction[] = []
  const diagonal: number[] = []
  const offDiagonal: number[] = []
  function orthonormalise(image: Float64Array): Direction & { length: number } {
    for (const earlier of [...basis.slice(-2), ...known, ...basis])
      addScaled(image, -dot(earlier.x, image), earlier.image)
    const x = solveB(image)
    const length = Math.sqrt(Math.max(0, dot(x, image)))
    return { x: scaled(x, 1 / length), image: scaled(image, 1 / length), length }
  }
  for (let next = orthonormalise(new Float64Array(start)); next.length > 0;) {
    basis.push(next)
    const steps = basis.length
    const product = timesA(next.x)
    diagonal.push(dot(next.x, product))
    next = orthonormalise(product)
    offDiagonal.push(next.length)
    const isLast = steps >= mostSteps || next.length <= SPENT * Math.hypot(...diagonal, ...offDiagonal)
    if (isLast || steps % STEPS_PER_YIELD === 0) yield ritzPairs(diagonal, offDiagonal, basis)
    if (isLast) return
  }
}
