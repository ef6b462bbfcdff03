import { hasCustomerMinutes } from '../../../engine/record/log'
import { LEAST_DAYS } from '../../../engine/record/major-days'
import type { Answer } from '../../../results/result'
import { counted, formatNumber, listed, roughly } from '../../../results/sentences/phrases'
import { waitInWords } from '../../shared/feeders/names'
import type { RecordAnalysis } from '../analysis/analysis'
import type { LogCheck } from '../checks/check'
import { recordAdvice } from './advice'
import {
  assetsSentence,
  causesSentence,
  eventSentences,
  failedAssetsOf,
  headlineOf,
  hotspotsSentence,
  majorDaysSentence,
  regionsSentence,
  testSentence,
  wholeSentence,
} from './findings'
import { together } from './names'

function indicesNote(analysis: RecordAnalysis): string {
  const { log, served, leading } = analysis
  if (!hasCustomerMinutes(log))
    return 'The log does not count customers, so only outages and their hours are added up.'
  if (!served)
    return 'SAIDI and SAIFI, the minutes and interruptions of the average customer, need the number of customers served.'
  const { all } = leading
  const source = { option: '', grid: ' of the grid', regions: ' of the regions' }[served.source]
  const over = `That is SAIDI, over the ${formatNumber(leading.served, 0)} customers${source}.`
  if (!(all.saifi > 0)) return over
  return `${over} The average customer had ${roughly(all.saifi)} interruptions (SAIFI), of ${waitInWords(all.caidiMinutes / 60)} each (CAIDI).`
}

function thresholdNotes({ log, years, thresholds }: RecordAnalysis): string[] {
  if (!hasCustomerMinutes(log)) return []
  const yearsWhere = (test: (value: number, isOwn: boolean) => boolean): string[] =>
    years.flatMap(({ year }) => {
      const { value = NaN, isFromOwnYear = true } = thresholds.get(year) ?? {}
      return test(value, isFromOwnYear) ? String(year) : []
    })
  const own = yearsWhere((value, isOwn) => isOwn && !Number.isNaN(value))
  const none = yearsWhere((value) => Number.isNaN(value))
  return [
    own.length > 0 &&
      `For ${listed(own, 6)}, the threshold of a major event day comes from the year’s own days, since the log has too few before.`,
    none.length > 0 &&
      `There is no threshold for ${listed(none, 6)}, with outages on fewer than ${LEAST_DAYS} days.`,
  ].filter((note) => note !== false)
}

function partialNote({ years }: RecordAnalysis): string | undefined {
  const partial = years.filter(({ isPartial }) => isPartial).map(({ year }) => String(year))
  if (partial.length === 0) return undefined
  return `Only a part of ${listed(partial, 6)} is covered, and no figure is scaled up.`
}

function apartNote({ momentary, withoutCauses, choices }: RecordAnalysis): string | undefined {
  const parts = [
    momentary > 0 &&
      `${counted(momentary, 'momentary outage')} of up to ${counted(choices.momentaryMinutes, 'minute')}`,
    withoutCauses > 0 && `${counted(withoutCauses, 'row')} whose cause does not count`,
  ].filter((part) => part !== false)
  return parts.length > 0 ? `Counted apart: ${listed(parts)}.` : undefined
}

function mapNotes(analysis: RecordAnalysis): (string | undefined)[] {
  const { cells, cellTests, hotspots } = analysis
  if (!cells) return []
  return [
    hotspotsSentence(analysis, hotspots),
    cellTests.told
      ? testSentence(analysis, cellTests.told, 'map')
      : 'The log has too few places or days for the map to be tested.',
    'Much of such a map only shows where people live. A place is unusually bad only against its customers or its length of line.',
  ]
}

export function outagesSentences(analysis: RecordAnalysis, checks: LogCheck[]): Omit<Answer, 'summary'> {
  const { told } = analysis.assetTests
  const event = eventSentences(analysis, analysis.worstEvent, 'The worst event').join(' ')
  const byRegion = analysis.choices.eventsByRegion
  const notes = [
    byRegion ? `By region, there are ${counted(analysis.events.groups.count, 'event')}. ${event}` : undefined,
    together(wholeSentence(analysis), indicesNote(analysis)),
    ...mapNotes(analysis),
    majorDaysSentence(analysis),
    byRegion ? undefined : event,
    causesSentence(analysis),
    assetsSentence(analysis),
    told && testSentence(analysis, told, `${failedAssetsOf(analysis)?.noun}s`),
    regionsSentence(analysis),
    ...checks.map(({ sentence }) => sentence),
    ...thresholdNotes(analysis),
    partialNote(analysis),
    apartNote(analysis),
  ]
  return {
    headline: headlineOf(analysis),
    recommended: recordAdvice(analysis),
    notes: notes.filter((note) => note !== undefined),
  }
}
