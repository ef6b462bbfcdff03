// The pieces of work that the search for small attack sets hands to its workers.
import { Random } from '../../random'
import { loadCutsAround } from './load-cuts'
import { nearBest, type AttackProblem } from './problem'
import { removableIn, trimmed } from './put-back'
import { SetSearch } from './set-search'

/** Beyond this, the exact cuts for an attack on load take too long. */
const MOST_VERTICES_FOR_LOAD_CUTS = 60_000
const MOST_SETS_FROM_A_RUN = 40

export interface FirstSetRequest {
  limit: number
  /** Sets to put vertices back from. Those that do not meet the limit are passed over. */
  starts: Int32Array[]
}

export interface SearchRun {
  limit: number
  start: Int32Array
  work: number
  seed: number
  stream: number
}

/** Applies `findFirstSets` and `runSearch` to each item of a list, here or in other threads. */
export interface SearchWorkers {
  firstSets(problem: AttackProblem, requests: FirstSetRequest[]): Promise<Int32Array[][]>
  /** The runs are round `round`, from 0, of a search that has `rounds`. */
  searchRound(
    problem: AttackProblem,
    runs: SearchRun[],
    round: number,
    rounds: number,
  ): Promise<Int32Array[][]>
  /** The runs are too short to be worth a cluster. */
  searchBriefly(problem: AttackProblem, runs: SearchRun[]): Promise<Int32Array[][]>
}

/**
 * The smallest set that meets the limit, found only by putting back vertices of the starts, or else of the whole graph.
 * The list is empty if the limit cannot be met. An attack on load adds a set that falls just short, for the search to complete.
 */
export function findFirstSets(problem: AttackProblem, { limit, starts }: FirstSetRequest): Int32Array[] {
  const smallestFrom = (sets: Int32Array[]): Int32Array | undefined =>
    nearBest(sets.flatMap((set) => trimmed(problem, set, limit) ?? [])).at(0)
  const first = smallestFrom(starts) ?? smallestFrom([removableIn(problem)])
  if (!first) return []
  if (problem.objective !== 'load' || problem.graph.nodeCount > MOST_VERTICES_FOR_LOAD_CUTS) return [first]
  const [reaching, short] = loadCutsAround(problem, limit, first)
  return [smallestFrom([first, reaching]) ?? first, short]
}

/** At most `most` of the sets, evenly spread over the list and starting with its first. */
export function evenlySpread(sets: Int32Array[], most: number): Int32Array[] {
  const stride = Math.ceil(sets.length / most)
  return sets.filter((_, i) => i % stride === 0)
}

/** The near-best sets that one run meets, the best first. */
export function runSearch(
  problem: AttackProblem,
  { limit, start, work, seed, stream }: SearchRun,
): Int32Array[] {
  const search = new SetSearch(problem, limit, new Random(seed, stream))
  return evenlySpread(nearBest(search.run(start, work)), MOST_SETS_FROM_A_RUN)
}
