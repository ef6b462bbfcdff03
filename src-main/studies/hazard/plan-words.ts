// A plan against a hazard in sentences.
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed, percent } from '../../results/wording'
import { capitalised, roughly } from '../supply/loss-report'
import { pricesInWords } from '../supply/money'
import type { HazardPlan } from './plan-judging'
import type { PlanMeasure, PlanMeasures } from './plan-measures'
import type { HazardPlanChoices } from './plan-parameters'
import type { RiskModel } from './risk-model'
import { caveats, expectedInWords, roundedAmount } from './risk-words'

const periodOf = ({ set }: RiskModel): string => (set.isSet ? ' a year' : '')

/** Within two standard errors, a gain may be the luck of the samples. */
export const isDoubtful = ({ gain, error }: HazardPlan): boolean => !(gain > 2 * error)

function headlineOf(model: RiskModel, plan: HazardPlan): string {
  const { setting, set } = model
  const { measures, before, saved } = plan
  const period = periodOf(model)
  if (measures.length === 0)
    return `No measure within these limits cuts the expected loss from ${set.title}, which is ${expectedInWords(setting, before.mean)}${period}.`
  const count = (kind: PlanMeasure['kind'], verb: string, noun: string): string[] => {
    const number = measures.filter((measure) => measure.kind === kind).length
    return number > 0 ? [`${verb} ${counted(number, noun)}`] : []
  }
  const actions = capitalised(
    listed([
      ...count('site', 'hardening', 'site'),
      ...count('rebuild', 'rebuilding', 'corridor'),
      ...count('new', 'adding', 'line'),
    ]),
  )
  if (isDoubtful(plan)) return `${actions} shows no sure gain against ${set.title}.`
  const { unserved, feederUnserved } = before.mean
  const rest =
    feederUnserved > unserved / 2 ? '; most of it is in local feeders, which these measures do not reach' : ''
  return `${actions} cuts the expected loss from ${set.title} by ${expectedInWords(setting, saved)}${period}, or ${percent(saved.unserved / unserved)}${rest}.`
}

/** Whether the plan pays, for a lay reader; undefined where the grid has no MW to price. */
export function paybackOf(
  { set }: RiskModel,
  { cost, benefit, benefitError, ratio }: HazardPlan,
  { yearlyShare }: PlanMeasures,
): string | undefined {
  if (Number.isNaN(benefit)) return undefined
  const costs = `The plan costs ${roughly(cost)}`
  if (benefit <= 0) return `${costs}, and the samples show no saving.`
  const saves = `${costs} and saves ${roughly(benefit)}${benefitError > 0 ? ` (± ${roughly(benefitError)})` : ''}`
  if (set.isSet)
    return `${saves} a year, which is ${formatNumber(Number(ratio.toPrecision(2)))} times its yearly cost${ratio < 1 ? ', so it does not pay' : ''}.`
  const years = Number((ratio / yearlyShare).toPrecision(2))
  return years >= 1
    ? `${saves} in this event, so it pays if such an event comes at least once in ${counted(years, 'year')}.`
    : `${saves} in this event, so it would not pay even if such an event came every year.`
}

function gainNote({ setting, set }: RiskModel, plan: HazardPlan): string {
  const { before, after, runs, gain, error } = plan
  if (before.isExact && after.isExact) return 'The gain is exact for these curves.'
  const samples = `${counted(runs, 'sample')}${set.isSet ? ' of each event' : ''} that the search never saw`
  if (Number.isNaN(error)) return `The gain is measured on ${samples}, so its error is not known.`
  return `On ${samples}, the gain is ${roundedAmount(setting, gain)}, with a standard error of ${roundedAmount(setting, error)}.`
}

export function planSentences(
  model: RiskModel,
  plan: HazardPlan,
  pricing: PlanMeasures,
  choices: HazardPlanChoices,
): Pick<Answer, 'headline' | 'notes' | 'advice'> {
  const { measures, before, after, crews } = plan
  const period = periodOf(model)
  const payback = paybackOf(model, plan, pricing)
  const benefits = ` Benefits are counted at ${pricesInWords(choices)}, with ${choices.crews ? '' : 'an assumed '}${counted(crews, 'crew')}.`
  const helpful = measures.filter(({ gain }) => gain > 0).slice(0, 3)
  return {
    headline: headlineOf(model, plan),
    advice:
      helpful.length > 0 && !isDoubtful(plan)
        ? [`Against ${model.set.title}, first ${listed(helpful.map(({ words }) => words))}.`]
        : [],
    notes: [
      ...(measures.length === 0
        ? [
            `Of the assets that a plan can protect, ${roughly(before.failedNodes)} nodes and ${roughly(before.failedLines)} lines fail${period} on average by these curves.`,
          ]
        : [
            payback ?? `The plan costs ${roughly(plan.cost)}.`,
            gainNote(model, plan),
            pricing.costsInWords(measures) + (payback ? benefits : ''),
          ]),
      `What is hardened, rebuilt or new is taken never to fail.${after.mean.feederUnserved > 0 ? ` No such measure reaches the ${roundedAmount(model.setting, after.mean.feederUnserved)}${period} that feeders lose.` : ''}`,
      ...caveats(model),
    ],
  }
}
