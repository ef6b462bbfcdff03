import { indices } from '../../../engine/arrays'
import { FITTED_DAYS } from '../../../formats/side-tables/failure-table'
import { isoDay } from '../../../results/sentences/dates'
import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import type { LineRates } from './analysis'

/** NaN for a line without a length. */
export const ratesPerKm = ({ perYear, km }: LineRates): Float64Array =>
  perYear.map((rate, line) => (km[line] > 0 ? rate / km[line] : NaN))

export function ratesTable(rates: LineRates): Table {
  const { perYear, repairHours, faults, km, selection } = rates
  const dayColumn = (key: string, title: string, day: number): Column => ({
    key,
    title,
    kind: 'category',
    values: new Uint8Array(km.length),
    labels: [isoDay(day)],
  })
  return {
    id: 'rates',
    title: 'Failure rates of the lines',
    rank: { by: 'failures_per_year', descending: true },
    columns: [
      { key: 'line', title: 'Line', kind: 'line', values: indices(km.length) },
      numberColumn('failures_per_year', 'Failures a year', perYear),
      numberColumn('repair_h', 'Repair (h)', new Float64Array(km.length).fill(repairHours), 1),
      numberColumn('recorded', 'Faults recorded', faults),
      numberColumn('length_km', 'Length (km)', km),
      numberColumn('per_km', 'Failures a km and year', ratesPerKm(rates)),
      dayColumn(FITTED_DAYS.first, 'From', selection.period.first),
      dayColumn(FITTED_DAYS.last, 'To', selection.period.last),
    ],
  }
}
