// Major event days, by the 2.5 beta method of IEEE 1366.
import { total } from '../arrays'
import { daysOfYear, onDays, yearsIn, type Days } from './calendar'

const DEVIATIONS = 2.5
const YEARS_BEFORE = 5
export const LEAST_DAYS_BEFORE = 200
export const LEAST_DAYS = 20

export interface Threshold {
  /** In the unit of the daily figures; NaN if there are too few days. */
  value: number
  /** The years before had too few days, so the year's own were used. */
  isFromOwnYear: boolean
}

export interface MajorDays {
  thresholds: Map<number, Threshold>
  /** 1 for each day of the span that lies above its year's threshold. */
  isMajor: Uint8Array
}

function thresholdOf(positive: Float64Array): number {
  if (positive.length < LEAST_DAYS) return NaN
  const logs = positive.map(Math.log)
  const mean = total(logs) / logs.length
  const variance = total(logs.map((value) => (value - mean) ** 2)) / (logs.length - 1)
  return Math.exp(mean + DEVIATIONS * Math.sqrt(variance))
}

/** `dailySaidi` has an item for each day of `span`. */
export function findMajorDays(dailySaidi: Float64Array, span: Days): MajorDays {
  const positiveOn = (days: Days): Float64Array => onDays(dailySaidi, span, days).filter((saidi) => saidi > 0)
  const thresholds = new Map<number, Threshold>()
  const isMajor = new Uint8Array(dailySaidi.length)
  for (const year of yearsIn(span)) {
    const days = daysOfYear(year)
    const before = positiveOn({ first: daysOfYear(year - YEARS_BEFORE).first, last: days.first - 1 })
    const isFromOwnYear = before.length < LEAST_DAYS_BEFORE
    const value = thresholdOf(isFromOwnYear ? positiveOn(days) : before)
    thresholds.set(year, { value, isFromOwnYear })
    // Where all days are alike, rounding must not lift them over their own mean.
    const marks = onDays(dailySaidi, span, days).map((saidi) => Number(saidi > value * (1 + 1e-12)))
    onDays(isMajor, span, days).set(marks)
  }
  return { thresholds, isMajor }
}
