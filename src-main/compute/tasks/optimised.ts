import { loadCutsAround } from '../../engine/attack/optimised/load-cuts'
import { nearBest, type AttackProblem } from '../../engine/attack/optimised/problem'
import { inOrderOfHarm, removableIn, trimmed } from '../../engine/attack/optimised/put-back'
import { SetSearch } from '../../engine/attack/optimised/set-search'
import { lossOf, type AttackTarget } from '../../engine/attack/optimised/target'
import { Random } from '../../engine/random'
import { defineTask } from '../../task'
import type { AttackRun } from './attack'

/** Beyond this, the exact cuts for an attack on load take too long. */
const MOST_VERTICES_FOR_LOAD_CUTS = 60_000
const MOST_SETS_FROM_A_RUN = 40

/**
 * The least set that putting back alone makes of these, or of every vertex; none if the limit cannot be met. For an
 * attack on load, a set that falls just short follows it, for the search to complete.
 */
export const firstSets = defineTask(
  'optimised.firstSets',
  (problem: AttackProblem, { limit, starts }: { limit: number; starts: Int32Array[] }): Int32Array[] => {
    const least = (sets: Int32Array[]): Int32Array | undefined =>
      nearBest(sets.flatMap((set) => trimmed(problem, set, limit) ?? [])).at(0)
    const first = least(starts) ?? least([removableIn(problem)])
    if (!first) return []
    if (problem.objective !== 'load' || problem.graph.nodeCount > MOST_VERTICES_FOR_LOAD_CUTS) return [first]
    const [reaching, short] = loadCutsAround(problem, limit, first)
    return [least([first, reaching]) ?? first, short]
  },
)

export interface SearchRun {
  limit: number
  start: Int32Array
  work: number
  seed: number
  stream: number
}

/** The near-best sets that one run meets, the best first. */
export const searchSets = defineTask(
  'optimised.searchSets',
  (problem: AttackProblem, { limit, start, work, seed, stream }: SearchRun): Int32Array[] => {
    const sets = nearBest(new SetSearch(problem, limit, new Random(seed, stream)).run(start, work))
    const stride = Math.ceil(sets.length / MOST_SETS_FROM_A_RUN)
    return sets.filter((_, i) => i % stride === 0)
  },
)

export const orderedTrial = defineTask(
  'optimised.orderedTrial',
  (target: AttackTarget, set: Int32Array): AttackRun => {
    const removals = inOrderOfHarm(target.problem, set)
    return { removals, loss: lossOf(target, removals) }
  },
)

export const randomTrial = defineTask(
  'optimised.randomTrial',
  (target: AttackTarget, { seed, run }: { seed: number; run: number }): AttackRun => {
    const removals = new Random(seed, run).shuffle(removableIn(target.problem))
    return { removals, loss: lossOf(target, removals) }
  },
)
