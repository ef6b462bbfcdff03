// Searches for the plan that makes an attack hardest, and judges it with fresh attacks.
import { pooledBetweenness } from '../../../compute/tasks/betweenness'
import { searchWorkers } from '../../../compute/tasks/optimised'
import { limitFor } from '../../../engine/attack/optimised/problem'
import { linesOf, nodesOf } from '../../../engine/planning/attack/plan'
import type { SearchLimits } from '../../../engine/planning/attack/planner'
import { searchPlan, type FoundPlan, type PlanningStage } from '../../../engine/planning/attack/search'
import type { Change } from '../../../grid/changes/changes'
import { nearBestSets } from '../../shared/attack/optimised'
import { engineTargetOf, intactValueOf, targetOn, type GridTarget } from '../../shared/attack/target'
import { lacksPlaces } from '../../shared/needs'
import { tableSettings, type StudyContext } from '../../study'
import { checkElectrically } from './electrical-check'
import type { JudgedPlan } from './judged-plan'
import { checkChoices, limitsOf, straightKm } from './limits'
import { usualLongestKm } from './line-rules'
import type { AttackPlanChoices } from './parameters'
import { changesOfPlan, readPlan, stepsOf } from './plan-changes'
import { changedTarget, resistanceAlong, type Judging } from './resistance'
import { simplePlans, type SimplePlan } from './simple-plans'

export interface AttackPlanAnalysis {
  choices: AttackPlanChoices
  limits: SearchLimits
  /** The longest new line allowed, given or usual; undefined if the grid has no lengths. */
  maxKm?: number
  /** How many plans the search attacked. */
  tried: number
  judged: JudgedPlan
  simple: SimplePlan[]
}

const STAGE_LABELS: Record<PlanningStage, string> = {
  choosing: 'Choosing measures',
  exchanging: 'Exchanging measures',
  finalists: 'Attacking the best plans harder',
}

async function searchOn(target: GridTarget, limits: SearchLimits, context: StudyContext): Promise<FoundPlan> {
  const { compute, seed } = context
  const planning = {
    problem: engineTargetOf(target).problem,
    goals: target.levels.map((level) => ({ level, limit: limitFor(intactValueOf(target), level) })),
    today: await nearBestSets(target, target.levels, context),
  }
  return searchPlan(planning, limits, {
    workers: searchWorkers(compute),
    seed,
    betweenness: (graph) => pooledBetweenness(compute, graph),
    progress: (stage, fraction) => context.progress({ label: STAGE_LABELS[stage], fraction }),
  })
}

/** The user's own measures and the `added` ones, or the own alone if the others gain nothing against fresh attacks. */
async function measuresThatHelp(
  target: GridTarget,
  own: Change[],
  added: Change[],
  found: FoundPlan | undefined,
  judging: Judging,
): Promise<Pick<JudgedPlan, 'changes' | 'states'>> {
  const proposed = [...own, ...added]
  const knownAgainst = (count: number): Int32Array[][] =>
    found && count >= own.length ? found.knownAgainst(count - own.length) : []
  const states = await resistanceAlong(target, proposed, judging, knownAgainst)
  const helps = states[proposed.length].optimised.sum > states[own.length].optimised.sum
  const changes = helps ? proposed : own
  return { changes, states: states.slice(0, changes.length + 1) }
}

export async function analyseAttackPlan(
  context: StudyContext,
  choices: AttackPlanChoices,
): Promise<AttackPlanAnalysis> {
  const grid = await context.grid()
  checkChoices(grid, choices)
  const target = targetOn(grid, { aim: choices.aim })
  const own = choices.plan ? await readPlan(choices.plan, grid, tableSettings(context)) : []
  const start = changedTarget(target, own)
  const maxKm = choices.maxKm ?? (lacksPlaces(grid) ? undefined : usualLongestKm(grid))
  const limits = limitsOf(start.grid, choices, stepsOf(grid, own), maxKm)
  const found = limits.mostMeasures > 0 ? await searchOn(start, limits, context) : undefined

  const judging = { ...context, cascading: choices.cascading }
  const added = changesOfPlan(start.grid, found?.plan ?? [])
  const { changes, states } = await measuresThatHelp(target, own, added, found, judging)
  const plan = stepsOf(grid, changes)
  const reinforcedGrid = states[changes.length].target.grid
  for (const { message } of reinforcedGrid.findings.slice(grid.findings.length)) context.warn(message)
  const judged: JudgedPlan = {
    changes,
    plan,
    states,
    km: changes.map(
      (change, i) => (change.type === 'add-line' && change.lengthKm) || straightKm(grid, plan[i]),
    ),
    costs: choices.costPerKm || choices.costPerNode ? plan.map(limits.costOf) : undefined,
    electrical: await checkElectrically(grid, reinforcedGrid, context),
  }
  const sizes = {
    lines: choices.lines ?? linesOf(plan).length,
    nodes: choices.nodes ?? nodesOf(plan).length,
    rules: limits.rules,
  }
  const simple = choices.simplePlans ? await simplePlans(target, sizes, judging) : []
  return { choices, limits, maxKm, tried: found?.tried ?? 0, judged, simple }
}
