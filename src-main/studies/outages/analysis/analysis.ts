import { total } from '../../../engine/arrays'
import { dayCount, DAYS_IN_MEAN_YEAR, daysOfYear, yearsIn, type Days } from '../../../engine/record/calendar'
import { withoutStrayDays } from '../../../engine/record/coverage'
import { dayOf } from '../../../engine/record/log'
import { rowsWhere, tallyBy, totalTally, type OutageTally } from '../../../engine/record/tally'
import { resolutionFor } from '../../../engine/spatial/hotspots'
import { NO_REGION } from '../../shared/supply/regions'
import { eventAtRank, rankedEvents, type RankedEvents, type RecordedEvent } from './events'
import {
  breakdownBy,
  loggedFeedersOf,
  namedGroupsOf,
  lossIn,
  withRest,
  type Breakdown,
  type LoggedFeeders,
  type NamedGroups,
} from './groups'
import { cellsOfLog, hotspotsAmong, rankedByCustomers, type RecordedHotspot } from './hotspots'
import { periodOn, type Daily, type Period } from './periods'
import { maskIn, type Mask } from './privacy'
import { selfTestsOf, type SelfTests } from './self-test'
import type { RecordSetting } from './setting'

interface RecordedYear extends Period {
  year: number
}

export interface RecordAnalysis extends RecordSetting {
  all: OutageTally
  /** Without the major event days. */
  normal: OutageTally
  daily: Daily
  /** The days shown, without stray dates. */
  core: Days
  /** Those that had an interruption. */
  years: RecordedYear[]
  /** What the headline and the key figures are of: the latest year that is nearly whole, or else all that is shown. */
  leading: Period
  /** What a sum is divided by to give a year's mean. A part of a year is not scaled up, so this is at least 1. */
  yearsCovered: number
  /** Over those years; NaN if it is not known. */
  meanServed: number
  causes?: Breakdown
  feeders?: Breakdown<LoggedFeeders>
  regions?: Breakdown
  /** The lines or nodes that the log names. */
  assets?: Breakdown
  resolution: number
  cells?: Breakdown
  hotspots: RecordedHotspot[]
  cellTests: SelfTests
  /** Of the feeders or, in a log without any, of its lines or nodes. */
  assetTests: SelfTests
  events: RankedEvents
  worstEvent: RecordedEvent
  mask?: Mask
}

/** A year that lacks more of its days than this does not lead. A quarter would let a financial year be cut in two. */
const MOST_MISSING = 0.2

const isNearlyWhole = ({ year, daysCovered }: RecordedYear): boolean =>
  daysCovered >= (1 - MOST_MISSING) * dayCount(daysOfYear(year))

export function analyseRecord(setting: RecordSetting): RecordAnalysis {
  const { log, rows, ordered, coverage, period, served, logRegions } = setting
  const normalRows = rowsWhere(rows, (row) => !setting.isOnMajorDay(row))
  const daily = { all: tallyBy(log, rows, coverage.byDay), normal: tallyBy(log, normalRows, coverage.byDay) }
  const all = totalTally(daily.all)
  const servedIn = (year: number): number => served?.inYear(year) ?? NaN
  const years = yearsIn(period)
    .map((year) => ({ year, ...periodOn(setting, daily, daysOfYear(year), servedIn(year)) }))
    .filter((year) => year.all.interruptions > 0)

  const by = <Groups extends NamedGroups>(groups?: Groups): Breakdown<Groups> | undefined => {
    const breakdown = groups && breakdownBy({ log, rows, normalRows }, groups, lossIn(log, all))
    return breakdown?.ranking.length ? breakdown : undefined
  }
  const resolution = resolutionFor(setting.choices.cellKm)
  const byCell = by(cellsOfLog(log, resolution))
  const cells = byCell && rankedByCustomers(byCell)
  const feeders = by(loggedFeedersOf(log))
  const named = log.line ?? log.node
  const assets = by(named && namedGroupsOf(named))

  const lastYear = years[years.length - 1].year
  const middleDay = dayOf(log, ordered[ordered.length >> 1])
  const testsOf = (breakdown?: Breakdown): SelfTests =>
    breakdown ? selfTestsOf(setting, breakdown.groups, lastYear, middleDay) : {}
  const events = rankedEvents(setting)
  const customerDays = total(years.map(({ year, daysCovered }) => servedIn(year) * daysCovered))
  const meanServed = customerDays / total(years.map(({ daysCovered }) => daysCovered))
  return {
    ...setting,
    all,
    normal: totalTally(daily.normal),
    daily,
    core: withoutStrayDays(coverage, period, daily.all.interruptions),
    years,
    leading: years.findLast(isNearlyWhole) ?? periodOn(setting, daily, period, meanServed),
    yearsCovered: Math.max(1, setting.daysCovered / DAYS_IN_MEAN_YEAR),
    meanServed,
    causes: by(log.cause && withRest(namedGroupsOf(log.cause))),
    feeders,
    regions: by(logRegions && withRest(logRegions, NO_REGION)),
    assets,
    resolution,
    cells,
    hotspots: cells ? hotspotsAmong(log, rows, cells) : [],
    cellTests: testsOf(cells),
    assetTests: testsOf(feeders ?? assets),
    events,
    worstEvent: eventAtRank(setting, events, 0),
    mask: maskIn(log, rows),
  }
}
