import { pickEdges, weightedDegrees, type Edges } from '../graph/weighted'
import { heaviestForest } from '../spanning/kruskal'
import { approximateCholesky } from './approximate-cholesky'
import { laplacianTimes } from './laplacian'
import { addScaled, divided, dot, type Operator } from './vectors'

/** From this many edges a node, the diagonal is tried first: such graphs are often expanders, and costly to factor. */
const DENSE = 8
const DIAGONAL_STEPS = 80
const MOST_STEPS = 500

/** Potentials x with L x = injections, which must sum to 0 in each component. `tolerance` is relative, in energy. */
export type Solve = (injections: Float64Array, tolerance?: number) => Float64Array

interface Method {
  precondition: Operator
  /** The energy of the error, from the residual, where the preconditioner is no guide to it. */
  errorEnergy?: (residual: Float64Array) => number
  steps: number
}

function conjugateGradients(
  edges: Edges,
  injections: Float64Array,
  tolerance: number,
  method: Method,
): { x: Float64Array; converged: boolean } {
  const x = new Float64Array(injections.length)
  const residual = new Float64Array(injections)
  let direction: Float64Array = new Float64Array(injections.length)
  let [energy, previous] = [0, Infinity]
  for (let step = 0; step < method.steps; step++) {
    const correction = method.precondition(residual)
    const size = dot(residual, correction)
    const allowed = tolerance * tolerance * energy
    if (size <= allowed && (method.errorEnergy?.(residual) ?? 0) <= allowed) return { x, converged: true }
    addScaled(correction, size / previous, direction)
    direction = correction
    const product = laplacianTimes(edges, direction)
    const length = size / dot(direction, product)
    if (!(length > 0 && length < Infinity)) break
    addScaled(x, length, direction)
    addScaled(residual, -length, product)
    energy += length * size
    previous = size
  }
  return { x, converged: false }
}

function diagonalMethod(edges: Edges): Method {
  const degree = weightedDegrees(edges)
  // A weak cut hides from the diagonal. A spanning forest conducts less than its graph, so it bounds the error.
  const throughForest = approximateCholesky(pickEdges(edges, heaviestForest(edges)))
  return {
    precondition: (residual) => divided(residual, degree),
    errorEnergy: (residual) => dot(residual, throughForest(residual)),
    steps: DIAGONAL_STEPS,
  }
}

/** Preconditioned conjugate gradients. Once the diagonal has failed on a graph, it is not tried again. */
export function factorLaplacian(edges: Edges): Solve {
  let diagonal = edges.from.length >= DENSE * edges.nodeCount ? diagonalMethod(edges) : undefined
  let cholesky: Method | undefined
  return (injections, tolerance = 1e-9) => {
    const quick = diagonal && conjugateGradients(edges, injections, tolerance, diagonal)
    if (quick?.converged) return quick.x
    diagonal = undefined
    cholesky ??= { precondition: approximateCholesky(edges), steps: MOST_STEPS }
    return conjugateGradients(edges, injections, tolerance, cholesky).x
  }
}
