// The search for the smallest set at each level of loss, in rounds of short runs.
import { componentsIn } from '../../graph/components'
import { nearBest, type AttackProblem } from './problem'
import type { FirstSetRequest, SearchRun, SearchWorkers } from './search-runs'

export interface SetRequest extends FirstSetRequest {
  level: number
}

export interface LevelSearchSettings {
  workers: SearchWorkers
  seed: number
  /** A multiple of the usual work. */
  effort?: number
  /** Tells apart searches that share a seed. */
  stream?: number
}

/** Each step of the search looks at every removal, so a set larger than this is not searched further. */
const MOST_SEARCHED = 3000
/** Each step also looks at every piece, so the limit is lower on a forest of many feeders. */
const MOST_REMOVALS_TIMES_PIECES = 1e7
/** Many short runs find different local optima, and the best of them then go on. Each run has this share of a level's work. */
const ROUNDS = [
  { runs: 8, share: 1 / 16 },
  { runs: 4, share: 1 / 16 },
  { runs: 2, share: 1 / 8 },
]

/** The usual work for one level, in vertices visited. A higher level has more pieces to arrange. */
export function usualWork({ graph: { nodeCount } }: AttackProblem, level: number): number {
  const bySize = Math.min(1.6e4 * nodeCount, Math.max(3e7, 1.5 * nodeCount ** 2), 2e8)
  return bySize * Math.min(1.5, 0.15 / (1 - level))
}

/** Whether a search can improve on a set of this size in its time. */
export const isSearchable = ({ graph }: AttackProblem, set: Int32Array | undefined): boolean =>
  !!set && set.length <= Math.min(MOST_SEARCHED, MOST_REMOVALS_TIMES_PIECES / componentsIn(graph).count)

/** For each request, the near-best sets, the best first; none if hardening puts its limit out of reach. */
export async function searchLevels(
  problem: AttackProblem,
  requests: SetRequest[],
  { workers, seed, effort = 1, stream = 0 }: LevelSearchSettings,
): Promise<Int32Array[][]> {
  const firsts = await workers.firstSets(problem, requests)
  const found = firsts.map((sets) => sets.slice(0, 1))
  const searched = [...requests.keys()].filter((i) => isSearchable(problem, firsts[i][0]))
  let leaders = firsts
  for (const [round, { runs, share }] of ROUNDS.entries()) {
    const parts = searched.flatMap((i) =>
      Array.from({ length: runs }, (_, run): SearchRun => {
        const { level, limit } = requests[i]
        return {
          limit,
          start: leaders[i][run] ?? new Int32Array(0),
          work: effort * share * usualWork(problem, level),
          seed,
          stream: 1000 * (1000 * stream + Math.round(1000 * level)) + 100 * round + run,
        }
      }),
    )
    const outputs = await workers.searchRound(problem, parts, round, ROUNDS.length)
    leaders = []
    searched.forEach((i, place) => {
      const own = outputs.slice(place * runs, (place + 1) * runs)
      found[i].unshift(...own.flat())
      leaders[i] = own.flatMap((sets) => sets.slice(0, 1)).sort((a, b) => a.length - b.length)
    })
  }
  return found.map(nearBest)
}
