import { FEEDER_MEASURES, type FeederMeasure } from '../../../engine/planning/feeder/measures'
import { costWithBasis } from '../../../results/advice'
import type { Answer } from '../../../results/result'
import {
  counted,
  formatNumber,
  listed,
  percent,
  roughly,
  toTwoDigits,
} from '../../../results/sentences/phrases'
import { costAmount, priceInWords } from '../../shared/currency'
import { customerNoun, minutesInWords } from '../../shared/feeders/names'
import { isAssumed } from '../../shared/feeders/rates'
import { yearNotes } from '../../shared/feeders/sentences'
import { ASSUMED_PRICES } from '../../shared/supply/money'
import { faultPlanAdvice } from './advice'
import { USUAL_TIE_KM, type FaultPlanAnalysis } from './analysis'
import { isPriceGiven, measureCostsInWords } from './measures'

const PLURALS = { recloser: 'reclosers', switch: 'switches', tie: 'ties' }

/** "from 153 to 135 minutes", with the decimals that show two digits of the difference, if that is small. */
function minutesBetween(firstHours: number, secondHours: number): string {
  const difference = 60 * Math.abs(firstHours - secondHours)
  const decimals = difference >= 5 ? 0 : Math.min(4, 1 - Math.floor(Math.log10(difference)))
  return `from ${formatNumber(60 * firstHours, decimals)} to ${formatNumber(60 * secondHours, decimals)} minutes`
}

function measuresInWords(measures: FeederMeasure[]): string {
  const counts = FEEDER_MEASURES.map(
    (kind) => [kind, measures.filter((measure) => measure.kind === kind).length] as const,
  )
  return listed(counts.flatMap(([kind, count]) => (count > 0 ? [counted(count, kind, PLURALS[kind])] : [])))
}

function nothingInWords({ choices, plan }: FaultPlanAnalysis): string {
  const saidi = `SAIDI stays at ${minutesInWords(plan.before.saidiHours)} a year`
  if (choices.goal === 'benefit')
    return `No measure within these limits saves more than it costs, so ${saidi}.`
  const reach = choices.ties ? `, with ties of up to ${formatNumber(choices.maxKm ?? USUAL_TIE_KM)} km` : ''
  return `No measure within these limits shortens any interruption${reach}, so ${saidi}.`
}

function headlineOf(analysis: FaultPlanAnalysis): string {
  const { setting, rates, plan } = analysis
  const { measures, before, after, saidiHours } = plan
  if (measures.length === 0) return nothingInWords(analysis)
  const adding = isAssumed(rates) ? 'At the assumed rates, adding' : 'Adding'
  return `${adding} ${measuresInWords(measures)} would cut the average ${customerNoun(setting)}’s time without power ${minutesBetween(before.saidiHours, after.saidiHours)} a year, by ${percent(saidiHours / before.saidiHours)}.`
}

/** What the plan costs, and whether that pays. */
export function faultPlanContext({ choices, plan: { measures, cost, ratio } }: FaultPlanAnalysis): string[] {
  if (measures.length === 0) return []
  const isPriced = measures.every((measure) => isPriceGiven(choices, measure))
  const costs = `The plan costs ${costWithBasis(costAmount(choices, cost, isPriced))}`
  if (Number.isNaN(ratio)) return [`${costs}.`]
  const pays =
    ratio >= 1
      ? `${formatNumber(toTwoDigits(ratio))} times its yearly cost`
      : `only ${percent(toTwoDigits(ratio))} of its yearly cost`
  return [`${costs}, and the energy that it saves is worth ${pays}.`]
}

function planNotes({ choices, plan, isBest, trials }: FaultPlanAnalysis): string[] {
  const { measures, before, after, energyMwh, range } = plan
  if (measures.length === 0) return []
  const energy = Number.isNaN(energyMwh)
    ? []
    : [
        `It saves ${roughly(energyMwh)} MWh a year, at ${priceInWords(choices, choices.lostLoadValue, ASSUMED_PRICES.lostLoadValue)} for each.`,
      ]
  const [saifiBefore, saifiAfter] = [before, after].map((year) => formatNumber(year.saifi, 3))
  const saifi =
    saifiBefore === saifiAfter
      ? `SAIFI stays at ${saifiAfter}.`
      : `SAIFI goes from ${saifiBefore} to ${saifiAfter}.`
  const asked = (choices.reclosers ?? 0) + (choices.switches ?? 0) + (choices.ties ?? 0)
  const limit = choices.goal === 'benefit' ? 'would pay' : 'would save anything'
  return [
    `${saifi} Each measure’s gain is what it adds to those before it.`,
    ...(measures.length < asked ? [`No further measure within the limits ${limit}.`] : []),
    isBest
      ? 'This is the best of all plans.'
      : `This plan is the best of ${counted(trials, 'trial')}, with measures exchanged singly and in pairs. It is good, but not surely the best.`,
    `If each asset’s rate is typically wrong by a factor of two, up or down, the plan still saves ${minutesBetween(range.low, range.high)} in nine cases of ten. An error common to all rates scales the saving with it.`,
    ...energy,
    measureCostsInWords(choices, measures),
    ...(measures.some(({ kind }) => kind !== 'tie')
      ? ['New devices are taken never to fail themselves, and to be graded with the others.']
      : []),
    ...(measures.some(({ kind }) => kind === 'tie')
      ? ['New ties are straight, and rated like the lines that they join.']
      : []),
  ]
}

export function faultPlanSentences(analysis: FaultPlanAnalysis): Omit<Answer, 'summary'> {
  const { setting, choices, rates, plan } = analysis
  return {
    headline: headlineOf(analysis),
    recommended: faultPlanAdvice(analysis),
    notes: [
      ...faultPlanContext(analysis),
      ...planNotes(analysis),
      ...yearNotes(setting, choices, rates, plan.after),
    ],
  }
}
