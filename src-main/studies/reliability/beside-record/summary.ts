import { orNull, type Json } from '../../../results/json'
import { feedersWithinChance, sharesDaysWithRates, typicalFactor } from './agreement'
import type { RecordComparison } from './analysis'

export function recordSummary(record: RecordComparison): Json {
  const { years, matched, selection, whole } = record
  return {
    years,
    interruptions: matched,
    unmatched: selection.rows.length - matched,
    faultsPerYear: whole.recorded.faults,
    predictedFaultsPerYear: whole.predicted.faults,
    saifi: orNull(whole.recorded.saifi),
    saidiHours: orNull(whole.recorded.saidiHours),
    feedersWithinChance: feedersWithinChance(record),
    typicalFactor: orNull(typicalFactor(record)),
    sameDaysAsRates: sharesDaysWithRates(record) ?? null,
  }
}
