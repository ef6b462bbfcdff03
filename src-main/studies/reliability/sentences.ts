import { total } from '../../engine/arrays'
import { lineLabel } from '../../grid/lookup'
import type { Advice } from '../../results/advice'
import { inWords, type Amount } from '../../results/amounts'
import type { Answer } from '../../results/result'
import { listed, percent, roughly } from '../../results/sentences/phrases'
import { customerNoun, minutesInWords } from '../shared/feeders/names'
import { basisOfRates, isAssumed } from '../shared/feeders/rates'
import { yearNotes } from '../shared/feeders/sentences'
import { nodeInWords } from '../shared/node-names'
import { NO_REGION } from '../shared/supply/regions'
import type { ReliabilityAnalysis } from './analysis'
import type { RecordComparison } from './beside-record/analysis'
import { recordNotes } from './beside-record/sentences'
import { worstFirst } from './groups'

const LINES_NAMED = 3
/** Where the worst lines cause less than this share of the minutes, inspecting them is no advice. */
const LEAST_SHARE_ADVISED = 0.1
/** The worst served node is named if it loses this many times the average. */
const WORTH_NAMING = 1.2

const timesInWords = (count: number): string =>
  inWords({ value: count, unit: 'interruptions', isRough: true })

function headlineOf({ setting, year: { saifi, saidiHours }, rates }: ReliabilityAnalysis): string {
  if (saifi === 0) return 'At these failure rates, no fault interrupts anybody for longer than five minutes.'
  const [opening, period] = isAssumed(rates)
    ? ['At the assumed rates', ' a year']
    : ['In an ordinary year', '']
  return `${opening}, the average ${customerNoun(setting)} is without power for ${minutesInWords(saidiHours)}${period}, in ${timesInWords(saifi)}.`
}

/** Who is served worst, if that is far from the average. */
export function reliabilityContext({ setting, year, worstNode }: ReliabilityAnalysis): string[] {
  const worst = year.hours[worstNode]
  if (year.saifi === 0 || worst < WORTH_NAMING * year.saidiHours) return []
  return [
    `The worst served, at ${nodeInWords(setting.grid, worstNode)}, lose ${minutesInWords(worst)} a year.`,
  ]
}

function indicesNote({ year, maifi }: ReliabilityAnalysis): string[] {
  const momentary =
    maifi > 0
      ? [`Another ${timesInWords(maifi)} a year are over within five minutes, and are counted apart (MAIFI).`]
      : []
  if (year.saifi === 0) return momentary
  const energy = Number.isNaN(year.energyNotServedMwh)
    ? ''
    : ` In all, ${roughly(year.energyNotServedMwh)} MWh a year are not served.`
  return [
    `Those two averages are SAIDI and SAIFI. An interruption lasts ${minutesInWords(year.caidiHours)} on average (CAIDI).${energy}`,
    ...momentary,
  ]
}

function whereNotes({
  setting,
  year,
  heads,
  feeders,
  regions,
  map,
  customers,
}: ReliabilityAnalysis): string[] {
  const notes: string[] = []
  const [worstFeeder, nextFeeder] = worstFirst(feeders)
  if (nextFeeder && worstFeeder.saidiHours > 0)
    notes.push(
      `The worst served of ${feeders.length} feeders starts with ${lineLabel(setting.grid, heads[worstFeeder.group])}, and loses ${minutesInWords(worstFeeder.saidiHours)} a year.`,
    )
  const names = setting.regions?.names ?? []
  const named = worstFirst(regions ?? []).filter(({ group }) => names[group] !== NO_REGION)
  if (named.length > 1 && named[0].saidiHours > 0)
    notes.push(
      `The worst served region is ${names[named[0].group]}, with ${minutesInWords(named[0].saidiHours)} a year.`,
    )
  const [hotspot] = map?.hotspots ?? []
  if (hotspot)
    notes.push(
      `The strongest hotspot, in ${hotspot.name}, has ${percent(hotspot.customerHours / total(year.customerHours))} of all minutes lost and ${percent(hotspot.customers / customers)} of the customers.`,
    )
  return notes
}

function adviceOf({ setting, year, rates, worstLines, customers }: ReliabilityAnalysis): Advice[] {
  const lines = worstLines.slice(0, LINES_NAMED)
  if (lines.length === 0) return []
  const hours = total(lines.map((line) => year.lineBlame.customerHours[line])) / customers
  if (hours < LEAST_SHARE_ADVISED * year.saidiHours) return []
  const named = listed(lines.map((line) => lineLabel(setting.grid, line)))
  const gain: Amount = {
    value: 60 * hours,
    unit: 'minutes',
    basis: basisOfRates(rates),
  }
  const action = `Inspect first the ${lines.length > 1 ? 'lines' : 'line'} ${named}`
  const effect = `saves the average ${customerNoun(setting)} up to ${inWords(gain)} a year`
  return [{ action, effect, gain, isUpperBound: true, restsOnRates: true }]
}

export const reliabilitySentences = (
  analysis: ReliabilityAnalysis,
  record?: RecordComparison,
): Omit<Answer, 'summary'> => ({
  headline: headlineOf(analysis),
  recommended: adviceOf(analysis),
  notes: [
    ...reliabilityContext(analysis),
    ...indicesNote(analysis),
    ...(record ? recordNotes(record, analysis.choices) : []),
    ...whereNotes(analysis),
    ...yearNotes(analysis.setting, analysis.choices, analysis.rates, analysis.year),
  ],
})
