// A plan against a hazard in sentences.
import type { Answer } from '../../../results/result'
import {
  capitalised,
  counted,
  formatNumber,
  listed,
  percent,
  roughly,
} from '../../../results/sentences/phrases'
import { caveats, expectedInWords, failuresInWords, roundedAmount } from '../../hazard/sentences'
import type { RiskModel } from '../../shared/risk/risk-model'
import { pricesInWords } from '../../shared/supply/sentences'
import type { HazardPlan, Worth } from './judging'
import type { PlanMeasure, PlanMeasures } from './measures'
import type { HazardPlanChoices } from './parameters'

const MOST_ADVISED = 3
const ORDERS = { site: 'Harden the site', rebuild: 'Rebuild or bury the line', new: 'Build a line' }

const periodOf = ({ set }: RiskModel): string => (set.isSet ? ' a year' : '')

/** Within two standard errors, a gain may be the luck of the samples. */
const isSure = ({ gain, error }: Worth): boolean => gain > 2 * error

/** Without MW there is no price, and any sure gain counts. */
export const mayPay = (worth: Worth): boolean => isSure(worth) && !(worth.payback < 1)

const twoDigits = (value: number): number => Number(value.toPrecision(2))

function actionsInWords(measures: PlanMeasure[]): string {
  const count = (kind: PlanMeasure['kind'], verb: string, noun: string): string[] => {
    const number = measures.filter((measure) => measure.kind === kind).length
    return number > 0 ? [`${verb} ${counted(number, noun)}`] : []
  }
  return listed([
    ...count('site', 'hardening', 'site'),
    ...count('rebuild', 'rebuilding', 'corridor'),
    ...count('new', 'adding', 'line'),
  ])
}

function headlineOf(model: RiskModel, plan: HazardPlan): string {
  const { setting, set } = model
  const { measures, before, saved, cost, benefit, payback } = plan
  const period = periodOf(model)
  const { unserved, feederUnserved } = before.mean
  const because =
    feederUnserved > unserved / 2
      ? ` By these curves ${feederUnserved > 0.99 * unserved ? 'over 99%' : percent(feederUnserved / unserved)} of the loss is in local feeders, which such measures do not reach.`
      : ''
  if (measures.length === 0)
    return `No measure within these limits cuts the expected loss from ${set.title}, which is ${expectedInWords(setting, before.mean)}${period}.${because}`
  const actions = capitalised(actionsInWords(measures))
  if (!isSure(plan))
    return `${actions} would cost ${roughly(cost)}, and shows no sure gain against ${set.title}.${because}`
  const keeps = `${actions} would keep ${expectedInWords(setting, saved)}${period} supplied in ${set.title}, ${percent(saved.unserved / unserved)} of the loss`
  if (Number.isNaN(benefit)) return `${keeps}, and costs ${roughly(cost)}.`
  const money = `${keeps}. It costs ${roughly(cost)} and saves ${roughly(Math.max(0, benefit))}${period}`
  if (payback < 1)
    return `${money}, so it does not pay${set.isSet ? '' : ', even if such an event came every year'}.${because}`
  return set.isSet
    ? `${money}, which is ${formatNumber(twoDigits(payback))} times its yearly cost.`
    : `${money}, so it pays if such an event comes once in ${counted(twoDigits(payback), 'year')} or more often.`
}

function adviceOf({ set }: RiskModel, { measures }: HazardPlan): string[] {
  const advised = measures.filter(mayPay).slice(0, MOST_ADVISED)
  return advised.map(({ kind, place, cost, payback }) => {
    const worth = Number.isNaN(payback)
      ? ''
      : set.isSet
        ? `; it saves ${formatNumber(twoDigits(payback))} times its yearly cost`
        : `; it pays if such an event comes once in ${counted(twoDigits(payback), 'year')}`
    return `${ORDERS[kind]} ${place}, for ${roughly(cost)}${worth}.`
  })
}

function gainNote({ setting, set }: RiskModel, plan: HazardPlan): string {
  const { before, after, runs, gain, error, benefitError } = plan
  const money =
    benefitError > 0
      ? ` The saving in money comes from fewer samples, and has a standard error of ${roughly(benefitError)}.`
      : ''
  if (before.isExact && after.isExact) return `The gain is exact for these curves.${money}`
  const samples = `${counted(runs, 'sample')}${set.isSet ? ' of each event' : ''} that the search never saw`
  if (Number.isNaN(error)) return `The gain is measured on ${samples}, so its error is not known.`
  return `On ${samples}, the gain is ${roundedAmount(setting, gain)}, with a standard error of ${roundedAmount(setting, error)}.${money}`
}

export function hazardPlanSentences(
  model: RiskModel,
  plan: HazardPlan,
  pricing: PlanMeasures,
  choices: HazardPlanChoices,
): Pick<Answer, 'headline' | 'notes' | 'advice'> {
  const { measures, before, after, crews } = plan
  const period = periodOf(model)
  const benefits = ` Benefits are counted at ${pricesInWords(choices)}, with ${choices.crews ? '' : 'an assumed '}${counted(crews, 'crew')}.`
  return {
    headline: headlineOf(model, plan),
    advice: adviceOf(model, plan),
    notes: [
      ...(measures.length === 0
        ? [`By these curves, ${failuresInWords(before)}${period} on average.`]
        : [
            gainNote(model, plan),
            pricing.costsInWords(measures) + (Number.isNaN(plan.benefit) ? '' : benefits),
          ]),
      `What is hardened, rebuilt or new is taken never to fail.${after.mean.feederUnserved > 0 ? ` No such measure reaches the ${roundedAmount(model.setting, after.mean.feederUnserved)}${period} that feeders lose.` : ''}`,
      ...caveats(model),
    ],
  }
}
