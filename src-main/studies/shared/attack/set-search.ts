import { firstSets, searchSets, type SearchRun } from '../../../compute/tasks/optimised'
import { nearBest, type AttackProblem } from '../../../engine/attack/optimised/problem'
import { componentsIn } from '../../../grid/topology'
import type { Compute } from '../../../task'

export interface SetRequest {
  level: number
  limit: number
  /** Sets to put vertices back from. Those that do not meet the limit are passed over. */
  starts: Int32Array[]
}

export interface SearchSettings {
  compute: Compute
  seed: number
  /** A multiple of the usual work. */
  effort?: number
  /** Tells apart searches that share a seed. */
  stream?: number
  label?: string
}

/** A step of the search looks at every removal, so larger sets stay as putting back leaves them. */
const MOST_SEARCHED = 3000
/** It looks at every piece too, so a forest of many feeders allows fewer. */
const MOST_REMOVALS_TIMES_PIECES = 1e7
/** Many short runs find different valleys, and the best of them then go on. Each has this share of a level's work. */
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
  { compute, seed, effort = 1, stream = 0, label }: SearchSettings,
): Promise<Int32Array[][]> {
  const firsts = await compute.map(firstSets, problem, requests, { label })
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
    const outputs = await compute.map(searchSets, problem, parts, {
      label: label && `${label}, round ${round + 1} of ${ROUNDS.length}`,
    })
    leaders = []
    searched.forEach((i, place) => {
      const own = outputs.slice(place * runs, (place + 1) * runs)
      found[i].unshift(...own.flat())
      leaders[i] = own.flatMap((sets) => sets.slice(0, 1)).sort((a, b) => a.length - b.length)
    })
  }
  return found.map(nearBest)
}
