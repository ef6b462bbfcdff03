// One sentence for each thing that the record shows.
import { total } from '../../../engine/arrays'
import { clockAt, DAY_MS, hasCustomerMinutes } from '../../../engine/record/log'
import { inWords, valueInWords } from '../../../results/amounts'
import { dayInWords, daysInWords } from '../../../results/sentences/dates'
import { capitalised, counted, listed, percent } from '../../../results/sentences/phrases'
import { minutesInWords, waitInWords } from '../../shared/feeders/names'
import { looksUnknown } from '../../shared/record/causes'
import { NO_REGION } from '../../shared/supply/regions'
import type { RecordAnalysis } from '../analysis/analysis'
import { isLongChain, type RecordedEvent } from '../analysis/events'
import { shareOutside, type Breakdown } from '../analysis/groups'
import type { RecordedHotspot } from '../analysis/hotspots'
import { holdsUp, type SelfTest } from '../analysis/self-test'
import type { RecordSetting } from '../analysis/setting'
import { hotspotName, lossNoun, majorDayNoun, quoted, scopeSentence } from './names'

export const FEW_NAMED = 3
const NOTABLY_MORE = 1.05

const customersInWords = (value: number): string => inWords({ value, unit: 'customers' })

const saidiInWords = (minutes: number): string => minutesInWords(minutes / 60)

function indicesSentence({ leading, choices }: RecordAnalysis): string {
  const { all, normal, majorEventDays, days } = leading
  const average = `${daysInWords(days)}, the average customer was without power for ${saidiInWords(all.saidiMinutes)}`
  if (majorEventDays === 0 || choices.weather !== 'all') return average
  const major = majorEventDays > 1 ? `${majorEventDays} major event days` : 'one major event day'
  return `${average}, or ${saidiInWords(normal.saidiMinutes)} without the ${major}`
}

function countsSentence({ log, leading: { all, days } }: RecordAnalysis): string {
  const outages = counted(all.interruptions, 'outage')
  if (!log.customers || all.customers === 0) return `${daysInWords(days)}, the log has ${outages}`
  const wait = waitInWords(all.caidiMinutes / 60)
  return `${daysInWords(days)}, ${outages} cut off ${customersInWords(all.customers)}, for ${wait} on average`
}

export function headlineOf(analysis: RecordAnalysis): string {
  const finding = analysis.served ? indicesSentence(analysis) : countsSentence(analysis)
  return `${capitalised(finding)}.${scopeSentence(analysis.log, analysis.choices)}`
}

/** What the shares in the other sentences are shares of, where that is more than the headline's year. */
export function wholeSentence({ all, leading, period }: RecordAnalysis): string | undefined {
  if (leading.all.interruptions === all.interruptions) return undefined
  return `The other findings are of all ${counted(all.interruptions, 'outage')} ${daysInWords(period)}.`
}

export function majorDaysSentence({
  log,
  all,
  normal,
  years,
  choices,
  daysCovered,
}: RecordAnalysis): string | undefined {
  const days = total(years.map(({ majorEventDays }) => majorEventDays))
  if (days === 0 || choices.weather !== 'all') return undefined
  const share = shareOutside(log, normal, all)
  return `Of ${counted(daysCovered, 'day')}, the ${counted(days, majorDayNoun(log))} brought ${percent(share)} of the ${lossNoun(log)}.`
}

export function testSentence({ log }: RecordAnalysis, test: SelfTest, things: string): string {
  const verdict = holdsUp(test) ? '' : ' So past outages say little here about where the next will be.'
  return `Picked from earlier outages alone, the worst tenth of the ${things} had ${percent(test.share)} of the ${lossNoun(log)} ${daysInWords(test.later)}, against ${percent(test.chance)} by chance and ${percent(test.hindsight)} with hindsight.${verdict}`
}

export function hotspotsSentence(
  { log, cells }: RecordAnalysis,
  hotspots: RecordedHotspot[],
): string | undefined {
  const named = hotspots.slice(0, FEW_NAMED)
  if (!cells || named.length === 0) return undefined
  const measure = log.customers ? 'customers cut off' : 'outages'
  const places = [...new Set(named.map(hotspotName))]
  return `The ${named.length > 1 ? 'places' : 'place'} with the most ${measure} ${named.length > 1 ? 'lie' : 'lies'} ${listed(places)}.`
}

export function causesSentence({ log, causes }: RecordAnalysis): string | undefined {
  if (!causes) return undefined
  const { groups, ranking, share } = causes
  const known = Array.from(ranking).filter((cause) => !looksUnknown(groups.names[cause]))
  if (known.length === 0 || ranking.length === 1) return undefined
  const [first, second] = known.map((cause) => ({
    name: quoted(groups.names[cause]),
    share: percent(share[cause]),
  }))
  const kind = known.length < ranking.length ? 'known cause' : 'cause'
  return `The leading ${kind} is ${first.name}, with ${first.share} of the ${lossNoun(log)}${second ? `; ${second.name} has ${second.share}` : ''}.`
}

/** What the log names as having failed: its feeders, or else its lines or nodes. */
export function failedAssetsOf({
  log,
  feeders,
  assets,
}: RecordAnalysis): { breakdown: Breakdown; noun: string } | undefined {
  if (feeders) return { breakdown: feeders, noun: log.feeder ? 'feeder' : 'substation' }
  return assets && { breakdown: assets, noun: log.line ? 'line' : 'node' }
}

export function assetsSentence(analysis: RecordAnalysis, namesThem = true): string | undefined {
  const assets = failedAssetsOf(analysis)
  if (!assets || assets.breakdown.ranking.length < 2) return undefined
  const { groups, ranking, share } = assets.breakdown
  const worst = Array.from(ranking.subarray(0, ranking.length > 2 * FEW_NAMED ? FEW_NAMED : 1))
  const names = namesThem ? `, ${listed(worst.map((asset) => groups.names[asset]))},` : ''
  const subject = `The worst ${worst.length > 1 ? `${worst.length} ` : ''}of ${counted(ranking.length, assets.noun)}${names}`
  return `${subject} had ${percent(total(worst.map((asset) => share[asset])))} of the ${lossNoun(analysis.log)}.`
}

export function regionsSentence({
  log,
  regions,
  logRegions,
  yearsCovered,
}: RecordAnalysis): string | undefined {
  const named = Array.from(regions?.ranking ?? []).filter(
    (region) => regions?.groups.names[region] !== NO_REGION,
  )
  if (!regions || named.length < 2) return undefined
  const { groups, tallies, share } = regions
  const saidiOf = (region: number): number =>
    tallies.customerMinutes[region] / (logRegions?.customers?.[region] ?? NaN) / yearsCovered
  const [worstServed] = named.filter((region) => saidiOf(region) > 0).sort((a, b) => saidiOf(b) - saidiOf(a))
  if (worstServed === undefined || !hasCustomerMinutes(log))
    return `Of ${named.length} regions, ${groups.names[named[0]]} had most: ${percent(share[named[0]])} of the ${lossNoun(log)}.`
  return `The worst served region is ${groups.names[worstServed]}, where the average customer lost ${saidiInWords(saidiOf(worstServed))}${yearsCovered > 1 ? ' a year' : ''}.`
}

/** What the clock showed at the event's peak. */
export const peakClock = ({ log }: RecordSetting, { rows, peak }: RecordedEvent): number =>
  peak.time + clockAt(log, rows[0]) - log.start[rows[0]]

/** The event's peak, and its recovery. `subject` is "The worst event" or the like. */
export function eventSentences(
  setting: RecordSetting,
  event: RecordedEvent,
  subject: string,
): [string, string] {
  const { peak } = event
  const day = dayInWords(Math.floor(peakClock(setting, event) / DAY_MS))
  const out = setting.log.customers
    ? `${customersInWords(peak.customers)} out`
    : counted(peak.customers, 'outage')
  const bound =
    event.mostOut > NOTABLY_MORE * peak.customers
      ? ` (at most ${valueInWords({ value: event.mostOut, unit: 'customers' })})`
      : ''
  const chain = isLongChain(setting, event)
    ? ' It runs on through everyday outages, since those overlap all the time.'
    : ''
  const { logRegions, choices } = setting
  const region = choices.eventsByRegion && logRegions?.names[logRegions.codes[event.rows[0]]]
  const where = region ? `, in ${region},` : ''
  const [half, most] = [peak.hoursToHalf, peak.hoursToNineTenths].map(waitInWords)
  const recovery =
    half === most
      ? `Nine tenths were back ${most} later.`
      : `Half were back after ${half}, and nine tenths after ${most}.`
  return [`${subject}${where} peaked on ${day}, with ${out} at once${bound}.`, recovery + chain]
}
