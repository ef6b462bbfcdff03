import { searchLevels, usualWork } from '../../attack/optimised/level-search'
import { nearBest, type AttackProblem } from '../../attack/optimised/problem'
import type { SearchRun, SearchWorkers } from '../../attack/optimised/search-runs'
import { Random } from '../../random'
import type { AttackPool, PlanAllowance } from './attack-pool'
import type { LineRules } from './candidates'
import { keyOfPlan, linesOf, nodesOf, reinforced, type PlanStep } from './plan'

export interface SearchLimits {
  lines: number
  nodes: number
  /** The most lines and nodes together. */
  mostMeasures: number
  budget: number
  rules: LineRules
  costOf(step: PlanStep): number
  /** Sets the amount of work; the clock is never read. */
  seconds: number
}

/** A level of loss, and the value that an attack must bring the grid down to for it. */
export interface AttackGoal {
  level: number
  limit: number
}

const SWAPS_PER_ROUND = 3
const MOST_SWAPPED = 3
const SETS_FROM_A_RUN = 4
/** In removals. An exchange prefers a plan that was not attacked yet, unless it is priced this much lower. */
const NOVELTY_BONUS = 0.5
/** The search's random streams start here, apart from those of the attack that judges its result. */
const FIRST_STREAM = 2 ** 30

/** Plans against a pool of attack sets, and attacks each plan to add to the pool the sets that it overlooked. */
export class Planner {
  /** Each plan that was attacked, with the smallest set found against it at each level. */
  private readonly attacked = new Map<string, { plan: PlanStep[]; sets: Int32Array[][] }>()
  private readonly random: Random
  private stream = FIRST_STREAM

  constructor(
    private readonly problem: AttackProblem,
    private readonly goals: AttackGoal[],
    private readonly pool: AttackPool,
    private readonly limits: SearchLimits,
    private readonly workers: SearchWorkers,
    private readonly seed: number,
  ) {
    this.random = new Random(seed, this.stream++)
  }

  /** The plan with one more step; undefined if the limits allow none that helps. */
  withBestStep(plan: PlanStep[]): PlanStep[] | undefined {
    const { lines, nodes, mostMeasures, budget, costOf } = this.limits
    if (plan.length >= mostMeasures) return undefined
    const budgetLeft = plan.reduce((sum, step) => sum - costOf(step), budget)
    // Under a budget, steps are ranked by gain over cost. A random overhead on each keeps cheap trifles from filling the plan.
    const overhead = budget * (0.01 + 0.2 * this.random.next() ** 2)
    const allowed: PlanAllowance = {
      lines: linesOf(plan).length < lines,
      nodes: nodesOf(plan).length < nodes,
      costOf(step) {
        if (budget === Infinity) return 1
        const cost = costOf(step)
        return cost > budgetLeft ? Infinity : cost + overhead
      },
    }
    const step = this.pool.bestAddition(plan, allowed, this.random)
    return step && [...plan, step]
  }

  filledPlan(plan: PlanStep[]): PlanStep[] {
    const longer = this.withBestStep(plan)
    return longer ? this.filledPlan(longer) : plan
  }

  /** The best of a few plans that each have some steps exchanged, if possible one that was not attacked before. */
  withStepsExchanged(plan: PlanStep[]): PlanStep[] {
    let best = plan
    let bestPrice = -Infinity
    for (let swap = 0; swap < SWAPS_PER_ROUND; swap++) {
      const kept = [...best]
      const dropCount = 1 + this.random.below(MOST_SWAPPED)
      for (let dropped = 0; dropped < dropCount; dropped++) kept.splice(this.random.below(kept.length), 1)
      const other = this.filledPlan(kept)
      const price = this.pool.priceOf(other) - (this.attacked.has(keyOfPlan(other)) ? NOVELTY_BONUS : 0)
      if (price <= bestPrice) continue
      bestPrice = price
      best = other
    }
    return best
  }

  get attackedPlans(): PlanStep[][] {
    return Array.from(this.attacked.values(), ({ plan }) => plan)
  }

  /** The plans, the best first, by all that the pool now knows. */
  bestFirst(plans: PlanStep[][], softShare = 1): PlanStep[][] {
    return plans
      .map((plan) => ({ plan, price: this.worthOf(plan, softShare) }))
      .sort((a, b) => b.price - a.price)
      .map(({ plan }) => plan)
  }

  /** The pool only estimates what hardened nodes cost an attack, so such a plan is priced by the sets found against it. */
  private worthOf(plan: PlanStep[], softShare: number): number {
    const price = this.pool.priceOf(plan, softShare)
    const sets = nodesOf(plan).length > 0 && this.attacked.get(keyOfPlan(plan))?.sets
    if (!sets) return price
    const needed = sets.reduce((sum, [best]) => sum + (best?.length ?? this.problem.graph.nodeCount), 0)
    return needed + price - this.pool.priceOf(plan, 0)
  }

  /** Two short runs for each level: one starts from the cheapest known set, the other from a random known set or from nothing. */
  async attackQuickly(plan: PlanStep[], effort: number): Promise<void> {
    const { problem, goals, random, seed } = this
    const known = this.pool.cheapestAgainst(plan, 12)
    const parts = goals.flatMap(({ level, limit }, i) =>
      [0, random.below(18)].map((rank): SearchRun => ({
        limit,
        start: known[i][rank] ?? new Int32Array(0),
        work: (effort * usualWork(problem, level)) / 2,
        seed,
        stream: this.stream++,
      })),
    )
    const runs = await this.workers.searchBriefly(reinforced(problem, plan), parts)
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
      workers: this.workers,
      seed: this.seed,
      effort,
      stream,
    })
    this.learn(
      plan,
      found.map((sets) => sets.slice(0, 5 * SETS_FROM_A_RUN)),
    )
  }

  /** For each level, known sets that break the plan, or nearly do. */
  knownAgainst(plan: PlanStep[]): Int32Array[][] {
    const own = this.attacked.get(keyOfPlan(plan))?.sets
    return this.pool.cheapestAgainst(plan, 4).map((sets, level) => [...(own?.[level] ?? []), ...sets])
  }

  /** Reorders the steps so that each is the one that adds most to those before it. */
  inOrderOfGain(plan: PlanStep[]): PlanStep[] {
    const ordered: PlanStep[] = []
    while (ordered.length < plan.length) {
      const remaining = plan.filter((step) => !ordered.includes(step))
      const [best] = this.bestFirst(remaining.map((step) => [...ordered, step]))
      ordered.push(best[ordered.length])
    }
    return ordered
  }

  private learn(plan: PlanStep[], found: Int32Array[][]): void {
    const earlier = this.attacked.get(keyOfPlan(plan))?.sets
    const sets = found.map((sets, level) => nearBest([...sets, ...(earlier?.[level] ?? [])]).slice(0, 1))
    this.attacked.set(keyOfPlan(plan), { plan, sets })
    found.forEach((sets, level) => sets.forEach((set) => this.pool.add(level, set)))
  }
}
