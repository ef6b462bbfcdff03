// The plan of new lines and hardened nodes that makes the optimised attack remove most.
import { total } from '../../arrays'
import { isSearchable, usualWork } from '../../attack/optimised/level-search'
import type { AttackProblem } from '../../attack/optimised/problem'
import { evenlySpread, type SearchWorkers } from '../../attack/optimised/search-runs'
import { rankNodes } from '../../attack/ranking'
import { degrees, type Graph } from '../../graph/graph'
import { AttackPool } from './attack-pool'
import { candidateLines } from './candidates'
import type { PlanStep } from './plan'
import { Planner, type AttackGoal, type SearchLimits } from './planner'

export interface PlanningProblem {
  problem: AttackProblem
  goals: AttackGoal[]
  /** For each goal, the near-best sets against the grid as it is, the best first. */
  today: Int32Array[][]
}

export type PlanningStage = 'choosing' | 'exchanging' | 'finalists'

export interface PlanningSettings {
  workers: SearchWorkers
  seed: number
  betweenness(graph: Graph): Promise<Float64Array>
  progress(stage: PlanningStage, fraction: number): void
}

export interface FoundPlan {
  plan: PlanStep[]
  /** How many plans were attacked. */
  tried: number
  /** For each level, sets that the search knows to break the plan's first `count` steps, or nearly to. */
  knownAgainst(count: number): Int32Array[][]
}

/** The attacks' work for each second asked for. Counting work, and never the clock, makes the search repeatable. */
const WORK_PER_SECOND = 1.4e7
/** An attack inside the search has this share of the usual work, in two runs for each level. */
const QUICK_EFFORT = 0.06
const MOST_ROUNDS = 2000
/** On a small grid, more rounds than this for each node find nothing new. */
const ROUNDS_PER_NODE = 0.5
/** The pool starts with at most this many of today's sets for each level. */
const MOST_FIRST_SETS = 60
/** Each exchange starts from the best of this many latest plans. */
const RECENT_PLANS = 12
const FINALISTS = 4
/** The finalists' share of the work. */
const FINALISTS_SHARE = 0.2
/** Among finalists, the removals that a plan forces count for more, and having few cheap sets against it for less. */
const FINALISTS_SOFT_SHARE = 0.3
/** Beyond this, betweenness takes longer than the search. */
const MOST_NODES_RANKED = 20_000

function firstPool({ problem, goals, today }: PlanningProblem, limits: SearchLimits): AttackPool {
  const attackedNodes = limits.lines > 0 ? today.flat().flatMap((set) => [...set]) : []
  const candidates = candidateLines(problem.graph, limits.rules, attackedNodes)
  const pool = new AttackPool(
    problem,
    goals.map(({ limit }) => limit),
    candidates,
  )
  today.forEach((sets, level) => {
    for (const set of evenlySpread(sets, MOST_FIRST_SETS)) pool.add(level, set)
  })
  return pool
}

/** Hardening the most central nodes together can beat what single steps lead to, so the exchanges start from that too. */
async function centralPlan(
  { graph, hardened }: AttackProblem,
  limits: SearchLimits,
  { betweenness }: PlanningSettings,
): Promise<PlanStep[]> {
  if (limits.lines > 0 || limits.budget < Infinity || graph.nodeCount > MOST_NODES_RANKED) return []
  const ranked = rankNodes(await betweenness(graph), degrees(graph)).filter((node) => !hardened[node])
  return Array.from(ranked.subarray(0, limits.mostMeasures), (node) => [node])
}

/** Grows a plan over about the first half of the rounds, and attacks it after each. Returns it, with the rounds that it took. */
async function growPlan(
  planner: Planner,
  rounds: number,
  { progress }: PlanningSettings,
): Promise<{ plan: PlanStep[]; roundsUsed: number }> {
  const stepsPerRound = Math.ceil(planner.filledPlan([]).length / Math.ceil(rounds / 2))
  let plan: PlanStep[] = []
  let isFull = stepsPerRound === 0
  let round = 0
  for (; round < rounds && !isFull; round++) {
    progress('choosing', round / rounds)
    for (let step = 0; step < stepsPerRound && !isFull; step++) {
      const longer = planner.withBestStep(plan)
      plan = longer ?? plan
      isFull = !longer
    }
    await planner.attackQuickly(plan, QUICK_EFFORT)
  }
  return { plan, roundsUsed: round }
}

/** Each finalist's attack also tests the other plans, so the next finalist is chosen only after it. */
async function bestFinalist(
  planner: Planner,
  effort: number,
  { progress }: PlanningSettings,
): Promise<PlanStep[]> {
  const finalists: PlanStep[][] = []
  for (let place = 0; place < FINALISTS; place++) {
    progress('finalists', place / FINALISTS)
    const [leader] = planner.bestFirst(planner.attackedPlans, FINALISTS_SOFT_SHARE)
    const finalist = planner.filledPlan(leader)
    finalists.push(finalist)
    await planner.attackHarder(finalist, effort, 1 + place)
  }
  const [best] = planner.bestFirst(finalists, FINALISTS_SOFT_SHARE)
  return best
}

async function bestPlan(
  planner: Planner,
  { problem, goals, today }: PlanningProblem,
  limits: SearchLimits,
  settings: PlanningSettings,
): Promise<PlanStep[]> {
  const isTooLargeToAttack = today.some(([best]) => best && !isSearchable(problem, best))
  if (isTooLargeToAttack) return planner.filledPlan([])

  const workOfOneAttack = total(goals.map(({ level }) => usualWork(problem, level)))
  const affordableAttacks = (limits.seconds * WORK_PER_SECOND) / workOfOneAttack
  const affordableRounds = Math.ceil(((1 - FINALISTS_SHARE) * affordableAttacks) / QUICK_EFFORT)
  const usefulRounds = 10 + Math.ceil(ROUNDS_PER_NODE * problem.graph.nodeCount)
  const rounds = Math.min(affordableRounds, usefulRounds, MOST_ROUNDS)

  const grown = await growPlan(planner, rounds, settings)
  const central = await centralPlan(problem, limits, settings)
  let { plan } = grown
  for (let round = grown.roundsUsed; round < rounds && plan.length > 0; round++) {
    settings.progress('exchanging', round / rounds)
    if (round === grown.roundsUsed && central.length > 0) plan = central
    else {
      const [leader] = planner.bestFirst(planner.attackedPlans.slice(-RECENT_PLANS))
      plan = planner.withStepsExchanged(leader)
    }
    await planner.attackQuickly(plan, QUICK_EFFORT)
  }
  if (plan.length === 0) return plan

  const finalEffort = Math.min(1, (FINALISTS_SHARE * affordableAttacks) / FINALISTS)
  return planner.inOrderOfGain(await bestFinalist(planner, finalEffort, settings))
}

/** The plan that makes the optimised attack remove most, summed over the goals. */
export async function searchPlan(
  planning: PlanningProblem,
  limits: SearchLimits,
  settings: PlanningSettings,
): Promise<FoundPlan> {
  const { problem, goals } = planning
  const planner = new Planner(
    problem,
    goals,
    firstPool(planning, limits),
    limits,
    settings.workers,
    settings.seed,
  )
  const plan = await bestPlan(planner, planning, limits, settings)
  return {
    plan,
    tried: planner.attackedPlans.length,
    knownAgainst: (count) => planner.knownAgainst(plan.slice(0, count)),
  }
}
