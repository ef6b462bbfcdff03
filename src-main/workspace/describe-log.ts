import { onceFor } from '../engine/once'
import { coverageOf } from '../engine/record/coverage'
import { hasCustomerMinutes, type Categories } from '../engine/record/log'
import type { OutageLog } from '../grid/grid'
import { daysInWords, isoDay } from '../results/sentences/dates'
import { NOT_GIVEN } from '../studies/shared/record/causes'
import type { LogInfo } from './protocol'

/** A column with more causes than this holds free text, and a list of them all would help nobody. */
const MOST_CAUSES = 2000

function commonestCauses({ codes, labels }: Categories): LogInfo['causes'] {
  const rows = new Int32Array(labels.length + 1)
  for (let row = 0; row < codes.length; row++) rows[codes[row] + 1]++
  const causes = [NOT_GIVEN, ...labels].map((label, i) => ({ label, rows: rows[i] }))
  return causes
    .filter(({ rows }) => rows > 0)
    .sort((a, b) => b.rows - a.rows)
    .slice(0, MOST_CAUSES)
}

export const describeLog = onceFor((log: OutageLog): LogInfo => {
  const { span } = coverageOf(log)
  return {
    rows: log.count,
    firstDay: isoDay(span.first),
    lastDay: isoDay(span.last),
    period: daysInWords(span),
    has: { places: log.lon !== undefined, customers: hasCustomerMinutes(log) },
    causes: log.cause ? commonestCauses(log.cause) : [],
  }
})
