// How sure a plan's gain is.
import type { EventRisk, RatedEvents, Risk } from '../../hazard/risk/risk'
import { standardError } from '../../statistics'

/**
 * The standard error of the difference between two risks. They use the same random numbers in each sample, so it is far
 * below the error of either.
 */
export function errorOfDifference(
  { events }: RatedEvents,
  before: Risk,
  after: Risk,
  valuesOf: (risk: EventRisk) => Float64Array,
): number {
  const errors = events.map(({ rate }, event) => {
    const valuesAfter = valuesOf(after.events[event])
    const differences = valuesOf(before.events[event]).map((value, sample) => value - valuesAfter[sample])
    return differences.length > 1 ? rate * standardError(differences) : 0
  })
  return Math.hypot(...errors)
}

/** The standard error of the load that is saved. A new line can close a loop, which leaves one risk exact and the other sampled. */
export function errorOfGain(set: RatedEvents, before: Risk, after: Risk): number {
  const isPaired = !before.isExact && !after.isExact && !Number.isNaN(before.error.unserved)
  if (!isPaired) return Math.hypot(before.error.unserved, after.error.unserved)
  return errorOfDifference(set, before, after, ({ values }) => values.unserved)
}
