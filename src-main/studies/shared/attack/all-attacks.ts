import { randomTrial } from '../../../compute/tasks/optimised'
import { graphOf } from '../../../grid/topology'
import { attackOfSets, nearBestSets } from './optimised'
import {
  RandomRuns,
  runAttacks,
  stopped,
  type Attack,
  type AttackSettings,
  type AttackName,
} from './strategies'
import { engineTargetOf, isPlain, type GridTarget } from './target'

async function randomAttack(target: GridTarget, settings: AttackSettings): Promise<Attack[]> {
  const { compute, seed, runs = 1, stopAt } = settings
  const parts = Array.from({ length: runs }, (_, run) => ({ seed, run }))
  let gathered: RandomRuns | undefined
  for await (const trial of compute.stream(randomTrial, engineTargetOf(target), parts, {
    label: `Removing ${target.targets}`,
  }))
    (gathered ??= new RandomRuns(trial)).add(trial)
  return gathered ? [stopped(gathered.attack(), stopAt)] : []
}

/** The scenarios that rank nodes by their connections have no other target, and the optimised attack stands in for them. */
export async function attacksOn(
  target: GridTarget,
  scenarios: AttackName[],
  settings: AttackSettings & { effort?: number },
): Promise<Attack[]> {
  const { grid, spared, measure } = target
  const { stopAt = 1 } = settings
  const wanted = target.levels.filter((level) => level <= stopAt)
  const levels = wanted.length > 0 ? wanted : [stopAt]
  const isOptimised = scenarios.some((name) => (isPlain(target) ? name === 'optimised' : name !== 'random'))
  // First, since it may run the whole cascading attack, which is then kept.
  const found = isOptimised ? await nearBestSets(target, levels, settings) : undefined
  const others = isPlain(target)
    ? await runAttacks({ graph: graphOf(grid), hardened: spared }, scenarios, { ...settings, measure })
    : scenarios.includes('random')
      ? await randomAttack(target, settings)
      : []
  const rivals = others.filter(({ scenario }) => scenario === 'cascading')
  return found ? [...others, await attackOfSets(target, levels, found, settings, rivals)] : others
}
