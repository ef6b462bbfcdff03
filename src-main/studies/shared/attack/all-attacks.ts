import { randomTrial } from '../../../compute/tasks/optimised'
import { graphOf } from '../../../grid/topology'
import { attackOfSets, nearBestSets } from './optimised'
import {
  RandomRuns,
  runAttacks,
  stoppedAt,
  type Attack,
  type AttackSettings,
  type Strategy,
} from './strategies'
import { engineTargetOf, ranksNodes, type GridTarget } from './target'

async function randomAttack(target: GridTarget, settings: AttackSettings): Promise<Attack[]> {
  const { compute, seed, runs = 1, stopAt } = settings
  const parts = Array.from({ length: runs }, (_, run) => ({ seed, run }))
  const trials = compute.stream(randomTrial, engineTargetOf(target), parts, {
    label: `Removing ${target.targets}`,
  })
  let gathered: RandomRuns | undefined
  for await (const trial of trials) {
    gathered ??= new RandomRuns(trial)
    gathered.add(trial)
  }
  return gathered ? [stoppedAt(gathered.attack(), stopAt)] : []
}

async function attacksWithoutSearch(
  target: GridTarget,
  strategies: Strategy[],
  settings: AttackSettings,
): Promise<Attack[]> {
  const { grid, spared, measure } = target
  if (ranksNodes(target))
    return runAttacks({ graph: graphOf(grid), hardened: spared }, strategies, { ...settings, measure })
  return strategies.includes('random') ? randomAttack(target, settings) : []
}

/** Strategies that rank nodes work only on nodes and connections. For any other target, the optimised attack replaces them. */
export async function attacksOn(
  target: GridTarget,
  strategies: Strategy[],
  settings: AttackSettings & { effort?: number },
): Promise<Attack[]> {
  const { stopAt = 1 } = settings
  const wanted = target.levels.filter((level) => level <= stopAt)
  const levels = wanted.length > 0 ? wanted : [stopAt]
  const isOptimised = strategies.some((name) =>
    ranksNodes(target) ? name === 'optimised' : name !== 'random',
  )
  // The search goes first: it may run the whole cascading attack, whose result the other attacks then reuse.
  const found = isOptimised ? await nearBestSets(target, levels, settings) : undefined
  const others = await attacksWithoutSearch(target, strategies, settings)
  if (!found) return others
  const rivals = others.filter(({ strategy }) => strategy === 'cascading')
  return [...others, await attackOfSets(target, levels, found, settings, rivals)]
}
