// A risk in sentences and as JSON.
import { extent } from '../../engine/arrays'
import type { Loss } from '../../engine/supply/network'
import type { Json } from '../../results/json'
import { counted, formatNumber } from '../../results/wording'
import {
  amountInWords,
  capitalised,
  lossInWords,
  lossJson,
  roughly,
  shareInWords,
  type Units,
} from '../supply/loss-report'
import { costInWords, costOf } from '../supply/money'
import { energyUnit, hoursInWords } from '../supply/repair-figures'
import { curvesNote, curvesTitle } from './curves'
import type { HazardChoices } from './parameters'
import { percentile, type Measures, type Risk } from './risk'
import type { RiskModel } from './risk-model'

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
    unserved: Math.max(0, mean.unserved - mean.feederUnserved),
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

export function riskHeadline({ setting, set, curves }: RiskModel, risks: Risk[]): string {
  const { mean } = risks[0]
  const loss = expectedInWords(setting, mean)
  const subject = set.title.includes('.') && !set.title.includes(' ') ? set.title : capitalised(set.title)
  const inNetwork = risks.map(({ mean }) => Math.max(0, mean.unserved - mean.feederUnserved))
  const published = `the published curves give ${between(setting, extent(inNetwork.slice(curves[0].source ? 0 : 1)))}`
  const split =
    mean.feederUnserved > 0 ? `${roundedAmount(setting, inNetwork[0])} of that is in the network itself` : ''
  const beyond = risks.length > 1 ? (split ? `${split}, where ${published}` : published) : split
  const range = beyond && `; ${beyond}`
  if (set.isSet) return `In an average year, ${set.title} would cut off ${loss}${range}.`
  if (mean.unserved === 0) return `${subject} would cut nobody off${range}.`
  const lasting =
    mean.energy > 0
      ? ` for ${hoursInWords(Math.round(mean.energy / mean.unserved) || mean.energy / mean.unserved)} on average`
      : ''
  return `${subject} would cut off ${loss} (${shareInWords(setting, mean.unserved)})${lasting}${range}.`
}

/** For a lay reader: how far the curves disagree on the whole loss. */
export function confidenceOf({ setting, curves }: RiskModel, risks: Risk[]): string | undefined {
  if (risks.length < 2) return undefined
  const feeders =
    curves[0].assumed && risks[0].mean.feederUnserved > 0
      ? ' Damage to local poles and wires, and repair times, are assumed. Trees and floods are left out, so a real outage can be several times larger.'
      : ''
  return `This is a scenario, not a forecast: other curves of how easily equipment fails give ${between(setting, extent(risks.map(({ mean }) => mean.unserved)))} in all.${feeders}`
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

export function riskNotes(model: RiskModel, risk: Risk, runs: number, choices: HazardChoices): string[] {
  const { setting, set, curves } = model
  const { mean, failedNodes, failedLines } = risk
  const period = set.isSet ? ' a year' : ''
  const failures = `By the curves in use (${curvesTitle(curves[0])}), ${formatNumber(rounded(failedNodes))} nodes and ${formatNumber(rounded(failedLines))} lines fail${period} on average.`
  const hasFeeders = model.exposures.some(([{ feeders }]) => feeders.items.length > 0)
  const split = hasFeeders
    ? ` Of the loss, ${roundedAmount(setting, Math.max(0, mean.unserved - mean.feederUnserved))} is in the network, and ${roundedAmount(setting, mean.feederUnserved)} in the feeders behind its nodes${curves[0].assumed ? ', which rests on assumptions' : ''}.`
    : set.unit === 'm/s'
      ? ' No curve covers the feeders behind the nodes, where storms do most of their harm.'
      : ''
  const { crews } = choices
  const lacksTimes = curves[0].rows.some(({ repairHours }) => repairHours === undefined)
  return [
    failures + split,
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
