import { total } from '../../engine/arrays'
import { lineLabel } from '../../grid/lookup'
import type { Answer } from '../../results/result'
import { counted, formatNumber, listed, percent, roughly } from '../../results/sentences/phrases'
import { minutesInWords, waitInWords } from '../shared/feeders/names'
import { yearNotes } from '../shared/feeders/sentences'
import { NO_REGION } from '../shared/supply/regions'
import type { ReliabilityAnalysis } from './analysis'
import { worstFirst } from './groups'

const LINES_NAMED = 3

const timesInWords = (count: number): string => counted(Number(count.toPrecision(3)), 'interruption')

function headlineOf({ setting, year, rates }: ReliabilityAnalysis): string {
  const { saifi, saidiHours, energyNotServedMwh } = year
  if (saifi === 0) return 'At these failure rates, no fault interrupts anybody for longer than five minutes.'
  const opening = rates.filledRates + rates.filledRepairs > 0 ? 'At the assumed rates' : 'In an ordinary year'
  const who = setting.network.customers ? 'customer' : 'node'
  const period = opening === 'In an ordinary year' ? '' : ' a year'
  const energy = Number.isNaN(energyNotServedMwh)
    ? ''
    : `, and ${roughly(energyNotServedMwh)} MWh are not served`
  return `${opening}, the average ${who} is without power for ${minutesInWords(saidiHours)}${period}, in ${timesInWords(saifi)}${energy}.`
}

function indicesNote({ year, maifi }: ReliabilityAnalysis): string[] {
  const momentary =
    maifi > 0
      ? [`Another ${timesInWords(maifi)} a year are over within five minutes, and are counted apart (MAIFI).`]
      : []
  if (year.saifi === 0) return momentary
  return [
    `SAIDI is ${formatNumber(year.saidiHours)} hours and SAIFI ${formatNumber(year.saifi)}, so an interruption lasts ${waitInWords(year.caidiHours)} on average (CAIDI).`,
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

function adviceOf({ setting, year, worstLines, customers }: ReliabilityAnalysis): string[] {
  const lines = worstLines.slice(0, LINES_NAMED)
  if (lines.length === 0) return []
  const hours = total(lines.map((line) => year.lineBlame.customerHours[line])) / customers
  const named = listed(lines.map((line) => lineLabel(setting.grid, line)))
  return [
    `Inspect first the ${lines.length > 1 ? 'lines' : 'line'} ${named}, whose faults cause ${percent(hours / year.saidiHours)} of the minutes lost.`,
  ]
}

export const reliabilitySentences = (analysis: ReliabilityAnalysis): Omit<Answer, 'summary'> => ({
  headline: headlineOf(analysis),
  advice: adviceOf(analysis),
  notes: [
    ...indicesNote(analysis),
    ...whereNotes(analysis),
    ...yearNotes(analysis.setting, analysis.choices, analysis.rates, analysis.year),
  ],
})
