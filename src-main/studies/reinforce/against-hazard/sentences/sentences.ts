import { total } from '../../../../engine/arrays'
import type { Losses } from '../../../../engine/hazard/risk/losses'
import { costWithBasis } from '../../../../results/advice'
import type { Answer } from '../../../../results/result'
import { feederShareInWords } from '../../../../results/sentences/changes'
import {
  capitalised,
  counted,
  formatNumber,
  listed,
  percent,
  roughly,
  toTwoDigits,
} from '../../../../results/sentences/phrases'
import { costAmount, moneyInWords } from '../../../shared/currency'
import { loadNote, outagePricesInWords } from '../../../shared/risk/money'
import type { RiskModel } from '../../../shared/risk/risk-model'
import {
  caveats,
  expectedInWords,
  failuresInWords,
  periodOf,
  roundedAmount,
} from '../../../shared/risk/sentences'
import { HAZUS_HOURS_DOUBT, waitsForHazus } from '../../../shared/risk/substations'
import type { Setting } from '../../../shared/supply/setting'
import { leadingUnit } from '../../../shared/supply/units'
import type { HazardPlanAnalysis } from '../analysis'
import { feederEffectInWords } from '../feeder-work'
import { isSureGain, lossSaved, savedRange, type HazardPlan } from '../judging'
import { costsInWords, pricesGiven, type PlanMeasure } from '../measures'
import { hazardPlanAdvice } from './advice'
import { curveRangeCaution, curveRangeNotes } from './by-curves'

/** "burying 50% of the feeders in 3 regions"; empty if the plan treats none. */
function feederActions({ isPlacesAlone }: Setting, measures: PlanMeasure[]): string[] {
  const changes = measures.flatMap(({ feeders }) => feeders?.change ?? [])
  if (changes.length === 0) return []
  const [{ work, share }] = changes
  const regions = changes.filter(({ region }) => region !== undefined).length
  const nodes = changes.length - regions
  const where = [
    ...(regions > 0 ? [`in ${counted(regions, 'region')}`] : []),
    ...(nodes > 0
      ? [isPlacesAlone ? `in ${counted(nodes, 'place')}` : `behind ${counted(nodes, 'node')}`]
      : []),
  ]
  const isEven = changes.every((change) => change.share === share)
  const amount = `${isEven ? '' : 'up to '}${feederShareInWords(share)}`
  return [`${work === 'bury' ? 'burying' : 'strengthening'} ${amount} ${listed(where)}`]
}

function actionsInWords(setting: Setting, measures: PlanMeasure[]): string {
  const count = (kind: PlanMeasure['kind'], verb: string, noun: string): string[] => {
    const number = measures.filter((measure) => measure.kind === kind).length
    return number > 0 ? [`${verb} ${counted(number, noun)}`] : []
  }
  return listed([
    ...feederActions(setting, measures),
    ...count('site', 'hardening', 'site'),
    ...count('rebuild', 'rebuilding', 'link'),
    ...count('new', 'adding', 'line'),
  ])
}

/** Why a plan gains little, if most of the loss is beyond its reach. */
function feederReason({ unserved, feederUnserved }: Losses): string[] {
  if (feederUnserved <= unserved / 2) return []
  const share = feederUnserved > 0.99 * unserved ? 'over 99%' : percent(feederUnserved / unserved)
  return [`By these curves ${share} of the loss is in local feeders, which such measures do not reach.`]
}

function planCost({ plan: { measures, cost }, choices }: HazardPlanAnalysis): string {
  const isPriced = measures.every(({ kind }) => pricesGiven(choices)[kind] !== undefined)
  return costWithBasis(costAmount(choices, cost, isPriced))
}

function headlineOf(analysis: HazardPlanAnalysis): string {
  const {
    model: { setting, set },
    plan,
  } = analysis
  const { measures, before } = plan
  const period = periodOf(set)
  if (measures.length === 0)
    return `No measure within these limits cuts the expected loss from ${set.title}, which is ${expectedInWords(setting, before.mean)}${period}.`
  const actions = capitalised(actionsInWords(setting, measures))
  if (!isSureGain(plan))
    return `${actions} would cost ${planCost(analysis)}, and shows no sure gain against ${set.title}.`
  const saved = lossSaved(plan)
  return `${actions} would keep ${expectedInWords(setting, saved)}${period} supplied in ${set.title}, ${percent(saved.unserved / before.mean.unserved)} of the loss.`
}

function moneySentence(analysis: HazardPlanAnalysis): string {
  const {
    model: { set },
    plan: { benefit, payback },
    choices,
  } = analysis
  const costs = `The plan costs ${planCost(analysis)}`
  if (Number.isNaN(benefit)) return `${costs}.`
  const money = `${costs} and saves ${moneyInWords(choices, Math.max(0, benefit))}${periodOf(set)}`
  if (payback < 1)
    return `${money}, so it does not pay${set.isSet ? '' : ', even if such an event came every year'}.`
  return set.isSet
    ? `${money}, which is ${formatNumber(toTwoDigits(payback))} times its yearly cost.`
    : `${money}, so it pays if such an event comes once in ${counted(toTwoDigits(payback), 'year')} or more often.`
}

/** Whether the plan pays, and if not, why. */
export function hazardPlanContext(analysis: HazardPlanAnalysis): string[] {
  const { plan, most } = analysis
  const gains = plan.measures.length > 0 && isSureGain(plan)
  const fallsShort = !gains || plan.payback < 1
  return [
    ...(gains ? [moneySentence(analysis)] : []),
    ...(gains && waitsForHazus(analysis.model) ? [`${HAZUS_HOURS_DOUBT} So the saving is too high.`] : []),
    ...(fallsShort && most.feeders === 0 ? feederReason(plan.before.mean) : []),
  ]
}

/** A plan that pays as a whole may still hold measures that do not. */
function idleNotes({ plan: { measures, payback }, choices }: HazardPlanAnalysis): string[] {
  const idle = measures.filter((measure) => measure.payback < 1)
  if (!(payback >= 1) || idle.length === 0) return []
  const cost = moneyInWords(choices, total(idle.map((measure) => measure.cost)))
  const them = idle.length === 1 ? ['does not repay its', 'it'] : ['do not repay their', 'them']
  return [
    `Of its ${measures.length} measures, ${idle.length} ${them[0]} cost of ${cost}, and the plan is better without ${them[1]}.`,
  ]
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

/** What the plan keeps supplied at the two ends of the range of the feeders' curve. */
function rangeNotes(model: RiskModel, plan: HazardPlan): string[] {
  const range = savedRange(model, plan)
  if (!range || !plan.measures.some(({ feeders }) => feeders)) return []
  const { setting, set } = model
  const quantity = setting.network.customers ? 'customersOut' : 'unserved'
  const [low, high] = [range.low, range.high].map((end) => roughly(end[quantity]))
  return [
    `Over the range of the feeders’ curve, the plan keeps from ${low} to ${high} ${leadingUnit(setting)}${periodOf(set)} supplied.`,
  ]
}

function costNote({ model: { setting }, plan, choices }: HazardPlanAnalysis): string {
  const costs = costsInWords(setting, choices, plan.measures)
  if (Number.isNaN(plan.benefit)) return costs
  const prices = outagePricesInWords(
    setting,
    choices,
    plan.before.mean.feederUnserved > 0,
    !setting.isPlacesAlone,
  )
  const crews = `${choices.crews ? '' : 'an assumed '}${counted(plan.crews, 'crew')}`
  return `${costs} Benefits are counted at ${prices}.${setting.isPlacesAlone ? '' : ` The network has ${crews}.`}`
}

function reachNotes({ model: { setting, set }, most, plan, choices }: HazardPlanAnalysis): string[] {
  const { feederUnserved } = plan.after.mean
  const rule = 'What is hardened, rebuilt or new is taken never to fail.'
  if (most.feeders > 0)
    return [
      feederEffectInWords(choices),
      ...(set.isSet
        ? ['The plan favours the places that these events struck, and later ones will strike others.']
        : []),
      ...(plan.measures.some(({ feeders }) => !feeders) ? [rule] : []),
    ]
  if (feederUnserved <= 0) return [rule]
  return [
    `${rule} No such measure reaches the ${roundedAmount(setting, feederUnserved)}${periodOf(set)} that feeders lose.`,
  ]
}

export function hazardPlanSentences(
  analysis: HazardPlanAnalysis,
): Pick<Answer, 'headline' | 'notes' | 'recommended'> {
  const { model, plan, curveRange } = analysis
  const findings =
    plan.measures.length > 0
      ? [
          ...idleNotes(analysis),
          ...rangeNotes(model, plan),
          ...curveRangeNotes(model, curveRange),
          ...curveRangeCaution(model, curveRange),
          gainNote(model, plan),
          [costNote(analysis), loadNote(model.setting)].filter(Boolean).join(' '),
        ]
      : [`By these curves, ${failuresInWords(plan.before)}${periodOf(model.set)} on average.`]
  const context = hazardPlanContext(analysis).join(' ')
  return {
    headline: headlineOf(analysis),
    recommended: hazardPlanAdvice(analysis),
    notes: [...(context ? [context] : []), ...findings, ...reachNotes(analysis), ...caveats(model)],
  }
}
