import { total } from '../../arrays'
import { keyOfSet, type AttackProblem } from '../../attack/optimised/problem'
import { trimmed } from '../../attack/optimised/put-back'
import type { Random } from '../../random'
import type { CandidateLines } from './candidates'
import { KnownAttack } from './known-attack'
import { linesOf, nodesOf, type PlanStep } from './plan'

/** In removals: a set that is dearer by this much than the cheapest counts 1/e as much in the soft minimum. */
const SOFTNESS = 0.5
/** A set that is dearer by more than this does not count at all. */
const WIDEST_GAP = 2
/** Every candidate line is weighed against a few sets of each level, and the most promising against many. */
const SAMPLED_SETS = 4
const SHORTLIST = 200
const WEIGHED_SETS = 80

/** What may still be added to a plan. */
export interface PlanAllowance {
  lines: boolean
  nodes: boolean
  /** What a step's gain is divided by; Infinity rules it out. */
  costOf(step: PlanStep): number
}

interface Weighed {
  attack: KnownAttack
  price: number
  /** Its share in its level's soft minimum. */
  share: number
}

function pickByShare(level: Weighed[], random: Random): KnownAttack {
  let left = random.next()
  for (const { attack, share } of level) {
    left -= share
    if (left <= 0) return attack
  }
  return level[0].attack
}

/**
 * The near-best attack sets met so far. They price any plan at once, with no new attack: a set's price is its removals,
 * plus a surcharge for each step of the plan that stands in its way.
 */
export class AttackPool {
  private readonly levels: KnownAttack[][]
  private readonly keys: Set<string>[]
  /** Each step's surcharges, by level and set. They are extended when the pool has gained sets. */
  private readonly surcharges = new Map<string, number[][]>()
  private readonly endOf: Map<number, number>

  constructor(
    private readonly problem: AttackProblem,
    private readonly limits: number[],
    private readonly lines: CandidateLines,
  ) {
    this.levels = limits.map(() => [])
    this.keys = limits.map(() => new Set())
    this.endOf = new Map(lines.ends.map((node, end) => [node, end]))
  }

  /** Adds a set that was found against some plan, and a copy trimmed to the grid as it is, which serves against other plans. */
  add(level: number, set: Int32Array): void {
    const { problem, lines } = this
    const limit = this.limits[level]
    const known = this.keys[level]
    if (known.has(keyOfSet(set))) return
    for (const removals of [set, trimmed(problem, set, limit) ?? set]) {
      const key = keyOfSet(removals)
      if (!known.has(key)) this.levels[level].push(new KnownAttack(problem, removals, limit, lines.ends))
      known.add(key)
    }
  }

  /** The removals that the plan is estimated to force: each level's least price, lowered a little where many sets are nearly as cheap. */
  priceOf(plan: PlanStep[], softShare = 1): number {
    return this.weighedSets(plan).reduce((sum, [cheapest]) => {
      return cheapest ? sum + cheapest.price + softShare * SOFTNESS * Math.log(cheapest.share) : sum
    }, 0)
  }

  /** For each level, the cheapest sets, each extended to get round the plan's lines and without its hardened nodes. */
  cheapestAgainst(plan: PlanStep[], count: number): Int32Array[][] {
    const hardened = new Set(nodesOf(plan))
    return this.weighedSets(plan).map((level) =>
      level.slice(0, count).map(({ attack }) => {
        const bridges = linesOf(plan).filter((line) => this.surchargeOf(line)(attack) > 0)
        const ends = bridges.flatMap(
          (line) => line.find((end) => !hardened.has(end) && !this.problem.hardened[end]) ?? [],
        )
        return Int32Array.from(new Set([...attack.removals, ...ends])).filter((node) => !hardened.has(node))
      }),
    )
  }

  /** The step that raises the plan's price most for its cost. */
  bestAddition(plan: PlanStep[], allowed: PlanAllowance, random: Random): PlanStep | undefined {
    const levels = this.weighedSets(plan).map((level) => level.slice(0, WEIGHED_SETS))
    const hardened = new Set(nodesOf(plan))
    const attackedNodes = new Set<number>()
    if (allowed.nodes)
      for (const { attack } of levels.flat())
        for (const node of attack.removals) if (!hardened.has(node)) attackedNodes.add(node)
    const steps = [
      ...(allowed.lines ? this.promisingLines(plan, levels, allowed, random) : []),
      ...Array.from(attackedNodes, (node): PlanStep => [node]),
    ]
    let best: PlanStep | undefined
    let bestMerit = 1e-12
    for (const step of steps) {
      const merit = this.gainOf(step, levels) / allowed.costOf(step)
      if (merit <= bestMerit) continue
      bestMerit = merit
      best = step
    }
    return best
  }

  private surchargeOf(step: PlanStep): (attack: KnownAttack) => number {
    if (step.length === 1) return (attack) => attack.detours.get(step[0]) ?? 0
    const from = this.endOf.get(step[0]) as number
    const to = this.endOf.get(step[1]) as number
    return (attack) => attack.surcharge(from, to)
  }

  private allSurchargesOf(step: PlanStep): number[][] {
    const known = this.surcharges.get(step.join()) ?? this.levels.map((): number[] => [])
    this.surcharges.set(step.join(), known)
    const surchargeOn = this.surchargeOf(step)
    this.levels.forEach((attacks, level) => {
      for (let i = known[level].length; i < attacks.length; i++) known[level].push(surchargeOn(attacks[i]))
    })
    return known
  }

  private gainOf(step: PlanStep, levels: Weighed[][]): number {
    const surchargeOn = this.surchargeOf(step)
    let gain = 0
    for (const level of levels) {
      let before = 0
      let after = 0
      for (const { attack, share } of level) {
        const surcharge = surchargeOn(attack)
        before += share
        after += surcharge > 0 ? share * Math.exp(-surcharge / SOFTNESS) : share
      }
      if (before > 0) gain += SOFTNESS * Math.log(before / after)
    }
    return gain
  }

  /** Each level's sets, the cheapest first. */
  private weighedSets(plan: PlanStep[]): Weighed[][] {
    const surcharges = plan.map((step) => this.allSurchargesOf(step))
    return this.levels.map((attacks, index) => {
      const prices = new Float64Array(attacks.length)
      let least = Infinity
      for (let i = 0; i < prices.length; i++) {
        let price = attacks[i].removals.length
        for (const step of surcharges) price += step[index][i]
        prices[i] = price
        least = Math.min(least, price)
      }
      const level: Weighed[] = []
      for (let i = 0; i < prices.length; i++)
        if (prices[i] <= least + WIDEST_GAP) level.push({ attack: attacks[i], price: prices[i], share: 0 })
      level.sort((a, b) => a.price - b.price)
      for (const each of level) each.share = Math.exp((level[0].price - each.price) / SOFTNESS)
      const allShares = total(level.map(({ share }) => share))
      for (const each of level) each.share /= allShares
      return level
    })
  }

  /** A shortlist of candidate lines. None shares an end with a line of the plan, since one removal would then undo both. */
  private promisingLines(
    plan: PlanStep[],
    levels: Weighed[][],
    { costOf }: PlanAllowance,
    random: Random,
  ): PlanStep[] {
    const { ends, pairs } = this.lines
    const used = new Set(linesOf(plan).flat())
    const sampled = levels.flatMap((level) =>
      Array.from({ length: Math.min(level.length, SAMPLED_SETS) }, () => pickByShare(level, random)),
    )
    let shortlist: { step: PlanStep; promise: number }[] = []
    let bar = 0
    const shorten = (): void => {
      shortlist = shortlist.sort((a, b) => b.promise - a.promise).slice(0, SHORTLIST)
      bar = shortlist.at(SHORTLIST - 1)?.promise ?? 0
    }
    for (let pair = 0; pair < pairs.length; pair += 2) {
      let sum = 0
      for (const attack of sampled) sum += attack.surcharge(pairs[pair], pairs[pair + 1])
      const a = ends[pairs[pair]]
      const b = ends[pairs[pair + 1]]
      if (sum === 0 || used.has(a) || used.has(b)) continue
      const step: PlanStep = a < b ? [a, b] : [b, a]
      // Many lines tie, so a little noise lets each be tried in some round.
      const promise = (sum * (1 + 0.01 * random.next())) / costOf(step)
      if (promise > bar) shortlist.push({ step, promise })
      if (shortlist.length === 4 * SHORTLIST) shorten()
    }
    shorten()
    return shortlist.map(({ step }) => step)
  }
}
