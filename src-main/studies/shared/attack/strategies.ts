import { rankedTrial, type AttackRun, type Ranking, type Target } from '../../../compute/tasks/attack'
import { pooledBetweenness } from '../../../compute/tasks/betweenness'
import { nonZeroPositions } from '../../../engine/arrays'
import { removedFor, zonesOf } from '../../../engine/attack/loss-curve'
import { componentsIn } from '../../../engine/graph/components'
import type { Graph } from '../../../engine/graph/graph'
import { onceFor } from '../../../engine/once'
import { drawnSteps } from '../../../results/charts/series'
import type { Colour } from '../../../results/palette'
import { cascadingTrial, type TrialSettings } from './cascading-trial'

export const PUBLISHED_STRATEGIES = ['random', 'degree', 'betweenness', 'cascading'] as const
export const STRATEGY_NAMES = [...PUBLISHED_STRATEGIES, 'optimised'] as const

export type Strategy = (typeof STRATEGY_NAMES)[number]

export const STRATEGIES: Record<Strategy, { title: string; chosen: string; colour: Colour }> = {
  random: { title: 'Random failure', chosen: 'at random', colour: 'green' },
  degree: { title: 'Attack by degree', chosen: 'by degree', colour: 'orange' },
  betweenness: { title: 'Attack by betweenness', chosen: 'by betweenness', colour: 'blue' },
  cascading: { title: 'Cascading attack', chosen: 'by the cascading attack', colour: 'purple' },
  optimised: { title: 'Optimised attack', chosen: 'by the optimised attack', colour: 'red' },
}

/** The smallest set found for a level, ordered so that its most harmful removals come first. */
export interface LevelSet extends AttackRun {
  level: number
  /** The sets that the search met which are nearly as small. */
  nearBest: Int32Array[]
}

export interface Attack extends AttackRun {
  strategy: Strategy
  /** The loss along `removals`. It is set only if `loss` is a mean of runs or the best of several sets, and so follows no one order. */
  orderLoss?: Float64Array
  /** With several random runs, the range that holds nine runs in ten. `removals` is then the first run's. */
  band?: { runs: number; steps: number[]; low: number[]; high: number[] }
  /** The optimised attack's set for each level that can be reached. */
  sets?: LevelSet[]
}

export interface AttackSettings extends TrialSettings {
  seed: number
  runs?: number
}

/** The run up to the removal that first reaches this loss. */
export function stoppedAt<T extends AttackRun>(trial: T, stopAt: number | undefined): T {
  const last = stopAt === undefined ? null : removedFor(trial.loss, stopAt)
  return last === null
    ? trial
    : { ...trial, removals: trial.removals.subarray(0, last), loss: trial.loss.subarray(0, last + 1) }
}

/** Gathers random runs one at a time, so that many long curves are never held at once. */
export class RandomRuns {
  private readonly sum: Float64Array
  private readonly steps: number[]
  private readonly samples: number[][]

  constructor(private readonly first: AttackRun) {
    this.sum = new Float64Array(first.loss.length)
    this.steps = drawnSteps(first.removals.length)
    this.samples = this.steps.map(() => [])
  }

  add({ loss }: AttackRun): void {
    for (let step = 0; step < loss.length; step++) this.sum[step] += loss[step]
    this.steps.forEach((step, i) => this.samples[i].push(loss[step]))
  }

  attack(): Attack {
    const { first, steps, samples } = this
    const runs = samples[0].length
    const quantile = (share: number): number[] =>
      samples.map((losses) => losses.sort((a, b) => a - b)[Math.round(share * (runs - 1))])
    const band = { runs, steps, low: quantile(0.05), high: quantile(0.95) }
    if (runs === 1) return { ...first, strategy: 'random' }
    const loss = this.sum.map((sum) => sum / runs)
    return { strategy: 'random', removals: first.removals, loss, orderLoss: first.loss, band }
  }
}

async function fixedOrderAttacks(
  target: Target,
  strategies: Strategy[],
  settings: AttackSettings,
): Promise<Attack[]> {
  const { compute, seed, runs = 1, measure = 'pairs' } = settings
  const parts: (Ranking & { strategy: Strategy })[] = []
  // The quickest part goes first, since on two threads the third part starts only when one has ended.
  if (strategies.includes('degree')) parts.push({ strategy: 'degree', by: 'degree' })
  if (strategies.includes('random'))
    for (let run = 0; run < runs; run++) parts.push({ strategy: 'random', by: 'chance', seed, run })
  if (strategies.includes('betweenness'))
    parts.push({
      strategy: 'betweenness',
      by: 'score',
      score: await pooledBetweenness(compute, target.graph),
    })

  const attacks: Attack[] = []
  let random: RandomRuns | undefined
  let part = 0
  const measured = parts.map((ranking) => ({ ...ranking, measure }))
  const zoned = {
    ...target,
    zoneOf: strategies.includes('random') ? zonesOf(componentsIn(target.graph)) : undefined,
  }
  for await (const trial of compute.stream(rankedTrial, zoned, measured, { label: 'Removing nodes' })) {
    const { strategy } = parts[part++]
    if (strategy === 'random' && runs > 1) {
      random ??= new RandomRuns(trial)
      random.add(trial)
    } else attacks.push({ ...trial, strategy })
  }
  return random ? [...attacks, random.attack()] : attacks
}

const cascadesOn = onceFor<Graph, Map<string, { trial: AttackRun; stopAt: number }>>(() => new Map())

/** The cascading attack, run once for each graph, since hotspots and correlation usually follow an attack on the same grid. */
async function keptCascade(target: Target, settings: AttackSettings): Promise<AttackRun> {
  const { measure = 'pairs', stopAt = Infinity } = settings
  const key = `${measure} ${target.hardened ? nonZeroPositions(target.hardened).join() : ''}`
  const kept = cascadesOn(target.graph).get(key)
  if (kept && kept.stopAt >= stopAt) return kept.trial
  const trial = await cascadingTrial(target, settings)
  cascadesOn(target.graph).set(key, { trial, stopAt })
  return trial
}

/** Runs those of the given strategies that rank nodes, and returns them in the order of `STRATEGY_NAMES`. */
export async function runAttacks(
  target: Target,
  strategies: Strategy[],
  settings: AttackSettings,
): Promise<Attack[]> {
  // Both start at once, so that the workers are busy with one while this thread prepares the other.
  const [cascading, others] = await Promise.all([
    strategies.includes('cascading') ? keptCascade(target, settings) : undefined,
    fixedOrderAttacks(target, strategies, settings),
  ])
  const attacks: Attack[] = cascading ? [...others, { ...cascading, strategy: 'cascading' }] : others
  return attacks
    .sort((a, b) => STRATEGY_NAMES.indexOf(a.strategy) - STRATEGY_NAMES.indexOf(b.strategy))
    .map((attack) => stoppedAt(attack, settings.stopAt))
}
