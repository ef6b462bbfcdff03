// How far the prediction and the record agree.
import { commonDays, dayCount } from '../../../engine/record/calendar'
import { poissonTail } from '../../../engine/spatial/significance'
import { percentile } from '../../../engine/statistics'
import type { ComparedYear, RecordComparison } from './analysis'

const TAIL = 0.025

/** Whether the recorded faults lie within the range in which the predicted rate puts 95 records in 100. */
export function isWithinChance({ predicted, recorded }: ComparedYear, years: number): boolean {
  const expected = predicted.faults * years
  const found = Math.round(recorded.faults * years)
  return poissonTail(expected, found) > TAIL && 1 - poissonTail(expected, found + 1) > TAIL
}

export const feedersWithinChance = ({ feeders, years }: RecordComparison): number =>
  feeders.filter((feeder) => isWithinChance(feeder, years)).length

/** The median factor between a feeder's two SAIDIs, over the feeders where both are above 0; NaN if there is none. */
export function typicalFactor({ feeders }: RecordComparison): number {
  const errors = Float64Array.from(feeders, ({ predicted, recorded }) =>
    Math.abs(Math.log(predicted.saidiHours / recorded.saidiHours)),
  )
  return Math.exp(percentile(errors.filter(Number.isFinite), 0.5))
}

/** Undefined if the rates do not say which days they came from. */
export const sharesDaysWithRates = ({ fittedDays, selection }: RecordComparison): boolean | undefined =>
  fittedDays && dayCount(commonDays(fittedDays, selection.period)) > 0
