import { rankedTrial, type Ranking, type Target, type AttackRun } from '../../../compute/tasks/attack'
import { pooledBetweenness } from '../../../compute/tasks/betweenness'
import { nonZeroPositions } from '../../../engine/arrays'
import { removedFor, zonesOf } from '../../../engine/attack/loss-curve'
import type { Graph } from '../../../engine/graph/graph'
import { onceFor } from '../../../engine/once'
import { componentsIn } from '../../../grid/topology'
import { drawnSteps } from '../../../results/charts/series'
import type { Colour } from '../../../results/palette'
import { cascadingTrial, type TrialSettings } from './cascading-trial'

export const PUBLISHED_SCENARIOS = ['random', 'degree', 'betweenness', 'cascading'] as const
export const SCENARIO_NAMES = [...PUBLISHED_SCENARIOS, 'optimised'] as const

export type AttackName = (typeof SCENARIO_NAMES)[number]

export const SCENARIOS: Record<AttackName, { title: string; chosen: string; colour: Colour }> = {
  random: { title: 'Random failure', chosen: 'at random', colour: 'green' },
  degree: { title: 'Attack by degree', chosen: 'by degree', colour: 'orange' },
  betweenness: { title: 'Attack by betweenness', chosen: 'by betweenness', colour: 'blue' },
  cascading: { title: 'Cascading attack', chosen: 'by the cascading attack', colour: 'purple' },
  optimised: { title: 'Optimised attack', chosen: 'by the optimised attack', colour: 'red' },
}

/** The smallest set found for a level, in an order that does its harm early. */
export interface LevelSet extends AttackRun {
  level: number
  /** The sets that the search met which are nearly as small. */
  nearBest: Int32Array[]
}

export interface Attack extends AttackRun {
  scenario: AttackName
  /** The loss along `removals`, where `loss` belongs to no one order: a mean of runs, or the best of several sets. */
  orderLoss?: Float64Array
  /** Over several random runs, `removals` is the first run's, and this the range of nine runs in ten. */
  band?: { runs: number; steps: number[]; low: number[]; high: number[] }
  /** Of the optimised attack, for the levels that can be reached. */
  sets?: LevelSet[]
}

export interface AttackSettings extends TrialSettings {
  seed: number
  runs?: number
}

export function stopped<T extends AttackRun>(trial: T, stopAt: number | undefined): T {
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
    if (runs === 1) return { ...first, scenario: 'random' }
    const loss = this.sum.map((sum) => sum / runs)
    return { scenario: 'random', removals: first.removals, loss, orderLoss: first.loss, band }
  }
}

async function fixedOrderAttacks(
  target: Target,
  scenarios: AttackName[],
  settings: AttackSettings,
): Promise<Attack[]> {
  const { compute, seed, runs = 1, measure = 'pairs' } = settings
  const parts: (Ranking & { scenario: AttackName })[] = []
  // The shortest goes first, since on two threads the third part waits behind it.
  if (scenarios.includes('degree')) parts.push({ scenario: 'degree', by: 'degree' })
  if (scenarios.includes('random'))
    for (let run = 0; run < runs; run++) parts.push({ scenario: 'random', by: 'chance', seed, run })
  if (scenarios.includes('betweenness'))
    parts.push({
      scenario: 'betweenness',
      by: 'score',
      score: await pooledBetweenness(compute, target.graph),
    })

  const attacks: Attack[] = []
  let random: RandomRuns | undefined
  let part = 0
  const measured = parts.map((ranking) => ({ ...ranking, measure }))
  const zoned = {
    ...target,
    zoneOf: scenarios.includes('random') ? zonesOf(componentsIn(target.graph)) : undefined,
  }
  for await (const trial of compute.stream(rankedTrial, zoned, measured, { label: 'Removing nodes' })) {
    const { scenario } = parts[part++]
    if (scenario === 'random' && runs > 1) (random ??= new RandomRuns(trial)).add(trial)
    else attacks.push({ ...trial, scenario })
  }
  return random ? [...attacks, random.attack()] : attacks
}

const cascadesOn = onceFor<Graph, Map<string, { trial: AttackRun; stopAt: number }>>(() => new Map())

/** Hotspots and correlation mostly follow an attack on the same grid, and need not wait for it again. */
async function keptCascade(target: Target, settings: AttackSettings): Promise<AttackRun> {
  const { measure = 'pairs', stopAt = Infinity } = settings
  const key = `${measure} ${target.hardened ? nonZeroPositions(target.hardened).join() : ''}`
  const kept = cascadesOn(target.graph).get(key)
  if (kept && kept.stopAt >= stopAt) return kept.trial
  const trial = await cascadingTrial(target, settings)
  cascadesOn(target.graph).set(key, { trial, stopAt })
  return trial
}

/** Those of the published scenarios that are asked for, in their order. */
export async function runAttacks(
  target: Target,
  scenarios: AttackName[],
  settings: AttackSettings,
): Promise<Attack[]> {
  // Started together, so that the workers have one's parts while this thread prepares the other's.
  const [cascading, others] = await Promise.all([
    scenarios.includes('cascading') ? keptCascade(target, settings) : undefined,
    fixedOrderAttacks(target, scenarios, settings),
  ])
  const attacks: Attack[] = cascading ? [...others, { ...cascading, scenario: 'cascading' }] : others
  return attacks
    .sort((a, b) => SCENARIO_NAMES.indexOf(a.scenario) - SCENARIO_NAMES.indexOf(b.scenario))
    .map((attack) => stopped(attack, settings.stopAt))
}
