// What a plan against a hazard gains and saves, on samples that its search never saw.
import { indices, total } from '../../../engine/arrays'
import type { EventRisk, Risk, RiskRequest } from '../../../engine/hazard/risk/risk'
import { errorOfDifference, errorOfGain } from '../../../engine/planning/hazard/gain-error'
import type { Loss } from '../../../engine/supply/network'
import { risksOf, usualRuns, type RiskModel } from '../../shared/risk/risk-model'
import { costOf } from '../../shared/supply/money'
import type { PlanMeasure, PlanMeasures } from './measures'
import { withLines } from './new-lines'
import type { HazardPlanChoices } from './parameters'

const ASSUMED_CREWS = 20
/** Only this many measures are judged one by one. The rest count in the whole plan alone. */
const MOST_JUDGED_APART = 20
/** The judging's samples start here, beyond any that a search can use. */
const FIRST_FRESH_SAMPLE = 2 ** 24

/** What some measures add to those before them; NaN where that was not worked out. */
export interface Worth {
  cost: number
  /** The loss that is avoided, in the unit of the network's load, with its standard error. */
  gain: number
  error: number
  /** The same in money, with its standard error. For an event set, it is yearly. */
  benefit: number
  benefitError: number
  /** The benefit over the cost, which for an event set is the yearly one. */
  ratio: number
  /** The benefit over the yearly cost. For one event, that is the most years between such events at which it pays. */
  payback: number
}

export type JudgedMeasure = PlanMeasure & Worth

export interface HazardPlan extends Worth {
  measures: JudgedMeasure[]
  before: Risk
  after: Risk
  saved: Loss
  /** The expected loss after each of these counts of measures. */
  course: { sizes: number[]; losses: number[] }
  runs: number
  crews: number
}

/** The risk after each of these counts of the plan's measures. */
async function risksAlong(
  model: RiskModel,
  plan: PlanMeasure[],
  sizes: number[],
  request: RiskRequest,
): Promise<Risk[]> {
  const risks: Risk[] = []
  for (const size of sizes) {
    const taken = plan.slice(0, size)
    const newLines = taken.flatMap(({ option }) => option ?? [])
    const spared = taken.filter(({ option }) => !option).map(({ group }) => group)
    const fresh = { ...request, spared, firstSample: FIRST_FRESH_SAMPLE }
    const [risk] = await risksOf(
      withLines(model, newLines, 'built'),
      [fresh],
      'Judging the plan on fresh samples',
    )
    risks.push(risk)
  }
  return risks
}

export async function judgePlan(
  model: RiskModel,
  chosen: PlanMeasure[],
  { yearlyShare }: PlanMeasures,
  choices: HazardPlanChoices,
  runs: number,
): Promise<HazardPlan> {
  const sizes = Array.from(indices(chosen.length + 1)).filter(
    (size) => size <= MOST_JUDGED_APART || size === chosen.length,
  )
  const risks = await risksAlong(model, chosen, sizes, { runs })
  const crews = choices.crews ?? ASSUMED_CREWS
  const repairRuns = Math.min(runs, Math.ceil(usualRuns(model, crews) / 2))
  const isPriced = model.setting.unit === 'MW' && chosen.length > 0
  const repaired = isPriced ? await risksAlong(model, chosen, sizes, { runs: repairRuns, crews }) : undefined
  const outageCosts = ({ values: { energy, crewHours } }: EventRisk): Float64Array =>
    energy.map((mwh, sample) => costOf(choices, mwh, crewHours[sample]))

  function worthBetween(from: number, to: number): Worth {
    const cost = total(chosen.slice(from, to).map(({ cost }) => cost))
    const [start, end] = [sizes.indexOf(from), sizes.indexOf(to)]
    if (start < 0 || end < 0)
      return { cost, gain: NaN, error: NaN, benefit: NaN, benefitError: NaN, ratio: NaN, payback: NaN }
    const pair = repaired && [repaired[start], repaired[end]]
    const [costBefore = NaN, costAfter = NaN] =
      pair?.map(({ mean }) => costOf(choices, mean.energy, mean.crewHours)) ?? []
    return {
      cost,
      gain: risks[start].mean.unserved - risks[end].mean.unserved,
      error: errorOfGain(model.set, risks[start], risks[end]),
      benefit: costBefore - costAfter,
      benefitError: pair ? errorOfDifference(model.set, pair[0], pair[1], outageCosts) : NaN,
      ratio: (costBefore - costAfter) / (cost * (model.set.isSet ? yearlyShare : 1)),
      payback: (costBefore - costAfter) / (cost * yearlyShare),
    }
  }

  const [before] = risks
  const after = risks[risks.length - 1]
  return {
    ...worthBetween(0, chosen.length),
    measures: chosen.map((measure, at) => ({ ...measure, ...worthBetween(at, at + 1) })),
    before,
    after,
    saved: {
      unserved: before.mean.unserved - after.mean.unserved,
      customersOut: before.mean.customersOut - after.mean.customersOut,
    },
    course: { sizes, losses: risks.map(({ mean }) => mean.unserved) },
    runs,
    crews,
  }
}

/** A gain within two standard errors may be sampling noise. */
export const isSureGain = ({ gain, error }: Worth): boolean => gain > 2 * error

/** Without MW there is no price, and any sure gain counts. */
export const mayPay = (worth: Worth): boolean => isSureGain(worth) && !(worth.payback < 1)
