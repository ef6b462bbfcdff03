import { UnionFind } from '../graph/union-find'
import type { Edges } from '../graph/weighted'
import { Random } from '../random'
import { lanczos } from './lanczos'
import { laplacianTimes, randomInjections } from './laplacian'
import { factorLaplacian } from './solver'
import { addScaled } from './vectors'

const MOST_STEPS = 150
const LEAST_STEPS = 30
/** The estimate is final once ten more steps have raised it by less than this share. */
const SETTLED = 0.002

/** The Laplacian's rank, which is the number of edges in a spanning forest. */
function rankOf({ nodeCount, from, to }: Edges): number {
  const sets = new UnionFind(nodeCount)
  let rank = 0
  for (let edge = 0; edge < from.length; edge++) if (sets.union(from[edge], to[edge])) rank++
  return rank
}

/**
 * The greatest |xᵀHx / xᵀGx − 1| for a sparsifier H with the same components as G. The estimate only rises, so it
 * stops early once it is past `enough`.
 */
export function spectralError(original: Edges, sparsifier: Edges, enough = Infinity): number {
  // Solving with the sparsifier is the cheaper way round, and gives the reciprocals.
  const solve = factorLaplacian(sparsifier)
  const pencil = {
    // G − H puts the null space amid the spectrum, where the recurrence cannot amplify rounding along it.
    timesA(x: Float64Array): Float64Array {
      const difference = laplacianTimes(original, x)
      addScaled(difference, -1, laplacianTimes(sparsifier, x))
      return difference
    },
    solveB: (image: Float64Array) => solve(image, 1e-4),
  }
  const estimates = [0]
  const start = randomInjections(sparsifier, new Random(0))
  const steps = Math.min(MOST_STEPS, rankOf(sparsifier))
  for (const pairs of lanczos(pencil, start, steps)) {
    const error = Math.max(...pairs.map(({ value }) => Math.abs(1 / (1 + value) - 1)))
    estimates.push(error)
    if (error > enough && pairs.length >= 10) break
    if (pairs.length >= LEAST_STEPS && error - estimates[estimates.length - 3] <= SETTLED * error) break
  }
  return estimates[estimates.length - 1]
}
