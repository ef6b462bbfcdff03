import type { ZodType } from 'zod'
import { count, number, object, PLACE, rows, sometimes, text, truth } from '../shared/schema'
import { CLUSTERING_FIELD } from './clustering/schema'
import { RATES_FIELD } from './on-grid/schema'

const TALLY = {
  interruptions: count('The outages that count, and are longer than a momentary one.'),
  customersInterrupted: number('The sum of their customers; null for a log without customers.').nullable(),
  customerMinutes: number('The minutes without supply, summed over customers; null likewise.').nullable(),
}

const PEAK = {
  peakTime: text('What the clock showed when most customers were out.'),
  peakOut: number('The customers out then; in a log without customers, the outages.'),
  peakOutAtMost: number(
    'The peak if nobody was back before their outage ended, though its customer-minutes say so.',
  ),
  hoursToHalf: number('The hours from then until half were back.'),
  hoursToNineTenths: number('The same for nine tenths.'),
}

const TEST = {
  from: text('The first day of the test.'),
  to: text('Its last day.'),
  share: number('The share of its customer-minutes with a place that fell in the chosen cells.'),
  chance: number('What as many cells, drawn by chance from the ranked ones, would hold on average.'),
  hindsight: number('What as many would hold at most.'),
  ranked: count('The cells that had an interruption before.'),
  chosen: count('The worst tenth of them.'),
}

const GROUP = { name: text('Its name.'), ...TALLY }
const index = (meaning: string): ZodType =>
  number(`${meaning}; null without the customers served.`).nullable()

export default {
  ...TALLY,
  ...sometimes({
    hours: number('For a log without customers, the sum of the durations.'),
    momentary: count('The outages that would count if they were longer.'),
    withoutCauses: count('The rows whose cause does not count.'),
    leftOut: object('The rows of the files that could not be used.', {
      total: count('All of them.'),
      noStart: count('Those without a start.'),
      stillOut: count('Those without an end or a duration.'),
      endsBeforeStart: count('Those that end before they start.'),
      bad: count('Those that `--skip-bad-rows` left out.'),
    }),
    from: text('The first day that is shown.'),
    to: text('The last day.'),
    years: rows('Each year that had an interruption.', {
      year: count('The year.'),
      ...TALLY,
      saifi: index('SAIFI'),
      saidiMinutes: index('SAIDI'),
      saifiNormal: index('SAIFI without the major event days'),
      saidiNormalMinutes: index('SAIDI without them'),
      thresholdMinutes: index('The daily SAIDI above which a day is one of them'),
      thresholdFromOwnYear: truth('True if the five years before had too few days to give it.'),
      majorEventDays: count('Their number.'),
      daysCovered: count('The days that lie in the log, and in none of its gaps.'),
      partial: truth('True if that is not the whole year.'),
    }),
    events: count('The groups of interruptions that overlap in time.'),
    worstEvent: object('The one with the most customer-minutes.', { ...TALLY, ...PEAK }),
    cellKm: number('The mean edge of the map’s cells.'),
    hotspots: rows('The ten cells with the most customers interrupted.', {
      ...PLACE,
      name: text('Where it lies from the nearest town.'),
      feeder: text('The feeder that cost the most minutes there.').nullable(),
      cell: text('Its H3 id.'),
      ...TALLY,
    }),
    backtest: object(
      'The map’s test on the last year; null without places or an earlier year.',
      TEST,
    ).nullable(),
    backtestByHalves: object(
      'Where that test is missing or too short, one on the later half of the interruptions.',
      TEST,
    ).nullable(),
    causes: rows('The ten with the most customer-minutes.', GROUP),
    feeders: rows('The same for feeders.', GROUP),
    regions: rows('The same for regions.', GROUP),
    checks: rows('What the health check found.', {
      check: text('Which check.'),
      count: count('The rows that it concerns, or for gaps the days.'),
      message: text('The finding, in words.'),
    }),
    rates: RATES_FIELD,
    clustering: CLUSTERING_FIELD,
    event: object(
      'With `--event`, that event. Then, and with `--cell` or `--feeder`, the first three fields are its own, and no others follow.',
      PEAK,
    ),
  }),
}
