import type { Losses } from '../../../engine/hazard/risk/losses'
import type { Answer } from '../../../results/result'
import {
  capitalised,
  counted,
  formatNumber,
  listed,
  percent,
  roughly,
} from '../../../results/sentences/phrases'
import type { Events } from '../../shared/events/event-set'
import type { RiskModel } from '../../shared/risk/risk-model'
import {
  caveats,
  expectedInWords,
  failuresInWords,
  periodOf,
  roundedAmount,
} from '../../shared/risk/sentences'
import { pricesInWords } from '../../shared/supply/sentences'
import type { HazardPlanAnalysis } from './analysis'
import { isSureGain, mayPay, type HazardPlan } from './judging'
import type { PlanMeasure } from './measures'

const MOST_ADVISED = 3
const ORDERS = { site: 'Harden the site', rebuild: 'Rebuild or bury the line', new: 'Build a line' }

const twoDigits = (value: number): number => Number(value.toPrecision(2))

function actionsInWords(measures: PlanMeasure[]): string {
  const count = (kind: PlanMeasure['kind'], verb: string, noun: string): string[] => {
    const number = measures.filter((measure) => measure.kind === kind).length
    return number > 0 ? [`${verb} ${counted(number, noun)}`] : []
  }
  return listed([
    ...count('site', 'hardening', 'site'),
    ...count('rebuild', 'rebuilding', 'link'),
    ...count('new', 'adding', 'line'),
  ])
}

/** Why a plan gains little, if most of the loss is beyond its reach; else empty. */
function feederReason({ unserved, feederUnserved }: Losses): string {
  if (feederUnserved <= unserved / 2) return ''
  const share = feederUnserved > 0.99 * unserved ? 'over 99%' : percent(feederUnserved / unserved)
  return ` By these curves ${share} of the loss is in local feeders, which such measures do not reach.`
}

function headlineOf(model: RiskModel, plan: HazardPlan): string {
  const { setting, set } = model
  const { measures, before, saved, cost, benefit, payback } = plan
  const period = periodOf(model.set)
  const { unserved } = before.mean
  const because = feederReason(before.mean)
  if (measures.length === 0)
    return `No measure within these limits cuts the expected loss from ${set.title}, which is ${expectedInWords(setting, before.mean)}${period}.${because}`
  const actions = capitalised(actionsInWords(measures))
  if (!isSureGain(plan))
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

function paybackClause({ isSet }: Events, payback: number): string {
  if (Number.isNaN(payback)) return ''
  if (isSet) return `; it saves ${formatNumber(twoDigits(payback))} times its yearly cost`
  return `; it pays if such an event comes once in ${counted(twoDigits(payback), 'year')}`
}

function adviceOf({ set }: RiskModel, { measures }: HazardPlan): string[] {
  const advised = measures.filter(mayPay).slice(0, MOST_ADVISED)
  return advised.map(
    ({ kind, place, cost, payback }) =>
      `${ORDERS[kind]} ${place}, for ${roughly(cost)}${paybackClause(set, payback)}.`,
  )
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

function costNote({ plan, offered, choices }: HazardPlanAnalysis): string {
  const costs = offered.costsInWords(plan.measures)
  if (Number.isNaN(plan.benefit)) return costs
  const crews = `${choices.crews ? '' : 'an assumed '}${counted(plan.crews, 'crew')}`
  return `${costs} Benefits are counted at ${pricesInWords(choices)}, with ${crews}.`
}

function reachNote({ setting, set }: RiskModel, { feederUnserved }: Losses): string {
  const rule = 'What is hardened, rebuilt or new is taken never to fail.'
  if (feederUnserved <= 0) return rule
  return `${rule} No such measure reaches the ${roundedAmount(setting, feederUnserved)}${periodOf(set)} that feeders lose.`
}

export function hazardPlanSentences(
  analysis: HazardPlanAnalysis,
): Pick<Answer, 'headline' | 'notes' | 'advice'> {
  const { model, plan } = analysis
  const findings =
    plan.measures.length > 0
      ? [gainNote(model, plan), costNote(analysis)]
      : [`By these curves, ${failuresInWords(plan.before)}${periodOf(model.set)} on average.`]
  return {
    headline: headlineOf(model, plan),
    advice: adviceOf(model, plan),
    notes: [...findings, reachNote(model, plan.after.mean), ...caveats(model)],
  }
}
