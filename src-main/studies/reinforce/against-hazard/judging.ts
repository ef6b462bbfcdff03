// What a plan against a hazard gains and saves, on samples that its search never saw.
import { indices, total } from '../../../engine/arrays'
import type { Loss } from '../../../engine/supply/network'
import {
  assessRisk,
  standardError,
  type EventRisk,
  type Risk,
  type RiskRequest,
} from '../../shared/risk/risk'
import { usualRuns, type RiskModel } from '../../shared/risk/risk-model'
import { costOf } from '../../shared/supply/money'
import type { PlanMeasure, PlanMeasures } from './measures'
import { withLines } from './new-line-options'
import type { HazardPlanChoices } from './parameters'

const ASSUMED_CREWS = 20
/** Later measures are judged only together, with the whole plan. */
const MOST_JUDGED_APART = 20
/** Beyond every sample that a search can use. */
const FIRST_FRESH_SAMPLE = 2 ** 24

/** What some measures add to those before them; NaN where that was not worked out. */
export interface Worth {
  cost: number
  /** In the unit of the network's load, with its standard error. */
  gain: number
  error: number
  /** In money, with its standard error. For an event set, it is yearly. */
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
    const built = withLines(
      model,
      taken.flatMap(({ option }) => option ?? []),
      false,
    )
    const spared = taken.filter(({ option }) => !option).map(({ draw }) => draw)
    risks.push(
      ...(await assessRisk(
        built,
        [{ ...request, spared, firstSample: FIRST_FRESH_SAMPLE }],
        'Judging the plan on fresh samples',
      )),
    )
  }
  return risks
}

/** Both have the same luck in each sample, so the error of their difference is far below that of either. */
function errorOfDifference(
  { set }: RiskModel,
  [before, after]: Risk[],
  valuesOf: (risk: EventRisk) => Float64Array,
): number {
  return Math.hypot(
    ...before.events.map((risk, event) => {
      const [earlier, later] = [risk, after.events[event]].map(valuesOf)
      const differences = earlier.map((value, sample) => value - later[sample])
      return differences.length > 1 ? set.events[event].rate * standardError(differences) : 0
    }),
  )
}

/** A new line can close a loop, which leaves one side exact and the other sampled. */
function errorOfGain(model: RiskModel, [before, after]: Risk[]): number {
  return before.isExact || after.isExact || Number.isNaN(before.error.unserved)
    ? Math.hypot(before.error.unserved, after.error.unserved)
    : errorOfDifference(model, [before, after], ({ values }) => values.unserved)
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
  const harmBySample = ({ values: { energy, crewHours } }: EventRisk): Float64Array =>
    energy.map((mwh, sample) => costOf(choices, mwh, crewHours[sample]))

  function worthBetween(from: number, to: number): Worth {
    const cost = total(chosen.slice(from, to).map(({ cost }) => cost))
    const [start, end] = [sizes.indexOf(from), sizes.indexOf(to)]
    if (start < 0 || end < 0)
      return { cost, gain: NaN, error: NaN, benefit: NaN, benefitError: NaN, ratio: NaN, payback: NaN }
    const pair = repaired && [repaired[start], repaired[end]]
    const [harm = NaN, harmLeft = NaN] =
      pair?.map(({ mean }) => costOf(choices, mean.energy, mean.crewHours)) ?? []
    return {
      cost,
      gain: risks[start].mean.unserved - risks[end].mean.unserved,
      error: errorOfGain(model, [risks[start], risks[end]]),
      benefit: harm - harmLeft,
      benefitError: pair ? errorOfDifference(model, pair, harmBySample) : NaN,
      ratio: (harm - harmLeft) / (cost * (model.set.isSet ? yearlyShare : 1)),
      payback: (harm - harmLeft) / (cost * yearlyShare),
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
