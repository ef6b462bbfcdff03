import { nonZeroPositions } from '../../../engine/arrays'
import { daysOfMonth, monthOfDay, yearOfDay, type Days } from '../../../engine/record/calendar'
import { clockAt, hasCustomerMinutes } from '../../../engine/record/log'
import { rowsByGroup } from '../../../engine/record/tally'
import { isoDay, isoMinute } from '../../../results/sentences/dates'
import { capitalised } from '../../../results/sentences/phrases'
import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import type { RecordAnalysis } from '../analysis/analysis'
import { eventOfRows } from '../analysis/events'
import { leadingCause } from '../analysis/hotspots'
import { periodOn, type Period } from '../analysis/periods'
import { isOneRow, isSmallRegion } from '../analysis/privacy'
import { peakClock } from '../sentences/findings'
import { majorDayNoun } from '../sentences/names'
import {
  drillBy,
  filledColumns,
  rankedTallyColumns,
  tallyColumns,
  withheldRows,
  wordsColumn,
} from './columns'

function periodTable(
  { log }: RecordAnalysis,
  periods: Period[],
  about: Pick<Table, 'id' | 'title'>,
  label: Column,
  thresholds?: Column,
): Table {
  const column = (
    key: string,
    title: string,
    valueOf: (period: Period) => number,
    decimals?: number,
  ): Column => numberColumn(key, title, periods.map(valueOf), decimals)
  return {
    ...about,
    withheld: withheldRows(periods, ({ all }) => all.interruptions === 1),
    columns: filledColumns([
      label,
      column('saifi', 'SAIFI', ({ all }) => all.saifi, 3),
      column('saidi_min', 'SAIDI (min)', ({ all }) => all.saidiMinutes, 1),
      ...(thresholds ? [thresholds] : []),
      column(
        'major_event_days',
        `${capitalised(majorDayNoun(log))}s`,
        ({ majorEventDays }) => majorEventDays,
      ),
      column('saifi_normal', 'SAIFI without them', ({ normal }) => normal.saifi, 3),
      column('saidi_normal_min', 'SAIDI without them (min)', ({ normal }) => normal.saidiMinutes, 1),
      column('days_covered', 'Days covered', ({ daysCovered }) => daysCovered),
      ...tallyColumns(log, (key) => periods.map(({ all }) => all[key])),
      column('caidi_min', 'CAIDI (min)', ({ all }) => all.caidiMinutes, 0),
      {
        key: 'partial',
        title: 'Only a part',
        kind: 'boolean',
        values: Uint8Array.from(periods, ({ isPartial }) => Number(isPartial)),
      },
    ]),
  }
}

export function yearsTable(analysis: RecordAnalysis): Table {
  const { years, thresholds, served } = analysis
  const limits = years.map(({ year }) => (served && thresholds.get(year)?.value) ?? NaN)
  return periodTable(
    analysis,
    years,
    { id: 'years', title: 'Years' },
    wordsColumn(
      'year',
      'Year',
      years.map(({ year }) => String(year)),
    ),
    numberColumn('threshold_min', 'Threshold (min)', limits, 2),
  )
}

/** The months of the years that had an interruption, as far as the log covers them. */
export function monthsOf(analysis: RecordAnalysis): Period[] {
  const { years, daily, served } = analysis
  return years.flatMap(({ year, days }) => {
    const first = monthOfDay(days.first)
    return Array.from({ length: monthOfDay(days.last) - first + 1 }, (_, later) =>
      periodOn(analysis, daily, daysOfMonth(first + later), served?.inYear(year) ?? NaN),
    ).filter(({ daysCovered }) => daysCovered > 0)
  })
}

export function monthsTable(analysis: RecordAnalysis): Table {
  const months = monthsOf(analysis)
  const labels = months.map(({ days }) => isoDay(days.first).slice(0, 7))
  return periodTable(
    analysis,
    months,
    { id: 'months', title: 'Months' },
    wordsColumn('month', 'Month', labels),
  )
}

/** Those of the days that had an interruption, as positions in the log's span, and each one's SAIDI. */
export function daysOf(
  { daily, coverage, served }: RecordAnalysis,
  { first, last }: Days,
): { positions: Int32Array; saidi: Float64Array } {
  const isAmong = (at: number): boolean =>
    coverage.span.first + at >= first && coverage.span.first + at <= last
  const positions = nonZeroPositions(daily.all.interruptions).filter(isAmong)
  const servedOn = (position: number): number =>
    served?.inYear(yearOfDay(coverage.span.first + position)) ?? NaN
  return {
    positions,
    saidi: Float64Array.from(positions, (at) => daily.all.customerMinutes[at] / servedOn(at)),
  }
}

export function daysTable(analysis: RecordAnalysis): Table {
  const { log, daily, coverage, isMajor } = analysis
  const { positions, saidi } = daysOf(analysis, coverage.span)
  return {
    id: 'days',
    title: 'Days',
    rank: { by: hasCustomerMinutes(log) ? 'customer_minutes' : 'interruptions', descending: true },
    withheld: withheldRows(positions, (at) => isOneRow(daily.all, at)),
    columns: filledColumns([
      wordsColumn(
        'day',
        'Day',
        Array.from(positions, (at) => isoDay(coverage.span.first + at)),
      ),
      numberColumn('saidi_min', 'SAIDI (min)', saidi),
      {
        key: 'major_event_day',
        title: capitalised(majorDayNoun(log)),
        kind: 'boolean',
        values: Uint8Array.from(positions, (at) => isMajor[at]),
      },
      ...rankedTallyColumns(log, daily.all, positions),
    ]),
  }
}

export function eventsTable(analysis: RecordAnalysis): Table {
  const { log, ordered, choices, logRegions } = analysis
  const { groups, tallies, ranking } = analysis.events
  const rowsOf = rowsByGroup(ordered, groups)
  const events = Array.from(ranking, (group) => {
    const event = eventOfRows(analysis, rowsOf(group))
    const [first] = event.rows
    return {
      ...event.peak,
      mostOut: log.customerMinutes ? event.mostOut : NaN,
      start: isoMinute(clockAt(log, first)),
      peakTime: isoMinute(peakClock(analysis, event)),
      cause: leadingCause(log, event.rows) ?? '',
      region: (choices.eventsByRegion && logRegions?.names[logRegions.codes[first]]) || '',
    }
  })
  return {
    id: 'events',
    title: 'Events',
    drill: drillBy(choices, { event: 'event' }),
    withheld: withheldRows(ranking, (group) =>
      choices.eventsByRegion ? isSmallRegion(log, tallies, group, analysis.mask) : isOneRow(tallies, group),
    ),
    columns: filledColumns([
      numberColumn(
        'event',
        'Event',
        ranking.map((_, rank) => rank + 1),
      ),
      wordsColumn(
        'peak_time',
        'Peak',
        events.map(({ peakTime }) => peakTime),
      ),
      wordsColumn(
        'region',
        'Region',
        events.map(({ region }) => region),
      ),
      numberColumn(
        'peak_out',
        log.customers ? 'Customers out at the peak' : 'Out at the peak',
        events.map(({ customers }) => customers),
        0,
      ),
      numberColumn(
        'half_back_h',
        'Half back (h)',
        events.map(({ hoursToHalf }) => hoursToHalf),
        1,
      ),
      numberColumn(
        'nine_tenths_back_h',
        'Nine tenths back (h)',
        events.map(({ hoursToNineTenths }) => hoursToNineTenths),
        1,
      ),
      ...rankedTallyColumns(log, tallies, ranking),
      numberColumn(
        'peak_out_at_most',
        'Peak, at most',
        events.map(({ mostOut }) => mostOut),
        0,
      ),
      wordsColumn(
        'start',
        'Start',
        events.map(({ start }) => start),
      ),
      wordsColumn(
        'cause',
        'Leading cause',
        events.map(({ cause }) => cause),
      ),
    ]),
  }
}
