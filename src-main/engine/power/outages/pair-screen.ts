import type { Range } from '../../arrays'
import type { DcSolver } from '../dc/dc'
import type { BoundaryConditions } from '../network/conditions'

/** A branch's line outage distribution factors, without the negligible ones. Empty if it is the only path. */
export interface FactorColumn {
  branches: Int32Array
  factors: Float64Array
}

/** Every branch's column end to end, with the flows that they move. */
export interface Screen extends FactorColumn {
  offsets: Int32Array
  mw: Float64Array
  /** 1 / rating, or 0 for no limit. */
  perMw: Float64Array
}

export interface Pair {
  first: number
  second: number
  /** The two together cut the grid; `score` is then the MW that crossed the cut. */
  splits: boolean
  /** How far the pair lifts a branch above what either outage does alone, as a share of its rating. */
  score: number
}

const NEGLIGIBLE = 0.005
/** Below the rating, since the estimate knows nothing of reactive power. */
const WATCHED_LOADING = 0.9

export function factorColumn(
  solver: DcSolver,
  conditions: BoundaryConditions,
  branch: number,
  work: Float64Array,
): FactorColumn {
  const kept: number[] = []
  if (conditions.closed[branch] && solver.outageFactors(conditions, branch, work))
    for (let k = 0; k < work.length; k++) if (Math.abs(work[k]) >= NEGLIGIBLE) kept.push(k)
  return { branches: Int32Array.from(kept), factors: Float64Array.from(kept, (k) => work[k]) }
}

/** The `count` highest of the pairs that overload, and of those that split. */
export function worstPairs(pairs: Pair[], count: number): Pair[] {
  pairs.sort((a, b) => b.score - a.score || a.first - b.first || a.second - b.second)
  return [false, true].flatMap((kind) => pairs.filter(({ splits }) => splits === kind).slice(0, count))
}

/**
 * The `score` of a pair that does not split the grid. `ofFirst` and `ofSecond` are the two branches' factors, by
 * branch.
 */
function addedLoading(
  screen: Screen,
  first: number,
  second: number,
  ofFirst: Float64Array,
  ofSecond: Float64Array,
  determinant: number,
): number {
  const { offsets, branches, mw, perMw } = screen
  const movedFirst = (mw[first] + ofSecond[first] * mw[second]) / determinant
  const movedSecond = (mw[second] + ofFirst[second] * mw[first]) / determinant
  let score = 0
  // Pass 0 looks at the branches that the first outage affects, and pass 1 at those that the second does. Pass 0 is
  // needed only if the second outage changes the first branch's flow.
  for (let pass = ofSecond[first] === 0 ? 1 : 0; pass < 2; pass++) {
    const column = pass ? second : first
    for (let at = offsets[column]; at < offsets[column + 1]; at++) {
      const k = branches[at]
      const both = Math.abs(mw[k] + ofFirst[k] * movedFirst + ofSecond[k] * movedSecond) * perMw[k]
      if (both <= WATCHED_LOADING || k === first || k === second) continue
      const alone = Math.max(
        Math.abs(mw[k] + ofFirst[k] * mw[first]),
        Math.abs(mw[k] + ofSecond[k] * mw[second]),
      )
      score = Math.max(score, both - Math.max(WATCHED_LOADING, alone * perMw[k]))
    }
  }
  return score
}

/** Screens every pair whose first branch lies in the range. */
export function screenPairs(screen: Screen, { start, end }: Range, count: number): Pair[] {
  const { offsets, branches, factors, mw } = screen
  const ofFirst = new Float64Array(mw.length)
  const ofSecond = new Float64Array(mw.length)
  let pairs: Pair[] = []
  for (let first = start; first < end; first++) {
    if (offsets[first] === offsets[first + 1]) continue
    for (let at = offsets[first]; at < offsets[first + 1]; at++) ofFirst[branches[at]] = factors[at]
    for (let second = first + 1; second < mw.length; second++) {
      const from = offsets[second]
      const to = offsets[second + 1]
      if (from === to) continue
      for (let at = from; at < to; at++) ofSecond[branches[at]] = factors[at]
      const determinant = 1 - ofFirst[second] * ofSecond[first]
      const splits = Math.abs(determinant) < 1e-6
      const score = splits
        ? Math.abs(mw[second] + ofFirst[second] * mw[first])
        : addedLoading(screen, first, second, ofFirst, ofSecond, determinant)
      if (splits || score > 1e-9) pairs.push({ first, second, splits, score })
      for (let at = from; at < to; at++) ofSecond[branches[at]] = 0
    }
    ofFirst.fill(0)
    if (pairs.length > 8 * count) pairs = worstPairs(pairs, count)
  }
  return worstPairs(pairs, count)
}
