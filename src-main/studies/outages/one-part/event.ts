// One event: its curve, its replay, and what it gives a storm model to be judged by.
import { evenPositions, gather, total } from '../../../engine/arrays'
import { ringsOf } from '../../../engine/hazard/exposure/polygons'
import { outageCurve, peakOf } from '../../../engine/record/events'
import { clockAt } from '../../../engine/record/log'
import { rowsByGroup, tallyAt, tallyBy } from '../../../engine/record/tally'
import { placeOfSum } from '../../../engine/spatial/extent'
import { resolutionFor } from '../../../engine/spatial/hotspots'
import { unitVectors } from '../../../engine/spatial/sphere'
import { InputError } from '../../../errors'
import { isoMinute } from '../../../results/sentences/dates'
import { counted, roughly } from '../../../results/sentences/phrases'
import { numberColumn, type Table } from '../../../results/tables/table'
import type { Outcome } from '../../study'
import { eventAtRank, rankedEvents, type RecordedEvent } from '../analysis/events'
import { cellsOfLog, leadingCause } from '../analysis/hotspots'
import type { LogRegions } from '../analysis/regions'
import type { RecordSetting } from '../analysis/setting'
import { eventChart, eventReplay } from '../figures/event'
import { eventSentences } from '../sentences/findings'
import { quoted, scopeSentence } from '../sentences/names'
import { peakJson, tallyJson } from '../summary'
import { filledColumns, wordsColumn } from '../tables/columns'
import { interruptionsTable } from './interruptions'

type Point = [lon: number, lat: number]

function meanPlace(points: Point[]): Point {
  const placed = points.filter(([lon]) => !Number.isNaN(lon))
  if (placed.length === 0) return [NaN, NaN]
  const vectors = unitVectors({
    lon: Float64Array.from(placed, ([lon]) => lon),
    lat: Float64Array.from(placed, ([, lat]) => lat),
  })
  const { lon, lat } = placeOfSum([0, 1, 2].map((axis) => total(vectors.filter((_, at) => at % 3 === axis))))
  return [lon, lat]
}

const PLACES_SAMPLED = 1000

/** Where each region's customers live: the middle of all its outages in the log or, without any, of its outline. */
function regionPlaces({ log, rows }: RecordSetting, regions: LogRegions): Point[] {
  const rowsOf = rowsByGroup(rows, regions)
  const { outlines } = regions
  return regions.names.map((name, region) => {
    const own = rowsOf(region)
    const sample = Array.from(gather(own, evenPositions(own.length, PLACES_SAMPLED)))
    const place = meanPlace(sample.map((row) => [log.lon?.[row] ?? NaN, log.lat?.[row] ?? NaN]))
    const polygon = outlines?.names.indexOf(name) ?? -1
    if (!outlines || polygon < 0 || !Number.isNaN(place[0])) return place
    return meanPlace(ringsOf(outlines.polygons, polygon).flat())
  })
}

/** A row for every region, since one that lost nobody is an observation too. */
function observedTable(setting: RecordSetting, event: RecordedEvent, regions: LogRegions): Table {
  const { log, choices } = setting
  const { names } = regions
  const rowsOf = rowsByGroup(event.rows, regions)
  const peaks = names.map((_, region) =>
    rowsOf(region).length > 0 ? peakOf(outageCurve(log, rowsOf(region))).customers : 0,
  )
  const places = regionPlaces(setting, regions)
  const { customerMinutes } = tallyBy(log, event.rows, regions)
  return {
    id: 'observed',
    title: 'Peak by region',
    rank: { by: 'customers_out', descending: true },
    columns: filledColumns([
      wordsColumn(
        'storm',
        'Storm',
        names.map(() => choices.storm ?? ''),
      ),
      wordsColumn('region', 'Region', names, true),
      numberColumn(
        'lon',
        'Longitude',
        places.map(([lon]) => lon),
        3,
      ),
      numberColumn(
        'lat',
        'Latitude',
        places.map(([, lat]) => lat),
        3,
      ),
      numberColumn('customers', 'Customers served', regions.customers ?? [], 0),
      numberColumn('customers_out', 'Customers out at its peak', peaks, 0),
      numberColumn(
        'customer_hours',
        'Customer-hours',
        customerMinutes.map((minutes) => minutes / 60),
        0,
      ),
    ]),
  }
}

export function replayEvent(setting: RecordSetting, rank: number): Outcome {
  const { log, choices, logRegions } = setting
  const events = rankedEvents(setting)
  if (rank > events.groups.count)
    throw new InputError(
      `There ${events.groups.count > 1 ? 'are' : 'is'} only ${counted(events.groups.count, 'event')}.`,
      'Take a rank from the table of events.',
      { inOption: 'event' },
    )
  const event = eventAtRank(setting, events, rank - 1)
  const tally = tallyAt(events.tallies, events.ranking[rank - 1])
  const [first, last] = [0, -1].map((at) => isoMinute(clockAt(log, event.rows.at(at) as number)))
  const customers = log.customers ? `, and cut off ${roughly(tally.customers)} customers` : ''
  const cause = leadingCause(log, event.rows)
  const notes = [
    event.rows.length > 1
      ? `Its ${counted(event.rows.length, 'outage')} began between ${first} and ${last}${customers}.`
      : 'It is a single outage.',
    cause && `The leading known cause is ${quoted(cause)}.`,
    log.customerMinutes &&
      'An outage that was restored in stages is drawn as ending when its average customer had power again. The true peak may be higher, but no higher than if all had waited until its end.',
    choices.storm &&
      log.customers &&
      logRegions &&
      'With its peaks by region, and those of at least two more storms, “calibrate” fits a storm curve to your own record.',
    log.customers &&
      !logRegions &&
      'With regions, it would also give each one’s peak, for a storm model to be judged by.',
  ]
  return {
    headline:
      eventSentences(setting, event, rank === 1 ? 'The worst event' : `Event ${rank}`).join(' ') +
      scopeSentence(log, choices),
    anonymous:
      event.rows.length > 1 && !choices.eventsByRegion
        ? undefined
        : 'This event may be of very few customers, and is withheld.',
    notes: notes.filter((note) => typeof note === 'string'),
    observed: true,
    summary: { ...tallyJson(log, tally), event: peakJson(setting, event) },
    tables: () => [
      interruptionsTable(setting, event.rows),
      ...(log.customers && logRegions ? [observedTable(setting, event, logRegions)] : []),
    ],
    figures() {
      const cells = cellsOfLog(log, resolutionFor(choices.cellKm))
      const replay = cells && eventReplay(setting, event, cells)
      return {
        charts: [eventChart(setting, event, 'event', 'The course of the event')],
        layers: replay ? [replay] : [],
      }
    },
  }
}
