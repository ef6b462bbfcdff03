import { weightedDegrees, type Edges } from '../graph/weighted'
import { Random } from '../random'
import { lanczos, type Direction, type RitzPair } from './lanczos'
import { randomInjections } from './laplacian'
import { factorLaplacian } from './solver'
import { centred } from './vectors'

const MOST_STEPS = 150
const RESIDUAL = 1e-5

export interface Mode {
  value: number
  vector: Float64Array
}

/**
 * Follows one Lanczos run until its `wanted` greatest pairs have settled. If the run ends first, it gives the leading
 * pairs that have, and at least one. A pair well under `bar` need not settle closely, since it will not be kept.
 */
function greatestPairs(run: Iterable<RitzPair[]>, wanted: number, bar: number): RitzPair[] {
  const isUnsettled = ({ value, residual }: RitzPair): boolean =>
    residual > Math.max(RESIDUAL * value, 0.02 * (bar - value))
  let settled: RitzPair[] = []
  for (const pairs of run) {
    const descending = pairs.toReversed()
    // Values far under the greatest are lost in its rounding, and are left to the next run.
    const top = descending.filter(({ value }) => value >= 1e-4 * descending[0].value).slice(0, wanted)
    const firstUnsettled = top.findIndex(isUnsettled)
    if (firstUnsettled < 0) return top
    settled = top.slice(0, Math.max(1, firstUnsettled))
  }
  return settled
}

/**
 * The lowest `count` eigenvalues above 0 of a connected graph's Laplacian, ascending; the first vector is Fiedler's.
 * `normalised` solves L x = λ D x.
 */
export function lowestModes(edges: Edges, count: number, normalised = false): Mode[] {
  const mass = normalised ? weightedDegrees(edges) : new Float64Array(edges.nodeCount).fill(1)
  const solve = factorLaplacian(edges)
  const pencil = {
    timesA: (x: Float64Array) => centred(x, mass).map((value, node) => value * mass[node]),
    solveB: (image: Float64Array) => solve(image, 1e-7),
  }
  const random = new Random(0)
  const found: (Direction & { inverse: number })[] = []
  // A run finds only one vector of a repeated eigenvalue. So each run keeps clear of the vectors already found, and
  // the runs go on until one adds nothing.
  while (found.length < edges.nodeCount - 1) {
    const bar = (found[count - 1]?.inverse ?? 0) * (1 + RESIDUAL)
    const steps = Math.min(MOST_STEPS, edges.nodeCount - 1 - found.length)
    const wanted = Math.max(1, count - found.length)
    const run = lanczos(pencil, randomInjections(edges, random), steps, found)
    const fresh = greatestPairs(run, wanted, bar).filter(({ value }) => value > bar)
    if (fresh.length === 0) break
    found.push(...fresh.map((pair) => ({ ...pair.direction(), inverse: pair.value })))
    found.sort((a, b) => b.inverse - a.inverse)
    if (count === 1) break
  }
  return found.slice(0, count).map(({ x, inverse }) => {
    const vector = centred(x, mass)
    const factor = (vector[0] > 0 ? -1 : 1) / Math.sqrt(inverse)
    return { value: 1 / inverse, vector: vector.map((value) => value * factor) }
  })
}
