// A risk in sentences and as JSON.
import { extent } from '../../engine/arrays'
import type { Loss } from '../../engine/supply/network'
import type { Json } from '../../results/json'
import { capitalised, counted, listed, roughly } from '../../results/sentences/phrases'
import { curvesNote, curvesTitle } from '../shared/events/curves'
import { percentile, type Measures, type Risk } from '../shared/risk/risk'
import type { RiskModel } from '../shared/risk/risk-model'
import { costOf } from '../shared/supply/money'
import {
  amountInWords,
  costInWords,
  hoursInWords,
  lossInWords,
  shareInWords,
} from '../shared/supply/sentences'
import { lossJson } from '../shared/supply/summary'
import { energyUnit, type Units } from '../shared/supply/units'
import type { RiskAssessment } from './assessment'
import type { HazardChoices } from './parameters'

export const rounded = (value: number): number => Number(value.toPrecision(3))

/** An expectation is never shown to more than three digits. */
export const expectedInWords = (units: Units, { unserved, customersOut }: Loss): string =>
  lossInWords(units, { unserved: rounded(unserved), customersOut: rounded(customersOut) })

export const roundedAmount = (units: Units, amount: number): string => amountInWords(units, rounded(amount))

const between = (units: Units, [low, high]: number[]): string =>
  `from ${roughly(low)} to ${roundedAmount(units, high).replace('an estimated ', '')}`

export function measuresJson(
  { setting }: RiskModel,
  measures: Measures,
  choices: HazardChoices,
): Record<string, Json> {
  const inMw = setting.unit === 'MW'
  return {
    ...lossJson(setting, measures),
    feeder: lossJson(setting, { unserved: measures.feederUnserved, customersOut: measures.feederCustomers }),
    ...(choices.crews && {
      energyNotServedMwh: inMw ? measures.energy : null,
      customerHours: setting.network.customers ? measures.customerHours : null,
      hours: measures.hours,
      crewHours: measures.crewHours,
    }),
  }
}

export function riskJson(
  model: RiskModel,
  { mean, error, failedNodes, failedLines }: Risk,
  choices: HazardChoices,
): Record<string, Json> {
  const { setting } = model
  const network = {
    unserved: inNetwork(mean),
    customersOut: Math.max(0, mean.customersOut - mean.feederCustomers),
  }
  return {
    expected: {
      ...measuresJson(model, mean, choices),
      network: lossJson(setting, network),
      failedNodes,
      failedLines,
      ...(choices.crews && setting.unit === 'MW' && { cost: costOf(choices, mean.energy, mean.crewHours) }),
    },
    standardError: measuresJson(model, error, choices),
  }
}

const inNetwork = ({ unserved, feederUnserved }: Measures): number => Math.max(0, unserved - feederUnserved)

export function riskHeadline({
  model: { setting, set },
  risk: { mean },
  risks,
  regions,
}: RiskAssessment): string {
  const loss = expectedInWords(setting, mean)
  const subject = set.title.includes('.') && !set.title.includes(' ') ? set.title : capitalised(set.title)
  const where = regions?.hardest.length ? `, hitting ${listed(regions.hardest)} hardest` : ''
  if (mean.unserved === 0)
    return `${set.isSet ? capitalised(set.title) : subject} would cut nobody off${risks.length > 1 ? ' by the curves in use' : ''}.`
  if (set.isSet) return `In an average year, ${set.title} would cut off ${loss}${where}.`
  const hours = mean.energy / mean.unserved
  const lasting = hours > 0 ? ` for ${hoursInWords(Math.round(hours) || hours)} on average` : ''
  return `${subject} would cut off ${loss} (${shareInWords(setting, mean.unserved)})${lasting}${where}.`
}

/** What stands beside the headline: where the loss arises, and how far the published curves disagree. */
function contextNote({
  model: { setting, set, curves, exposures },
  risk: { mean },
  risks,
}: RiskAssessment): string {
  const hasFeeders = exposures.some(([{ feeders }]) => feeders.items.length > 0)
  const published = risks.slice(curves[0].source ? 0 : 1).map(({ mean }) => mean.unserved)
  const sentences = [
    hasFeeders &&
      `Of that, ${roundedAmount(setting, inNetwork(mean))} is lost in the network and ${roundedAmount(setting, mean.feederUnserved)} in the local feeders behind it.`,
    !hasFeeders &&
      set.unit === 'm/s' &&
      'That leaves out the local feeders, where storms do most of their harm.',
    risks.length > 1 &&
      `The published curves of how easily equipment fails give ${between(setting, extent(published))}.`,
  ]
  return sentences.filter(Boolean).join(' ')
}

/** For a lay reader, where the study's own caveat says too little. */
export function confidenceOf({ model: { curves }, risk }: RiskAssessment): string | undefined {
  if (!curves[0].assumed || risk.mean.feederUnserved === 0) return undefined
  return 'This is a scenario, not a forecast. Damage to local poles and wires, and repair times, are assumed. Trees and floods are left out, so a real outage can be several times larger.'
}

function certaintyNote(
  { setting, set, radial }: RiskModel,
  { isExact, mean, error, events }: Risk,
  runs: number,
): string {
  const values = events[0]?.values.unserved
  const spread =
    !set.isSet && values.length > 1
      ? ` Nine samples in ten lose ${between(setting, [percentile(values, 0.05), percentile(values, 0.95)])}${mean.feederUnserved > 0 ? '; that spread is the network’s alone, since feeders lose their expected share in every sample' : ''}.`
      : ''
  if (isExact)
    return radial
      ? `The grid is radial, so the expected loss is exact for these curves.${spread}`
      : 'Every asset fails or stands for certain by these curves, so no samples are needed.'
  if (runs === 1) return 'This is one sample, whose error is not known.'
  return `The loss is the mean of ${counted(runs, 'sample')}${set.isSet ? ' of each event' : ''}, with a standard error of ${roundedAmount(setting, error.unserved)}.${spread}`
}

/** What the figures rest on, and what they leave out. */
export function caveats({ set, curves, setting }: RiskModel): string[] {
  const wind =
    set.events[0]?.footprint.kind === 'storm'
      ? ' The wind model knows no terrain, roughness or gusts, and trees, surge and floods are left out.'
      : ''
  return [curvesNote(curves[0]), `This is a scenario, not a forecast.${wind}`, ...set.notes, ...setting.notes]
}

/** "6.56 lines fail". */
export function failuresInWords({ failedNodes, failedLines }: Risk): string {
  const counts = Object.entries({ node: failedNodes, line: failedLines }).filter(([, count]) => count > 0)
  if (counts.length === 0) return 'nothing in the network fails'
  const isOne = counts.length === 1 && rounded(counts[0][1]) === 1
  return `${listed(counts.map(([noun, count]) => counted(rounded(count), noun)))} ${isOne ? 'fails' : 'fail'}`
}

export function riskNotes(assessment: RiskAssessment): string[] {
  const { model, risk, runs, choices } = assessment
  const { setting, set, curves } = model
  const { mean } = risk
  const period = set.isSet ? ' a year' : ''
  const failing = failuresInWords(risk)
  const failures = `By the curves in use (${curvesTitle(curves[0])}), ${failing}${period} on average.`
  const hasFeeders = model.exposures.some(([{ feeders }]) => feeders.items.length > 0)
  const { crews } = choices
  const lacksTimes = curves[0].rows.some(({ repairHours }) => repairHours === undefined)
  return [
    ...[contextNote(assessment)].filter(Boolean),
    failures,
    certaintyNote(model, risk, runs),
    ...(crews
      ? [
          `With ${counted(crews, 'crew')}, ${roughly(mean.energy)} ${energyUnit(setting)}${period} are not served${set.isSet ? '' : `, and the last repair in the network ends after ${hoursInWords(mean.hours)}`}.${hasFeeders ? ` Feeders come back after their own ${curves[0].assumed ? 'assumed ' : ''}repair time, without these crews.` : ''}${lacksTimes ? ' Curves without a repair_h take an assumed 24 hours.' : ''}`,
        ]
      : []),
    ...(crews && setting.unit === 'MW'
      ? [costInWords(choices, costOf(choices, mean.energy, mean.crewHours), period)]
      : []),
  ]
}
