import { LOSS_LEVELS } from '../../../engine/attack/loss-curve'
import type { Change } from '../../../grid/changes/changes'
import { nodeId } from '../../../grid/lookup'
import type { Findings } from '../../../results/findings'
import { withThePlan } from '../../../results/key-figures'
import type { Answer } from '../../../results/result'
import { levelFigures, supplyFigures } from '../../shared/attack/summary'
import { attackPlanContext } from './advice'
import type { AttackPlanAnalysis } from './analysis'
import { WITH_PLAN } from './figures'
import { beforeAndAfter, gainsOf, lostBy, totalOfKnown } from './judged-plan'
import type { Counts, Resistance } from './resistance'

type Summary = Answer['summary']

const countsOf = (levels: number[], { removedFor, sum }: Counts): Summary => ({
  removedFor: Object.fromEntries(levels.map((level, i) => [level, removedFor[i]])),
  sum,
})

/** The cascading attack's figures, with the supply lost after `step` of its removals. The optimised attack's are under `optimised`. */
function stateOf(state: Resistance, step: number): Summary {
  const { target, optimised, cascading } = state
  return {
    ...(cascading && {
      ...countsOf(LOSS_LEVELS, cascading),
      ...lostBy(state, cascading.removals.subarray(0, step)),
    }),
    optimised: { ...countsOf(target.levels, optimised), ...lostBy(state) },
  }
}

/** What the user gave for a line of their own. */
function lineDataOf(change: Change): Summary {
  if (change.type !== 'add-line') return {}
  const { voltageKv, lengthKm, r, x, b, ratingMva } = change
  return { voltageKv, lengthKm, r, x, b, ratingMva }
}

export function attackPlanSummary({ judged, simple, maxKm, tried }: AttackPlanAnalysis): Summary {
  const { changes, plan, km, costs, electrical } = judged
  const [before, after] = beforeAndAfter(judged)
  const step = before.cascading?.removedFor[0] ?? 0
  const gains = before.cascading && gainsOf(judged, 'cascading')
  const optimisedGains = gainsOf(judged, 'optimised')
  return {
    aim: before.target.aim,
    before: stateOf(before, step),
    after: stateOf(after, step),
    measures: plan.map((nodes, i) => {
      const [from, to] = nodes.map((node) => nodeId(before.target.grid, node))
      return {
        ...(to === undefined ? { node: from } : { from, to, km: km[i], ...lineDataOf(changes[i]) }),
        cost: costs?.[i],
        gain: gains?.[i],
        optimisedGain: optimisedGains[i],
      }
    }),
    km: totalOfKnown(km),
    cost: costs && totalOfKnown(costs),
    electrical,
    simplePlans: simple.length
      ? Object.fromEntries(simple.map((each) => [each.name, stateOf(each, step)]))
      : undefined,
    maxKm,
    candidatesTried: tried,
    // Released scripts read this. The search counts work and not time, so it never cuts itself short.
    hurried: false,
  }
}

export function attackPlanFindings({ judged }: AttackPlanAnalysis): Findings {
  const [, after] = beforeAndAfter(judged)
  return {
    measures: judged.changes,
    nothingFound: judged.changes.length === 0,
    evidence: { layer: 'plan', chart: 'loss', table: 'measures' },
    figures: withThePlan([
      ...levelFigures(after.target, after.optimised.loss),
      ...supplyFigures(lostBy(after) ?? {}),
    ]),
    context: judged.plan.length > 0 ? attackPlanContext(judged) : [],
    curve: { chart: 'loss', series: WITH_PLAN },
  }
}
