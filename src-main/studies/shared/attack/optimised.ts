import type { AttackRun } from '../../../compute/tasks/attack'
import { orderedTrial, searchWorkers } from '../../../compute/tasks/optimised'
import { removedFor } from '../../../engine/attack/loss-curve'
import { searchLevels, type LevelSearchSettings } from '../../../engine/attack/optimised/level-search'
import { limitFor } from '../../../engine/attack/optimised/problem'
import { removableIn } from '../../../engine/attack/optimised/put-back'
import { componentsIn } from '../../../engine/graph/components'
import { degreeOf, type Graph } from '../../../engine/graph/graph'
import { onceFor } from '../../../engine/once'
import type { Grid } from '../../../grid/grid'
import { graphOf } from '../../../grid/topology'
import type { Compute } from '../../../task'
import { runAttacks, stoppedAt, type Attack, type AttackSettings } from './strategies'
import { engineTargetOf, intactValueOf, ranksNodes, type GridTarget } from './target'

/** The cascading attack gives the search its first sets only up to this `cascadingCost`. Beyond, it takes longer than the search. */
const MOST_COST_FOR_A_START = 4e6
/** Beyond this cost, the cascading attack takes more than a few seconds. */
const MOST_QUICK_COST = 1e7
/** With fewer vertices than this, putting a set in order takes less time than sending it to a cluster. */
const MOST_BRIEF_VERTICES = 50_000
/** The search starts from these multiples of the cascading attack's removals. Trimming a longer attack often gives a smaller set. */
const OVERSHOOTS = [1, 1.5, 3]

export interface SearchSettings extends Omit<LevelSearchSettings, 'workers'> {
  compute: Compute
  /** The progress is shown under this. */
  label?: string
}

/** The cascading attack's time grows with an island's nodes times its loops. This is the greatest such product. */
const cascadingCost = onceFor((graph: Graph): number => {
  const { count, componentOf, offsets } = componentsIn(graph)
  const loops = new Float64Array(count).fill(1)
  for (let node = 0; node < graph.nodeCount; node++) loops[componentOf[node]] += degreeOf(graph, node) / 2 - 1
  return loops.reduce((most, own, i) => Math.max(most, own * (offsets[i + 1] - offsets[i])), 0)
})

export const cascadesQuickly = (grid: Grid): boolean => cascadingCost(graphOf(grid)) <= MOST_QUICK_COST

/** The near-best sets for each level, the best first. `known` sets are improved on, if they reach a level. */
export async function searchTarget(
  target: GridTarget,
  levels: number[],
  settings: SearchSettings,
  known: Int32Array[][] = [],
): Promise<Int32Array[][]> {
  const { grid, spared, measure } = target
  const { compute, seed, effort, stream, label } = settings
  const [cascading] =
    ranksNodes(target) && cascadingCost(graphOf(grid)) <= MOST_COST_FOR_A_START
      ? await runAttacks({ graph: graphOf(grid), hardened: spared }, ['cascading'], {
          compute,
          seed,
          measure,
        })
      : []
  const requests = levels.map((level, i) => {
    const count = cascading && removedFor(cascading.loss, level)
    const starts = count ? OVERSHOOTS.map((factor) => cascading.removals.slice(0, factor * count)) : []
    return { level, limit: limitFor(intactValueOf(target), level), starts: [...starts, ...(known[i] ?? [])] }
  })
  return searchLevels(engineTargetOf(target).problem, requests, {
    workers: searchWorkers(compute, label),
    seed,
    effort,
    stream,
  })
}

const searchesOn = onceFor<Grid, Map<string, Int32Array[]>>(() => new Map())

/** Like `searchTarget`, but searched once for each grid, since hotspots, correlation and plans all begin with this attack. */
export async function nearBestSets(
  target: GridTarget,
  levels: number[],
  { compute, seed, effort = 1 }: SearchSettings,
): Promise<Int32Array[][]> {
  const kept = searchesOn(target.grid)
  const keyOf = (level: number): string => [level, seed, effort, target.key].join(' ')
  const missing = levels.filter((level) => !kept.has(keyOf(level)))
  if (missing.length > 0) {
    const found = await searchTarget(target, missing, {
      compute,
      seed,
      effort,
      label: 'Optimising the attack',
    })
    missing.forEach((level, i) => kept.set(keyOf(level), found[i]))
  }
  return levels.map((level) => kept.get(keyOf(level)) as Int32Array[])
}

/** The optimised attack made of the best set for each level. A run among the `rivals` takes over any level that it reaches sooner. */
export async function attackOfSets(
  target: GridTarget,
  levels: number[],
  found: Int32Array[][],
  { compute }: Pick<AttackSettings, 'compute'>,
  rivals: AttackRun[] = [],
): Promise<Attack> {
  const engineTarget = engineTargetOf(target)
  const best = found.map((sets) => sets.at(0) ?? removableIn(engineTarget.problem))
  const brief = engineTarget.problem.graph.nodeCount < MOST_BRIEF_VERTICES
  const trials = [...(await compute.map(orderedTrial, engineTarget, best, { brief })), ...rivals]
  const sets = levels.flatMap((level, i) => {
    const reaching = [trials[i], ...trials].filter(({ loss }) => removedFor(loss, level) !== null)
    const shortest = reaching
      .map((trial) => stoppedAt(trial, level))
      .sort((a, b) => a.loss.length - b.loss.length)
    return shortest.slice(0, 1).map(({ removals, loss }) => ({ level, removals, loss, nearBest: found[i] }))
  })
  const furthest = trials[levels.length - 1]
  const last = sets.at(levels.length - 1) ?? stoppedAt(furthest, furthest.loss.at(-1))
  const loss = last.loss.map((own, step) =>
    trials.reduce((most, { loss }) => Math.max(most, loss[Math.min(step, loss.length - 1)]), own),
  )
  return { strategy: 'optimised', removals: last.removals, loss, orderLoss: last.loss, sets }
}

/** For each of the levels, the smallest set that the search finds. */
export async function optimisedAttack(
  target: GridTarget,
  levels: number[],
  settings: SearchSettings,
): Promise<Attack> {
  return attackOfSets(target, levels, await nearBestSets(target, levels, settings), settings)
}
