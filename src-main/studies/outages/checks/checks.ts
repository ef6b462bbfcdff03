// The health of a log: what its figures rest on that a reader would not suspect.
import type { RecordAnalysis } from '../analysis/analysis'
import { planned, unknownCauses } from './causes'
import type { LogCheck } from './check'
import { gaps, strayDates } from './dates'
import { offTheMap, withoutPlace } from './places'
import { decidingRows, leftOut, maskedCounts, moreThanServed, repeats, withoutCustomers } from './rows'
import { spellings } from './spellings'

const CHECKS = [
  moreThanServed,
  gaps,
  maskedCounts,
  decidingRows,
  leftOut,
  withoutCustomers,
  strayDates,
  unknownCauses,
  planned,
  spellings('causes', 'cause'),
  spellings('feeders', 'feeder'),
  spellings('regions', 'region'),
  repeats,
  withoutPlace,
  offTheMap,
]

/** What was found, the serious first. */
export function checkLog(analysis: RecordAnalysis): LogCheck[] {
  const found = CHECKS.flatMap((check) => check(analysis) ?? [])
  return found.sort((a, b) => Number(!a.caveat) - Number(!b.caveat))
}
