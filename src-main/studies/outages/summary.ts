import { total } from '../../engine/arrays'
import { hasCustomerMinutes, type LogColumns } from '../../engine/record/log'
import { tallyAt, type OutageTally } from '../../engine/record/tally'
import { edgeKm } from '../../engine/spatial/hotspots'
import type { Findings, FurtherFinding } from '../../results/findings'
import { orNull, type Json } from '../../results/json'
import { keyFigure, type KeyFigure } from '../../results/key-figures'
import type { Answer } from '../../results/result'
import { isoDay, isoMinute } from '../../results/sentences/dates'
import type { RecordAnalysis } from './analysis/analysis'
import type { RecordedEvent } from './analysis/events'
import type { Breakdown } from './analysis/groups'
import { isSmallRegion, isTooSmallToShow } from './analysis/privacy'
import type { SelfTest } from './analysis/self-test'
import type { RecordSetting } from './analysis/setting'
import type { LogCheck } from './checks/check'
import {
  assetsSentence,
  causesSentence,
  eventSentences,
  failedAssetsOf,
  hotspotsSentence,
  majorDaysSentence,
  peakClock,
  regionsSentence,
  testSentence,
  wholeSentence,
} from './sentences/findings'
import { together } from './sentences/names'

const MOST_IN_SUMMARY = 10
const MOST_DOUBTS = 3
const INDEX_COLUMNS = ['year', 'saidi_min', 'major_event_days', 'saidi_normal_min', 'saifi', 'days_covered']

type Fields = Record<string, Json>

export const tallyJson = (
  log: LogColumns,
  { interruptions, customers, customerMinutes }: OutageTally,
): Fields => ({
  interruptions,
  customersInterrupted: log.customers ? customers : null,
  customerMinutes: hasCustomerMinutes(log) ? customerMinutes : null,
})

export const peakJson = (setting: RecordSetting, event: RecordedEvent): Fields => ({
  peakTime: isoMinute(peakClock(setting, event)),
  peakOut: event.peak.customers,
  peakOutAtMost: event.mostOut,
  hoursToHalf: event.peak.hoursToHalf,
  hoursToNineTenths: event.peak.hoursToNineTenths,
})

function testJson(test?: SelfTest): Json {
  if (!test) return null
  const { share, chance, hindsight, ranked, chosen, later } = test
  return { from: isoDay(later.first), to: isoDay(later.last), share, chance, hindsight, ranked, chosen }
}

export function outagesSummary(analysis: RecordAnalysis, checks: LogCheck[]): Answer['summary'] {
  const { log, all, period, cells, cellTests, thresholds, served, events } = analysis
  const worstOf = (breakdown?: Breakdown): Json | undefined =>
    breakdown &&
    Array.from(breakdown.ranking.subarray(0, MOST_IN_SUMMARY), (group) => ({
      name: breakdown.groups.names[group],
      ...tallyJson(log, tallyAt(breakdown.tallies, group)),
    }))
  return {
    ...tallyJson(log, all),
    hours: hasCustomerMinutes(log) ? undefined : all.customerMinutes / 60,
    momentary: analysis.momentary,
    withoutCauses: analysis.withoutCauses,
    leftOut: { total: total(Object.values(log.leftOut)), ...log.leftOut },
    from: isoDay(period.first),
    to: isoDay(period.last),
    years: analysis.years.map(({ year, all, normal, majorEventDays, daysCovered, isPartial }) => ({
      year,
      ...tallyJson(log, all),
      saifi: orNull(all.saifi),
      saidiMinutes: orNull(served && all.saidiMinutes),
      saifiNormal: orNull(normal.saifi),
      saidiNormalMinutes: orNull(served && normal.saidiMinutes),
      thresholdMinutes: orNull(served && thresholds.get(year)?.value),
      thresholdFromOwnYear: thresholds.get(year)?.isFromOwnYear ?? true,
      majorEventDays,
      daysCovered,
      partial: isPartial,
    })),
    events: events.groups.count,
    worstEvent: {
      ...tallyJson(log, tallyAt(events.tallies, events.ranking[0])),
      ...peakJson(analysis, analysis.worstEvent),
    },
    cellKm: cells && edgeKm(analysis.resolution),
    hotspots:
      cells &&
      analysis.hotspots.map(({ cell, place, feeder, lon, lat }) => ({
        name: place,
        feeder: feeder ?? null,
        cell: cells.groups.names[cell],
        lon,
        lat,
        ...tallyJson(log, tallyAt(cells.tallies, cell)),
      })),
    backtest: testJson(cellTests.lastYear),
    backtestByHalves: cellTests.told === cellTests.lastYear ? undefined : testJson(cellTests.told),
    causes: worstOf(analysis.causes),
    feeders: worstOf(analysis.feeders),
    regions: worstOf(analysis.regions),
    checks: checks.map(({ check, count, sentence }) => ({ check, count, message: sentence })),
  }
}

const observed = (label: string, value: number | null, unit: string, more?: Partial<KeyFigure>): KeyFigure =>
  keyFigure(label, value, unit, { basis: 'observed', ...more })

function keyFigures({ log, served, choices, leading: { all, normal } }: RecordAnalysis): KeyFigure[] {
  const outages = observed('Outages', all.interruptions, 'outages')
  if (!served)
    return [
      outages,
      ...(log.customers ? [observed('Customers cut off', all.customers, 'customers')] : []),
      observed(hasCustomerMinutes(log) ? 'Customer-hours lost' : 'Hours out', all.customerMinutes / 60, ''),
    ]
  const withoutMajorDays = observed('The same without major event days', normal.saidiMinutes, 'minutes')
  return [
    observed('Minutes a customer (SAIDI)', all.saidiMinutes, 'minutes', {
      caption: 'Without power, on average (SAIDI)',
    }),
    ...(choices.weather === 'all' ? [withoutMajorDays] : []),
    observed('Interruptions a customer (SAIFI)', orNull(all.saifi), 'interruptions', { isRough: true }),
    outages,
  ]
}

function whereFinding(analysis: RecordAnalysis): FurtherFinding {
  const { log, cells, regions, cellTests, assetTests, hotspots, mask } = analysis
  const topic = 'Where the outages gather'
  if (cells) {
    const test = cellTests.told && testSentence(analysis, cellTests.told, 'map')
    const showable = hotspots
      .filter(({ cell }) => !isTooSmallToShow(cells.tallies, cell, mask))
      .map((hotspot) => ({ ...hotspot, feeder: undefined }))
    return {
      topic,
      sentence: together(hotspotsSentence(analysis, hotspots) ?? test),
      anonymous: together(hotspotsSentence(analysis, showable), test),
      detail: test,
      evidence: { layer: 'worst', chart: 'test', table: 'hotspots' },
    }
  }
  const assets = failedAssetsOf(analysis)
  const test = assetTests.told && testSentence(analysis, assetTests.told, `${assets?.noun}s`)
  if (!assets)
    return {
      topic,
      sentence: together(regionsSentence(analysis)),
      anonymous: regions?.ranking.some((region) => isSmallRegion(log, regions.tallies, region, mask))
        ? ''
        : undefined,
      evidence: { layer: 'regions', chart: 'regions', table: 'regions' },
    }
  return {
    topic,
    sentence: together(assetsSentence(analysis)),
    anonymous: together(assetsSentence(analysis, false), test),
    detail: test,
    evidence: { layer: 'regions', chart: 'test', table: analysis.feeders ? 'feeders' : 'assets' },
  }
}

function furtherFindings(analysis: RecordAnalysis): FurtherFinding[] {
  const { cells, worstEvent, feeders, choices } = analysis
  // With places, the feeders have had no sentence yet.
  const assets = (namesThem: boolean): string | undefined => cells && assetsSentence(analysis, namesThem)
  const causes = causesSentence(analysis)
  const [peak, recovery] = eventSentences(analysis, worstEvent, 'The worst event')
  const majorDays = majorDaysSentence(analysis)
  const isEventPublic = worstEvent.rows.length > 1 && !choices.eventsByRegion
  const findings: FurtherFinding[] = [
    {
      topic: 'What fails',
      sentence: together(causes ?? assets(true)),
      detail: causes && assets(true),
      anonymous: together(causes, assets(false)),
      evidence: { chart: 'causes', table: cells && feeders ? 'feeders' : undefined },
    },
    whereFinding(analysis),
    {
      topic: 'The worst days',
      sentence: peak,
      detail: together(recovery, majorDays),
      anonymous: together(isEventPublic ? peak : undefined, majorDays),
      // Without a map, page one has the calendar.
      evidence: { chart: cells ? 'calendar' : 'worst-event', table: 'events' },
    },
  ]
  return findings.filter(({ sentence }) => sentence)
}

export function outagesFindings(analysis: RecordAnalysis, checks: LogCheck[]): Findings {
  const doubts = checks.flatMap(({ caveat }) => caveat ?? []).slice(0, MOST_DOUBTS)
  return {
    figures: keyFigures(analysis),
    context: [wholeSentence(analysis)].filter((sentence) => sentence !== undefined),
    confidence: together(
      'The observed figures are sums of the log’s rows, and are as good as the log.',
      ...doubts,
      analysis.cells && 'Much of the map only shows where people live.',
    ),
    evidence: { chart: 'trend', table: 'years', columns: analysis.served && INDEX_COLUMNS },
    further: furtherFindings(analysis),
  }
}
