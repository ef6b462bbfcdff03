import { pooledBetweenness } from '../../../compute/tasks/betweenness'
import { searchSets, type SearchRun } from '../../../compute/tasks/optimised'
import { limitFor, nearBest, type AttackProblem } from '../../../engine/attack/optimised/problem'
import { rankNodes } from '../../../engine/attack/ranking'
import { degrees } from '../../../engine/graph/graph'
import { AttackPool, type PlanAllowance } from '../../../engine/planning/attack/attack-pool'
import { candidateLines, type LineRules } from '../../../engine/planning/attack/candidates'
import { keyOfPlan, linesOf, nodesOf, reinforced, type PlanStep } from '../../../engine/planning/attack/plan'
import { Random } from '../../../engine/random'
import { nearBestSets } from '../../shared/attack/optimised'
import { isSearchable, searchLevels, usualWork } from '../../shared/attack/set-search'
import { engineTargetOf, intactValueOf, type GridTarget } from '../../shared/attack/target'
import type { StudyContext } from '../../study'

export interface SearchLimits {
  lines: number
  nodes: number
  /** Of lines and nodes together. */
  measures: number
  budget: number
  rules: LineRules
  costOf(step: PlanStep): number
  seconds: number
}

type SearchContext = Pick<StudyContext, 'compute' | 'seed' | 'progress'>

export interface FoundPlan {
  plan: PlanStep[]
  /** How many plans were attacked. */
  tried: number
  /** For each level, sets that the search knows to break the plan's first `count` steps, or nearly to. */
  knownAgainst(count: number): Int32Array[][]
}

export const MOST_MEASURES = 100
/** The attacks' work for each second asked for. Counting work, and never the clock, makes the search repeatable. */
const WORK_PER_SECOND = 1.4e7
/** An attack inside the search has this share of the usual work, in two runs for each level. */
const QUICK_EFFORT = 0.06
const MOST_ROUNDS = 2000
/** On a small grid, more rounds than this for each node find nothing new. */
const ROUNDS_PER_NODE = 0.5
const SWAPS_PER_ROUND = 3
const MOST_SWAPPED = 3
const SETS_FROM_A_RUN = 4
/** Each round goes on from the best of this many. */
const RECENT_PLANS = 12
const FINALISTS = 4
const FINALISTS_SHARE = 0.2
/** Beyond this, betweenness takes longer than the search. */
const MOST_NODES_RANKED = 20_000
/** The search's random streams, apart from those of the attack that judges its result. */
const FIRST_STREAM = 2 ** 30

/** Plans against a pool of attack sets, and attacks each plan to add to the pool the sets that it overlooked. */
class Planner {
  readonly attacked = new Map<string, { plan: PlanStep[]; sets: Int32Array[][] }>()
  private readonly random: Random
  private stream = FIRST_STREAM

  constructor(
    private readonly problem: AttackProblem,
    private readonly goals: { level: number; limit: number }[],
    readonly pool: AttackPool,
    private readonly limits: SearchLimits,
    private readonly context: SearchContext,
  ) {
    this.random = new Random(context.seed, this.stream++)
  }

  /** The plan with one more step; undefined if the limits allow none that helps. */
  extended(plan: PlanStep[]): PlanStep[] | undefined {
    const { lines, nodes, measures, budget, costOf } = this.limits
    if (plan.length >= measures) return undefined
    const left = plan.reduce((sum, step) => sum - costOf(step), budget)
    // Under a budget, a step is worth its gain for its cost. Some share of the rest is added, or trifles would fill it.
    const overhead = budget * (0.01 + 0.2 * this.random.next() ** 2)
    const allowed: PlanAllowance = {
      lines: linesOf(plan).length < lines,
      nodes: nodesOf(plan).length < nodes,
      costOf(step) {
        if (budget === Infinity) return 1
        const cost = costOf(step)
        return cost > left ? Infinity : cost + overhead
      },
    }
    const step = this.pool.bestAddition(plan, allowed, this.random)
    return step && [...plan, step]
  }

  filled(plan: PlanStep[]): PlanStep[] {
    const longer = this.extended(plan)
    return longer ? this.filled(longer) : plan
  }

  /** The best of a few plans that each have some steps exchanged, if possible one that was not attacked before. */
  swapped(plan: PlanStep[]): PlanStep[] {
    let best = plan
    let top = -Infinity
    for (let swap = 0; swap < SWAPS_PER_ROUND; swap++) {
      const kept = [...best]
      for (let out = this.random.below(MOST_SWAPPED); out >= 0; out--)
        kept.splice(this.random.below(kept.length), 1)
      const other = this.filled(kept)
      const price = this.pool.priceOf(other) - (this.attacked.has(keyOfPlan(other)) ? 0.5 : 0)
      if (price <= top) continue
      top = price
      best = other
    }
    return best
  }

  /** The attacked plans, the best first, by all that the pool now knows. */
  ranked(plans = Array.from(this.attacked.values(), ({ plan }) => plan), softShare = 1): PlanStep[][] {
    return plans
      .map((plan) => ({ plan, price: this.worthOf(plan, softShare) }))
      .sort((a, b) => b.price - a.price)
      .map(({ plan }) => plan)
  }

  /** The pool only estimates the way round hardened nodes, so the sets that were found against such a plan count instead. */
  private worthOf(plan: PlanStep[], softShare: number): number {
    const price = this.pool.priceOf(plan, softShare)
    const sets = nodesOf(plan).length > 0 && this.attacked.get(keyOfPlan(plan))?.sets
    if (!sets) return price
    const needed = sets.reduce((sum, [best]) => sum + (best?.length ?? this.problem.graph.nodeCount), 0)
    return needed + price - this.pool.priceOf(plan, 0)
  }

  /** One run for each level goes on from the cheapest known set, and one from another or from nothing. */
  async attackQuickly(plan: PlanStep[], effort: number): Promise<void> {
    const { problem, goals, random, context } = this
    const known = this.pool.cheapestAgainst(plan, 12)
    const parts = goals.flatMap(({ level, limit }, i) =>
      [0, random.below(18)].map((rank): SearchRun => ({
        limit,
        start: known[i][rank] ?? new Int32Array(0),
        work: (effort * usualWork(problem, level)) / 2,
        seed: context.seed,
        stream: this.stream++,
      })),
    )
    const runs = await context.compute.map(searchSets, reinforced(problem, plan), parts, { brief: true })
    const few = runs.map((sets) => sets.slice(0, SETS_FROM_A_RUN))
    this.learn(
      plan,
      goals.map((_, i) => nearBest([...few[2 * i], ...few[2 * i + 1]])),
    )
  }

  async attackHarder(plan: PlanStep[], effort: number, stream: number): Promise<void> {
    const known = this.knownAgainst(plan)
    const requests = this.goals.map((goal, i) => ({ ...goal, starts: known[i] }))
    const found = await searchLevels(reinforced(this.problem, plan), requests, {
      ...this.context,
      effort,
      stream,
    })
    this.learn(
      plan,
      found.map((sets) => sets.slice(0, 5 * SETS_FROM_A_RUN)),
    )
  }

  knownAgainst(plan: PlanStep[]): Int32Array[][] {
    const own = this.attacked.get(keyOfPlan(plan))?.sets
    return this.pool.cheapestAgainst(plan, 4).map((sets, level) => [...(own?.[level] ?? []), ...sets])
  }

  /** The steps, each time with the one that adds most to those before it. */
  inOrderOfGain(plan: PlanStep[]): PlanStep[] {
    const ordered: PlanStep[] = []
    for (let left = plan; left.length > 0; left = left.filter((step) => !ordered.includes(step)))
      ordered.push(this.ranked(left.map((step) => [...ordered, step]))[0][ordered.length])
    return ordered
  }

  private learn(plan: PlanStep[], found: Int32Array[][]): void {
    const earlier = this.attacked.get(keyOfPlan(plan))?.sets
    const sets = found.map((sets, level) => nearBest([...sets, ...(earlier?.[level] ?? [])]).slice(0, 1))
    this.attacked.set(keyOfPlan(plan), { plan, sets })
    found.forEach((sets, level) => sets.forEach((set) => this.pool.add(level, set)))
  }
}

/** Hardening the most central nodes together can beat what single steps lead to, so the exchanges start from that too. */
async function centralPlan(
  { graph, hardened }: AttackProblem,
  limits: SearchLimits,
  { compute }: SearchContext,
): Promise<PlanStep[]> {
  if (limits.lines > 0 || limits.budget < Infinity || graph.nodeCount > MOST_NODES_RANKED) return []
  const ranked = rankNodes(await pooledBetweenness(compute, graph), degrees(graph)).filter(
    (node) => !hardened[node],
  )
  return Array.from(ranked.subarray(0, limits.measures), (node) => [node])
}

/** The plan that makes the optimised attack remove most, summed over the target's levels. */
export async function searchPlan(
  target: GridTarget,
  limits: SearchLimits,
  context: SearchContext,
): Promise<FoundPlan> {
  const { problem } = engineTargetOf(target)
  const today = await nearBestSets(target, target.levels, context)
  const goals = target.levels.map((level) => ({ level, limit: limitFor(intactValueOf(target), level) }))
  const attacked = limits.lines > 0 ? today.flat().flatMap((set) => [...set]) : []
  const pool = new AttackPool(
    problem,
    goals.map(({ limit }) => limit),
    candidateLines(problem.graph, limits.rules, attacked),
  )
  today.forEach((sets, level) =>
    sets.forEach((set, i) => i % Math.ceil(sets.length / 60) || pool.add(level, set)),
  )
  const planner = new Planner(problem, goals, pool, limits, context)
  const finish = (plan: PlanStep[]): FoundPlan => ({
    plan,
    tried: planner.attacked.size,
    knownAgainst: (count) => planner.knownAgainst(plan.slice(0, count)),
  })
  if (today.some(([best]) => best && !isSearchable(problem, best))) return finish(planner.filled([]))

  const affordable =
    (limits.seconds * WORK_PER_SECOND) / goals.reduce((sum, { level }) => sum + usualWork(problem, level), 0)
  const wanted = Math.ceil(((1 - FINALISTS_SHARE) * affordable) / QUICK_EFFORT)
  const rounds = Math.min(wanted, MOST_ROUNDS, 10 + Math.ceil(ROUNDS_PER_NODE * problem.graph.nodeCount))
  const stepsPerRound = Math.ceil(planner.filled([]).length / Math.ceil(rounds / 2))
  let plan: PlanStep[] = []
  let isFull = stepsPerRound === 0
  let central = await centralPlan(problem, limits, context)
  for (let round = 0; round < rounds && (plan.length > 0 || !isFull); round++) {
    context.progress({
      label: isFull ? 'Exchanging measures' : 'Choosing measures',
      fraction: round / rounds,
    })
    if (isFull && central.length > 0) [plan, central] = [central, []]
    else if (isFull)
      plan = planner.swapped(
        planner.ranked([...planner.attacked.values()].slice(-RECENT_PLANS).map(({ plan }) => plan))[0],
      )
    for (let step = 0; step < stepsPerRound && !isFull; step++) {
      const longer = planner.extended(plan)
      plan = longer ?? plan
      isFull = !longer
    }
    await planner.attackQuickly(plan, QUICK_EFFORT)
  }
  if (plan.length === 0) return finish(plan)

  // Each finalist's attack also tests the others, so the next is chosen only then.
  const finalists: PlanStep[][] = []
  for (let place = 0; place < FINALISTS; place++) {
    context.progress({ label: 'Attacking the best plans harder', fraction: place / FINALISTS })
    const [best] = planner.ranked(undefined, 0.3)
    finalists.push(planner.filled(best))
    await planner.attackHarder(
      finalists[place],
      Math.min(1, (FINALISTS_SHARE * affordable) / FINALISTS),
      1 + place,
    )
  }
  return finish(planner.inOrderOfGain(planner.ranked(finalists, 0.3)[0]))
}
