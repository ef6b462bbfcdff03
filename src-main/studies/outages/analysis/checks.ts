// The health of a log: what its figures rest on that a reader would not suspect.
import { total } from '../../../engine/arrays'
import { dayCount, yearOfDay, commonDays } from '../../../engine/record/calendar'
import { customerMinutesOf, customersOf, dayOf, hasCustomerMinutes } from '../../../engine/record/log'
import { repeatedRows } from '../../../engine/record/repeats'
import { rowsWhere } from '../../../engine/record/tally'
import { greatCircleKm } from '../../../engine/spatial/sphere'
import { percentile } from '../../../engine/statistics'
import { loadTowns } from '../../../formats/gis/atlas'
import { nearestTown } from '../../../grid/atlas'
import { daysInWords } from '../../../results/sentences/dates'
import { counted, formatNumber, listed, percent } from '../../../results/sentences/phrases'
import { looksPlanned, looksUnknown, NOT_GIVEN } from '../../shared/record/causes'
import { lossNoun, quoted, rowInWords } from '../sentences/names'
import type { RecordAnalysis } from './analysis'

const DECIDING_SHARE = 0.1
/** Among fewer rows, one is bound to be a large part. */
const LEAST_ROWS = 100
/** A check that touches this share of the figures is told beside them. */
const SERIOUS_SHARE = 0.1
const PLACES_SAMPLED = 5000
/** A place is a stray if it lies this many times as far from the middle as nineteen in twenty do, and at least so far. */
const STRAY = { times: 4, km: 100 }
const FAR_FROM_TOWNS_KM = 300

export interface LogCheck {
  check: string
  /** The rows that it concerns, or for gaps the days. */
  count: number
  sentence: string
  /** Set if it changes how the figures should be read: what page one says of it. */
  caveat?: string
  /** Its sentence points to single rows, so a public report leaves it out. */
  namesRows?: boolean
}

type Check = (analysis: RecordAnalysis) => LogCheck | undefined

const seriousIf = (share: number, caveat: (share: string) => string): string | undefined =>
  share >= SERIOUS_SHARE ? caveat(percent(share)) : undefined

const LEFT_OUT_REASONS = {
  noStart: 'without a start',
  stillOut: 'still out, or without an end',
  endsBeforeStart: 'ending before the start',
  bad: 'unreadable',
}

const leftOut: Check = ({ log }) => {
  const count = total(Object.values(log.leftOut))
  if (count === 0) return undefined
  const reasons = Object.entries(LEFT_OUT_REASONS).flatMap(([key, reason]) => {
    const rows = log.leftOut[key as keyof typeof LEFT_OUT_REASONS]
    return rows > 0 ? `${formatNumber(rows)} ${reason}` : []
  })
  return {
    check: 'left-out',
    count,
    sentence: `${counted(count, 'row is', 'rows are')} left out: ${reasons.join('; ')}.`,
    caveat: seriousIf(count / (log.count + count), (share) => `${share} of its rows could not be used.`),
  }
}

const gaps: Check = ({ coverage, period }) => {
  const shown = coverage.gaps.map((gap) => commonDays(gap, period)).filter(dayCount)
  if (shown.length === 0) return undefined
  const count = total(shown.map(dayCount))
  const longest = shown.reduce((a, b) => (dayCount(b) > dayCount(a) ? b : a))
  const which = shown.length > 1 ? `, in ${shown.length} stretches; the longest is` : ','
  return {
    check: 'gaps',
    count,
    sentence: `The log has no row for ${counted(count, 'day')}${which} ${daysInWords(longest)}. A gap looks like calm, so the figures may be too low.`,
    caveat: `It has no row for ${counted(count, 'day')}, so they may be too low.`,
  }
}

const repeats: Check = ({ log, ordered, all }) => {
  const repeated = repeatedRows(log, ordered)
  if (repeated.length === 0) return undefined
  const share = total(repeated.map((row) => customerMinutesOf(log, row))) / all.customerMinutes
  const noun = hasCustomerMinutes(log) ? 'customer-minutes' : 'hours'
  return {
    check: 'repeated',
    count: repeated.length,
    sentence: `${counted(repeated.length, 'row repeats', 'rows repeat')} another in every column that was read, such as ${rowInWords(log, repeated[0])}. They are kept, and hold ${percent(share || 0)} of the ${noun}.`,
    caveat: seriousIf(share, (part) => `Rows that repeat another hold ${part} of the ${noun}.`),
    namesRows: true,
  }
}

const maskedCounts: Check = ({ rows, all, mask }) => {
  if (!mask) return undefined
  const excess = (mask.rows * (mask.customers - 1)) / all.customers
  return {
    check: 'masked',
    count: mask.rows,
    sentence: `${percent(mask.rows / rows.length)} of the interruptions say ${mask.customers} customers, which looks like a mask for small counts. If each stood for one, the customers interrupted would be ${percent(excess)} fewer.`,
    caveat: seriousIf(
      excess,
      (share) => `Small counts of customers look masked, and may add up to ${share} to their sum.`,
    ),
  }
}

/** The interruptions and the share of the loss of the causes that pass the test, and their names. */
function causesThat(
  { causes }: RecordAnalysis,
  passes: (name: string) => boolean,
): { count: number; share: number; names: string[] } | undefined {
  const found = Array.from(causes?.ranking ?? []).filter((cause) => passes(causes?.groups.names[cause] ?? ''))
  if (!causes || found.length === 0) return undefined
  return {
    count: total(found.map((cause) => causes.tallies.interruptions[cause])),
    share: total(found.map((cause) => causes.share[cause])),
    names: found.map((cause) => causes.groups.names[cause]),
  }
}

export const plannedCauses = (analysis: RecordAnalysis): string[] =>
  causesThat(analysis, looksPlanned)?.names ?? []

export const unknownShare = (analysis: RecordAnalysis): number =>
  causesThat(analysis, looksUnknown)?.share ?? 0

const unknownCauses: Check = (analysis) => {
  const unknown = causesThat(analysis, looksUnknown)
  if (!unknown) return undefined
  const names = unknown.names.map((name) => (name === NOT_GIVEN ? 'an empty cell' : quoted(name)))
  return {
    check: 'unknown-causes',
    count: unknown.count,
    sentence: `The cause of ${percent(unknown.share)} of the ${lossNoun(analysis.log)} is not known: ${listed(names, 3)}.`,
    caveat: seriousIf(
      unknown.share,
      (share) => `It gives no cause for ${share} of the ${lossNoun(analysis.log)}.`,
    ),
  }
}

const planned: Check = (analysis) => {
  const work = causesThat(analysis, looksPlanned)
  if (!work) return undefined
  return {
    check: 'planned',
    count: work.count,
    sentence: `${percent(work.share)} of the ${lossNoun(analysis.log)} look planned, and are counted with the rest: ${listed(work.names.map(quoted), 3)}.`,
    caveat: seriousIf(
      work.share,
      (share) => `Planned work is counted, and seems to make up ${share} of the ${lossNoun(analysis.log)}.`,
    ),
  }
}

const withoutPlace: Check = ({ log, rows, cells }) => {
  const count = rows.length - total(cells?.tallies.interruptions)
  if (!cells || count === 0) return undefined
  const share = Math.max(0, 1 - total(cells.share))
  return {
    check: 'no-place',
    count,
    sentence: `${counted(count, 'interruption has', 'interruptions have')} no place, so the map lacks ${percent(share)} of the ${lossNoun(log)}.`,
    caveat: seriousIf(share, (part) => `The map lacks ${part} of the ${lossNoun(log)}, which have no place.`),
  }
}

const offTheMap: Check = ({ log, rows }) => {
  const { lon, lat } = log
  const placed = lon && rowsWhere(rows, (row) => !Number.isNaN(lon[row]))
  if (!lon || !lat || !placed?.length) return undefined
  const stride = Math.ceil(placed.length / PLACES_SAMPLED)
  const sample = Array.from({ length: Math.ceil(placed.length / stride) }, (_, i) => placed[i * stride])
  // A real value, since the mean of two longitudes may lie on the far side of the world.
  const [east, north] = [lon, lat].map(
    (axis) => Float64Array.from(sample, (row) => axis[row]).sort()[sample.length >> 1],
  )
  const townKm = nearestTown(loadTowns(), east, north).km
  if (townKm > FAR_FROM_TOWNS_KM)
    return {
      check: 'off-the-map',
      count: placed.length,
      sentence: `The middle of the places lies ${formatNumber(townKm, 0)} km from any town. Longitude and latitude may be swapped, or lack a sign.`,
      caveat: 'Its places lie far from any town, and may be wrong.',
    }
  const kmFromMiddle = (row: number): number => greatCircleKm(east, north, lon[row], lat[row])
  const reachKm = Math.max(STRAY.km, STRAY.times * percentile(Float64Array.from(sample, kmFromMiddle), 0.95))
  // No degree is longer than 112 km, which clears most places without trigonometry.
  const mayBeFar = (row: number): boolean =>
    112 * (Math.abs(lon[row] - east) + Math.abs(lat[row] - north)) > reachKm
  const strays = rowsWhere(placed, (row) => mayBeFar(row) && kmFromMiddle(row) > reachKm)
  if (strays.length === 0) return undefined
  return {
    check: 'off-the-map',
    count: strays.length,
    sentence: `${counted(strays.length, 'interruption lies', 'interruptions lie')} far from all the others, such as ${rowInWords(log, strays[0])}, ${formatNumber(kmFromMiddle(strays[0]), 0)} km from their middle. Check the coordinates.`,
    namesRows: true,
  }
}

const decidingRows: Check = ({ log, rows, years }) => {
  if (!hasCustomerMinutes(log)) return undefined
  const judged = years.filter(({ all }) => all.interruptions >= LEAST_ROWS && all.customerMinutes > 0)
  const least = DECIDING_SHARE * Math.min(...judged.map(({ all }) => all.customerMinutes))
  const deciding = Array.from(rowsWhere(rows, (row) => customerMinutesOf(log, row) >= least))
    .map((row) => {
      const year = yearOfDay(dayOf(log, row))
      const whole = judged.find((period) => period.year === year)?.all.customerMinutes ?? Infinity
      return { row, year, share: customerMinutesOf(log, row) / whole }
    })
    .filter(({ share }) => share >= DECIDING_SHARE)
    .sort((a, b) => b.share - a.share)
  if (deciding.length === 0) return undefined
  const named = deciding.map(
    ({ row, year, share }) => `${percent(share)} of ${year} (${rowInWords(log, row)})`,
  )
  return {
    check: 'deciding-rows',
    count: deciding.length,
    sentence: `Single rows hold much of a year’s customer-minutes: ${listed(named, 3)}. Check their times and customers.`,
    caveat: `A single row holds ${percent(deciding[0].share)} of the minutes lost in ${deciding[0].year}.`,
    namesRows: true,
  }
}

const moreThanServed: Check = ({ log, rows, served, years }) => {
  if (!served || !log.customers) return undefined
  const most = Math.max(...years.map(({ year }) => served.inYear(year)))
  const larger = rowsWhere(rows, (row) => customersOf(log, row) > most)
  if (larger.length === 0) return undefined
  return {
    check: 'more-than-served',
    count: larger.length,
    sentence: `${counted(larger.length, 'row names', 'rows name')} more customers than the ${formatNumber(most)} who are served, such as ${rowInWords(log, larger[0])}. Check both numbers.`,
    caveat: 'Some outages name more customers than are served, so a number is wrong.',
    namesRows: true,
  }
}

const CHECKS = [
  moreThanServed,
  gaps,
  maskedCounts,
  decidingRows,
  leftOut,
  unknownCauses,
  planned,
  repeats,
  withoutPlace,
  offTheMap,
]

/** What was found, the serious first. */
export function checkLog(analysis: RecordAnalysis): LogCheck[] {
  const found = CHECKS.flatMap((check) => check(analysis) ?? [])
  return found.sort((a, b) => Number(!a.caveat) - Number(!b.caveat))
}
