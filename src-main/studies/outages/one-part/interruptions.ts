import {
  clockAt,
  customerMinutesOf,
  hasCustomerMinutes,
  minutesOf,
  type Categories,
} from '../../../engine/record/log'
import { tallyBy, totalTally, type OutageTally } from '../../../engine/record/tally'
import { TextBuilder } from '../../../grid/columns/text-builder'
import { locationOf } from '../../../grid/grid'
import { isoMinute } from '../../../results/sentences/dates'
import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import type { RecordSetting } from '../analysis/setting'

export const tallyOfRows = ({ log, coverage }: RecordSetting, rows: Int32Array): OutageTally =>
  totalTally(tallyBy(log, rows, coverage.byDay))

/** The rows of the log themselves, which no public report shows. */
export function interruptionsTable({ log }: RecordSetting, rows: Int32Array): Table {
  const numbers = (key: string, title: string, valueOf: (row: number) => number, decimals?: number): Column =>
    numberColumn(
      key,
      title,
      new Float64Array(rows.length).map((_, at) => valueOf(rows[at])),
      decimals,
    )
  const category = (key: string, title: string, column?: Categories): Column | undefined =>
    column && {
      key,
      title,
      kind: 'category',
      values: rows.map((row) => column.codes[row]),
      labels: column.labels,
    }
  const starts = new TextBuilder()
  for (const row of rows) starts.add(isoMinute(clockAt(log, row)))
  const { customers, lon, lat, origin } = log
  const files = origin.files.length > 1 && {
    values: rows.map((row) => origin.files.findLastIndex(({ first }) => first <= row)),
    labels: origin.files.map(({ name }) => name.replace(/^.*[/\\]/, '')),
  }
  const columns: (Column | false | undefined)[] = [
    { key: 'start', title: 'Start', kind: 'text', values: starts.finish(), sensitive: true },
    numbers('minutes', 'Minutes', (row) => minutesOf(log, row), 0),
    customers && numbers('customers', 'Customers', (row) => customers[row], 0),
    hasCustomerMinutes(log) &&
      numbers('customer_minutes', 'Customer-minutes', (row) => customerMinutesOf(log, row), 0),
    category('cause', 'Cause', log.cause),
    category('substation', 'Substation', log.substation),
    category('feeder', 'Feeder', log.feeder),
    category('line', 'Line', log.line),
    category('node', 'Node', log.node),
    category('region', 'Region', log.region),
    lon && numbers('lon', 'Longitude', (row) => lon[row], 4),
    lat && numbers('lat', 'Latitude', (row) => lat[row], 4),
    files && { key: 'file', title: 'File', kind: 'category', ...files },
    numbers('row', 'Row of the file', (row) => locationOf(log, row).row ?? NaN),
  ]
  return {
    id: 'interruptions',
    title: 'Interruptions',
    rank: { by: hasCustomerMinutes(log) ? 'customer_minutes' : 'minutes', descending: true },
    place: lon && { lon: 'lon', lat: 'lat' },
    columns: columns.filter((column) => typeof column === 'object'),
  }
}
