import { indices } from '../arrays'
import { UnionFind } from '../graph/union-find'
import { pickEdges, weightedDegrees, type Edges } from '../graph/weighted'
import { heaviestForest } from '../spanning/kruskal'
import { approximateCholesky } from './approximate-cholesky'
import { laplacianTimes } from './laplacian'
import { addScaled, divided, dot, type Operator } from './vectors'

/** From this many edges a node, the diagonal is tried first: such graphs are often expanders, and costly to factor. */
const DENSE = 8
const DIAGONAL_STEPS = 80
const MOST_STEPS = 500

/**
 * Potentials x with L x = injections. One node of each component is held at 0, and takes up any imbalance.
 * `tolerance` is relative, in the energy norm.
 */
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
  let energy = 0
  let previous = Infinity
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

function diagonalMethod(edges: Edges, degree: Float64Array): Method {
  // A weak cut hides from the diagonal. A spanning forest conducts less than its graph, so it bounds the error.
  const throughForest = approximateCholesky(pickEdges(edges, heaviestForest(edges)))
  return {
    precondition: (residual) => divided(residual, degree),
    errorEnergy: (residual) => dot(residual, throughForest(residual)),
    steps: DIAGONAL_STEPS,
  }
}

/** For each node, the node of greatest degree in its component. */
function groundsOf({ nodeCount, from, to }: Edges, degree: Float64Array): Int32Array {
  const sets = new UnionFind(nodeCount)
  for (let edge = 0; edge < from.length; edge++) sets.union(from[edge], to[edge])
  const ground = indices(nodeCount)
  for (let node = 0; node < nodeCount; node++)
    if (degree[node] > degree[ground[sets.find(node)]]) ground[sets.find(node)] = node
  return ground.map((_, node) => ground[sets.find(node)])
}

/** Preconditioned conjugate gradients. Once the diagonal has failed on a graph, it is not tried again. */
export function factorLaplacian(edges: Edges): Solve {
  const degree = weightedDegrees(edges)
  const ground = groundsOf(edges, degree)
  let diagonal = edges.from.length >= DENSE * edges.nodeCount ? diagonalMethod(edges, degree) : undefined
  let cholesky: Method | undefined
  function potentials(balanced: Float64Array, tolerance: number): Float64Array {
    const quick = diagonal && conjugateGradients(edges, balanced, tolerance, diagonal)
    if (quick?.converged) return quick.x
    diagonal = undefined
    cholesky ??= { precondition: approximateCholesky(edges), steps: MOST_STEPS }
    return conjugateGradients(edges, balanced, tolerance, cholesky).x
  }
  return (injections, tolerance = 1e-9) => {
    const balanced = new Float64Array(ground.length)
    for (let node = 0; node < ground.length; node++) {
      if (ground[node] === node) continue
      balanced[node] = injections[node]
      balanced[ground[node]] -= injections[node]
    }
    const x = potentials(balanced, tolerance)
    return x.map((potential, node) => potential - x[ground[node]])
  }
}
