// A plan against an attack gains only as a whole, so it is one piece of advice, or none.
import { total } from '../../../engine/arrays'
import { linesOf, nodesOf, type PlanStep } from '../../../engine/planning/attack/plan'
import type { Grid } from '../../../grid/grid'
import { hasSupply } from '../../../grid/supply/supply-network'
import type { Advice } from '../../../results/advice'
import { inWords, type Amount } from '../../../results/amounts'
import { capitalised, counted, listed } from '../../../results/sentences/phrases'
import { firstStrike } from '../../shared/attack/decisive-removals'
import { toCut } from '../../shared/attack/sentences'
import { supplyFigures } from '../../shared/attack/summary'
import type { GridTarget } from '../../shared/attack/target'
import { costAmount, priceOr, type Currency } from '../../shared/currency'
import { nodeInWords } from '../../shared/node-names'
import { whereabouts } from '../../shared/outages/sentences'
import { electricalSitesOf, sitesInWords } from '../../shared/sites'
import { ASSUMED_WORKS } from '../../shared/supply/money'
import { beforeAndAfter, lostBy, totalOfKnown, type JudgedPlan } from './judged-plan'
import type { Resistance } from './resistance'

const MOST_NAMED = 4

/** On a grid with load, connections are no measure of what a plan is worth. */
const ignoresSupply = ({ aim, grid }: GridTarget): boolean => aim !== 'load' && hasSupply(grid)

/** Why a plan that makes the grid harder to break is still not advised. */
export const attackPlanContext = (judged: JudgedPlan): string[] =>
  ignoresSupply(judged.states[0].target)
    ? [
        'The plan keeps connections, which says little about supply, so only one that aims at the load is advised.',
      ]
    : []

function actionInWords(grid: Grid, plan: PlanStep[]): string {
  const lines = linesOf(plan).map(
    (ends) => whereabouts(grid, ends) ?? `between ${listed(ends.map((end) => nodeInWords(grid, end)))}`,
  )
  const siteOf = electricalSitesOf(grid)
  const sites = sitesInWords(grid, [...new Set(nodesOf(plan).map((node) => siteOf[node]))])
  const orders = [
    lines.length > 0 &&
      `build ${lines.length > 1 ? `${lines.length} new lines,` : 'a new line'} ${listed(lines, MOST_NAMED)}`,
    sites.length > 0 && `protect ${listed(sites, MOST_NAMED)}`,
  ]
  return capitalised(orders.filter(Boolean).join(', and '))
}

/** The supply that today's worst attack cuts off, and would not with the plan. */
function supplyGain([before, after]: Resistance[]): Pick<Advice, 'gain' | 'effect'> {
  const { hardened } = after.target.grid.nodes
  const strike = firstStrike(before.target, before.optimised).removals
  const [today] = supplyFigures(lostBy(before, strike) ?? {})
  const [withPlan] = supplyFigures(
    lostBy(
      after,
      strike.filter((node) => !hardened?.[node]),
    ) ?? {},
  )
  const gain: Amount = {
    value: today.value - withPlan.value,
    unit: today.unit,
    basis: 'modelled',
    isRough: true,
  }
  return {
    gain,
    effect: `keeps ${inWords(gain)} supplied in today’s worst attack, and makes the next harder`,
  }
}

function connectionGain([before, after]: Resistance[]): Pick<Advice, 'gain' | 'effect'> {
  const { target } = before
  const [was, is] = [before, after].map(({ optimised }) => optimised.removedFor[0])
  const harm = toCut(target, target.levels[0])
  const gain: Amount = {
    value: (is ?? target.grid.nodes.count) - (was ?? NaN),
    unit: 'nodes',
    basis: 'modelled',
  }
  const effect =
    is === null
      ? `stops any attack that could ${harm}`
      : `makes an attack need ${counted(gain.value, 'more node')} to ${harm}`
  return { gain, effect }
}

/** None if a new line has no length. */
function assumedCost({ plan, km }: JudgedPlan, money: Currency): Amount | undefined {
  const dollars = total(
    plan.map((step, at) => (step.length > 1 ? km[at] * ASSUMED_WORKS.new : ASSUMED_WORKS.site)),
  )
  return Number.isNaN(dollars) ? undefined : costAmount(money, priceOr(money, undefined, dollars), false)
}

/** None unless a fresh attack, which the planner never saw, needs more nodes than today. */
export function attackPlanAdvice(judged: JudgedPlan, money: Currency): Advice[] {
  const { plan, costs, electrical } = judged
  const states = beforeAndAfter(judged)
  const { target } = states[0]
  const harder = connectionGain(states)
  if (!(harder.gain.value > 0) || electrical?.worse || ignoresSupply(target)) return []
  return [
    {
      action: actionInWords(target.grid, plan),
      ...(target.aim === 'load' ? supplyGain(states) : harder),
      cost: costs ? costAmount(money, totalOfKnown(costs), true) : assumedCost(judged, money),
    },
  ]
}
