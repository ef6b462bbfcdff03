// The devices and ties that save most. Where the plans are few, all are tried. Otherwise measures are added one at a time,
// and then exchanged, singly and in pairs, since the best two places need not include the best one.
import { total } from '../../arrays'
import { estimatesOf } from './estimates'
import {
  FEEDER_MEASURES,
  placeKey,
  withMeasures,
  type FeederMeasure,
  type FeederMeasureKind,
} from './measures'
import type { Case } from './neighbourhood'
import { freeEnds, promisingDevices, type DeviceRules } from './shortlist'
import { TieFinder, type TieRules } from './tie-options'
import { Trials } from './trials'

/** The fewest and the most measures of a kind that are tried for one place in the plan. */
const SHORTLIST = { fewest: 6, most: 400 }
/** When two measures are exchanged, this many are tried as the first. */
const RESTARTS = 4
/** A gain under this share of the loss is rounding. */
const LEAST_GAIN = 1e-9

export interface FeederProblem extends Case, DeviceRules {
  /** The most of each kind. */
  counts: Record<FeederMeasureKind, number>
  ties?: TieRules
  costOf(measure: FeederMeasure): number
  budget?: number
  /** The weighted hours a year that a unit of cost must save to pay; 0 where cost does not count. */
  hoursPerCost: number
  /** The weighted hours a year without any measure. */
  loss: number
  /** How hard to look. It counts work and never time, so the same effort gives the same plan. */
  work: number
  onProgress?(share: number): void
}

export interface FeederPlan {
  /** Each is the one that adds most to those before it. */
  measures: FeederMeasure[]
  /** Whether every plan was tried. */
  isBest: boolean
  trials: number
}

type Plan = FeederMeasure[]

/** How many ways there are to take up to `most` of `count` things. */
function choicesAmong(count: number, most: number): number {
  let ways = 1
  let exactly = 1
  for (let taken = 1; taken <= Math.min(most, count); taken++) {
    exactly *= (count - taken + 1) / taken
    ways += exactly
  }
  return ways
}

class FeederSearch {
  private readonly trials: Trials
  private readonly tieFinder?: TieFinder
  private readonly ends: Record<'recloser' | 'switch', Int32Array>
  private readonly tolerance: number
  private estimateWork = 0

  constructor(private readonly problem: FeederProblem) {
    const { network, counts, ties, loss } = problem
    this.trials = new Trials(problem)
    this.tieFinder = ties && counts.tie > 0 ? new TieFinder(network, ties) : undefined
    const endsFor = (kind: 'recloser' | 'switch'): Int32Array =>
      counts[kind] > 0 ? freeEnds(network, kind, problem) : new Int32Array()
    this.ends = { recloser: endsFor('recloser'), switch: endsFor('switch') }
    this.tolerance = LEAST_GAIN * loss
  }

  run(): FeederPlan {
    const { counts, budget, work } = this.problem
    let plan = this.filled([], false)
    if (budget !== undefined) plan = this.better(plan, this.filled([], true))
    const planCount =
      choicesAmong(this.ends.recloser.length, counts.recloser) *
      choicesAmong(this.ends.switch.length, counts.switch)
    const isBest = counts.tie === 0 && planCount * this.workOfTrial <= work
    plan = isBest ? this.bestOfAll(plan) : this.exchanged(plan)
    return { measures: this.inOrder(this.withoutIdle(plan)), isBest, trials: this.trials.count }
  }

  private get workOfTrial(): number {
    return this.trials.work / Math.max(1, this.trials.count)
  }

  private get shareDone(): number {
    return (this.trials.work + this.estimateWork) / this.problem.work
  }

  private costOf(plan: Plan): number {
    return total(plan.map(this.problem.costOf))
  }

  private score(plan: Plan): number {
    return this.trials.saving(plan) - this.problem.hoursPerCost * this.costOf(plan)
  }

  /** Of two plans that do equally well, the cheaper, and else the first. */
  private better(plan: Plan, other: Plan): Plan {
    const gain = this.score(other) - this.score(plan)
    const isCheaper = gain >= -this.tolerance / 1000 && this.costOf(other) < this.costOf(plan)
    return gain > this.tolerance || isCheaper ? other : plan
  }

  private allows(plan: Plan, measure: FeederMeasure): boolean {
    const { counts, budget = Infinity } = this.problem
    const hasRoom = plan.filter(({ kind }) => kind === measure.kind).length < counts[measure.kind]
    const place = placeKey(measure)
    return (
      hasRoom && this.costOf([...plan, measure]) <= budget && !plan.some((other) => placeKey(other) === place)
    )
  }

  /** The measures that could join the plan, as many as a share of the work can try. */
  private shortlist(plan: Plan): FeederMeasure[] {
    const { network, rates, weights, counts, work, budget = Infinity } = this.problem
    const kinds = FEEDER_MEASURES.filter(
      (kind) => plan.filter((measure) => measure.kind === kind).length < counts[kind],
    )
    if (kinds.length === 0) return []
    const planned = withMeasures(network, plan)
    const estimates = estimatesOf(planned, rates, weights)
    this.estimateWork += 2 * (network.from.length + weights.length)
    const picks = 6 * total(Object.values(counts)) * kinds.length
    const affordable = this.trials.count > 0 ? work / (picks * this.workOfTrial) : 0
    const count = Math.min(SHORTLIST.most, Math.max(SHORTLIST.fewest, Math.floor(affordable)))
    const left = budget - this.costOf(plan)
    return kinds
      .flatMap((kind): FeederMeasure[] => {
        if (kind !== 'tie')
          return promisingDevices(planned, kind, this.ends[kind], estimates, count + plan.length)
        const options = this.tieFinder?.options(planned, estimates.tie) ?? []
        const netGain = ({ measure, estimate }: (typeof options)[number]): number =>
          estimate - this.problem.hoursPerCost * this.problem.costOf(measure)
        const withinBudget = options.filter(({ measure }) => this.problem.costOf(measure) <= left)
        return withinBudget
          .sort((a, b) => netGain(b) - netGain(a))
          .slice(0, count)
          .map(({ measure }) => measure)
      })
      .filter((measure) => this.allows(plan, measure))
  }

  /** The measures that add anything to the plan, the best first: by their gain, or by their gain for the money. */
  private additions(plan: Plan, byRatio: boolean): FeederMeasure[] {
    // The first trial shows how many more can be afforded.
    if (this.trials.count === 0) this.score(this.shortlist(plan).slice(0, 1))
    const before = this.score(plan)
    const tried = this.shortlist(plan).map((measure) => {
      const gain = this.score([...plan, measure]) - before
      const cost = this.problem.costOf(measure)
      // Rounded, so that equal gains go by their cost.
      const worth = Number((byRatio ? gain / cost : gain).toPrecision(10))
      return { measure, gain, cost, worth }
    })
    this.problem.onProgress?.(Math.min(1, this.shareDone))
    return tried
      .filter(({ gain }) => gain > this.tolerance)
      .sort((a, b) => b.worth - a.worth || a.cost - b.cost)
      .map(({ measure }) => measure)
  }

  private filled(start: Plan, byRatio: boolean): Plan {
    let plan = start
    for (let [next] = this.additions(plan, byRatio); next; [next] = this.additions(plan, byRatio))
      plan = [...plan, next]
    return plan
  }

  /** The first plan found that does better after one measure is taken out, or failing that two. */
  private improved(plan: Plan): Plan | undefined {
    const singly = plan.map((_, at) => [at])
    const inPairs = singly.flatMap(([first]) => singly.slice(0, first).map(([second]) => [first, second]))
    for (const dropped of [...singly, ...inPairs]) {
      const kept = plan.filter((_, at) => !dropped.includes(at))
      if (this.shareDone >= 1) return undefined
      const ranked = this.additions(kept, false)
      for (const first of dropped.length === 1 ? ranked.slice(0, 1) : spreadOver(ranked)) {
        if (this.shareDone >= 1) return undefined
        const other = this.refilled(kept, first)
        if (this.better(plan, other) === other) return other
      }
    }
    return undefined
  }

  /** Fills the plan after a first measure, and then lets that one move to suit the rest. */
  private refilled(kept: Plan, first: FeederMeasure): Plan {
    const byRatio = this.problem.budget !== undefined
    const full = this.filled([...kept, first], byRatio)
    if (full.length === kept.length + 1) return full
    const rest = full.filter((measure) => measure !== first)
    return this.better(full, this.filled(rest, byRatio))
  }

  private exchanged(start: Plan): Plan {
    let plan = start
    for (let next = this.improved(plan); next; next = this.improved(plan)) plan = next
    return plan
  }

  private bestOfAll(known: Plan): Plan {
    const options = (['recloser', 'switch'] as const).flatMap((kind) =>
      Array.from(this.ends[kind], (end) => ({ kind, end })),
    )
    let best = known
    const extend = (plan: Plan, first: number): void => {
      best = this.better(best, plan)
      if (plan.length === total(Object.values(this.problem.counts))) return
      for (let at = first; at < options.length; at++) {
        if (plan.length === 0) this.problem.onProgress?.(at / options.length)
        if (this.allows(plan, options[at])) extend([...plan, options[at]], at + 1)
      }
    }
    extend([], 0)
    return best
  }

  /** Later measures can leave an earlier one with nothing to do. */
  private withoutIdle(plan: Plan): Plan {
    return plan.reduce(
      (kept, measure) =>
        this.better(
          kept,
          kept.filter((other) => other !== measure),
        ),
      plan,
    )
  }

  private inOrder(plan: Plan): Plan {
    const ordered: Plan = []
    for (let left = plan; left.length > 0;) {
      const scores = left.map((measure) => this.score([...ordered, measure]))
      const next = left[scores.indexOf(Math.max(...scores))]
      ordered.push(next)
      left = left.filter((measure) => measure !== next)
    }
    return ordered
  }
}

/** A few of a ranking, from the second on and ever farther down, since neighbours in it are nearly the same. */
function spreadOver(ranked: FeederMeasure[]): FeederMeasure[] {
  const ranks = Array.from({ length: RESTARTS }, (_, start) =>
    Math.ceil((ranked.length / 2) ** ((start + 1) / RESTARTS)),
  )
  return [...new Set([1, ...ranks])].flatMap((rank) => ranked[rank] ?? [])
}

export const planFeeders = (problem: FeederProblem): FeederPlan => new FeederSearch(problem).run()
