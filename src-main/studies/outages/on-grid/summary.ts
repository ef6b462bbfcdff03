import { gather, total } from '../../../engine/arrays'
import type { Json } from '../../../results/json'
import type { LineRates } from './analysis'

/** The faults a year of a km of line, over the lines that have a length; NaN if none has. */
export const faultsPerKm = ({ faults, km, withLength, years }: LineRates): number =>
  total(gather(faults, withLength)) / total(gather(km, withLength)) / years

const finiteOrNull = (value: number): number | null => (Number.isFinite(value) ? value : null)

export function ratesSummary(rates: LineRates): Json {
  const { years, matched, byPlace, selection, repairHours, withLength, model } = rates
  const { logScale, exponent, shape } = model
  const hasLengths = withLength.length > 0
  return {
    years,
    matched,
    matchedByPlace: byPlace,
    unmatched: selection.rows.length - matched,
    failuresPerKm: hasLengths ? faultsPerKm(rates) : null,
    repairHours,
    fit: hasLengths ? { a: finiteOrNull(Math.exp(logScale)), b: exponent, k: finiteOrNull(shape) } : null,
  }
}
