// Reads one table of an outage log.
import type { NumberArray } from '../../engine/arrays'
import type { Categories } from '../../engine/record/log'
import { InputError } from '../../errors'
import { sharedStart } from '../../grid/columns/text-builder'
import type { OutageLog } from '../../grid/grid'
import { option, phrase } from '../../messages'
import { listed } from '../../results/sentences/phrases'
import type { InputTable } from '../assemble/roles/roles'
import { refuseRow } from '../import/bad-rows'
import { note } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import type { DateOrder } from '../import/read-options'
import type { CategoryColumn } from '../table/category-column'
import type { ColumnKind, ColumnRequest } from '../table/columns'
import type { TimeZone } from '../times/time-zone'
import {
  readCustomerMinutes,
  readCustomers,
  readDurations,
  textsOf,
  warnOfOddCustomerMinutes,
} from './log-numbers'
import { readLogPlaces } from './log-places'
import { columnsOfSide, LOG_ROLES, type LogRole } from './log-roles'
import { LogTable } from './log-table'
import { readLogTimes } from './log-times'
import { NAME_THE_TIMES } from './recognise-log'

/** What databases write for an empty cell. "None" and "N/A" may be a utility's own names for a cause. */
const NO_VALUE = /^(null|nan|\\N|)$/i

/** Moves the rows that are kept to the front of the column, so that a large log is not held twice. */
function keptRows<Column extends NumberArray>(values: Column, isLeftOut: Uint8Array): Column {
  let count = isLeftOut.indexOf(1)
  if (count < 0) return values
  for (let start = isLeftOut.indexOf(0, count); start >= 0;) {
    const next = isLeftOut.indexOf(1, start)
    const end = next < 0 ? values.length : next
    values.copyWithin(count, start, end)
    count += end - start
    start = isLeftOut.indexOf(0, end)
  }
  return values.subarray(0, count) as Column
}

/** Labels that differ only in their spaces or in how an accent is stored are one. Undefined if no row has a label. */
function categoriesOf(column: CategoryColumn, isLeftOut: Uint8Array): Categories | undefined {
  const codes = keptRows(column.codes, isLeftOut)
  const texts = textsOf(column)
  const codeOfLabel = new Map<string, number>()
  function newCode(text: string): number {
    const label = text.replace(/\s+/g, ' ').trim().normalize()
    if (NO_VALUE.test(label)) return -1
    if (!codeOfLabel.has(label)) codeOfLabel.set(label, codeOfLabel.size)
    return codeOfLabel.get(label) as number
  }
  const UNSEEN = -2
  const newCodes = new Int32Array(texts.length).fill(UNSEEN)
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row]
    if (code < 0) continue
    if (newCodes[code] === UNSEEN) newCodes[code] = newCode(texts[code])
    codes[row] = newCodes[code]
  }
  return codeOfLabel.size > 0 ? { codes, labels: [...codeOfLabel.keys()] } : undefined
}

function reportRoles(table: LogTable, dateOrder?: DateOrder): void {
  const { sheet, roles, rivals = {} } = table.table
  const used = LOG_ROLES.filter((role) => roles[role] !== undefined)
  const taken = used.map((role) => `“${table.titleOf(role)}” as ${role}`)
  const order = dateOrder ? ` Dates have the ${dateOrder.replace('-', ' ')}.` : ''
  const text = phrase`Read as an outage log, with ${listed(taken)}.${order} To change a role, use ${option('columns')}.`
  table.context.report(note('log-roles', { file: sheet.name }, text))
  if (sheet.headless)
    table.warn(
      'no-header',
      phrase`There is no header, so the first two columns of times are taken as the start and the end. Add a header, or give columns their roles by number, as with ${option('columns', 'customers=3')}.`,
    )
  const hasEnd = columnsOfSide(roles, 'end').length > 0
  for (const role of used) {
    const free = (rivals[role] ?? []).filter((column) => !Object.values(roles).includes(column))
    if (free.length === 0 || (role === 'minutes' && hasEnd)) continue
    const others = free.map((column) => sheet.header[column])
    const names = listed(
      others.map((title) => `“${title}”`),
      4,
    )
    const other = `${role}=${others[0]}`
    table.warn(
      'log-role-choice',
      phrase`“${table.titleOf(role)}” was taken as ${role}, but ${names} could be meant. To choose, use ${option('columns', other.includes(' ') ? `"${other}"` : other)}.`,
    )
  }
}

function requireTimes({ sheet, roles }: InputTable): void {
  const hasStart = columnsOfSide(roles, 'start').length > 0
  if (hasStart && (columnsOfSide(roles, 'end').length > 0 || roles.minutes !== undefined)) return
  throw new InputError(
    `The outage log has no column for ${hasStart ? 'the end or the duration' : 'the start'} among ${listed(sheet.header, 12)}.`,
    phrase`To read it, ${NAME_THE_TIMES}.`,
    { file: sheet.name, code: 'missing-column' },
  )
}

export async function readLogTable(
  input: InputTable,
  context: ReadContext,
  zone?: TimeZone,
): Promise<OutageLog> {
  requireTimes(input)
  const { sheet, roles } = input
  const request = <Kind extends ColumnKind>(
    column: number | undefined,
    kind: Kind,
  ): ColumnRequest<Kind> | undefined => (column === undefined ? undefined : { column, kind })
  const starts = columnsOfSide(roles, 'start')
  const ends = columnsOfSide(roles, 'end')
  let unsplitRows = 0
  const { row, columns } = await sheet.read(
    {
      start: request(starts.at(0), 'time'),
      startTime: request(starts.slice(1).at(-1), 'time'),
      end: request(ends.at(0), 'time'),
      endTime: request(ends.slice(1).at(-1), 'time'),
      minutes: request(roles.minutes, 'number'),
      customers: request(roles.customers, 'category'),
      customerMinutes: request(roles.customer_minutes, 'number'),
      lon: request(roles.lon, 'coordinate'),
      lat: request(roles.lat, 'coordinate'),
      geometry: request(roles.geometry, 'text'),
      cause: request(roles.cause, 'category'),
      substation: request(roles.substation, 'category'),
      feeder: request(roles.feeder, 'category'),
      region: request(roles.region, 'category'),
      node: request(roles.node, 'category'),
      line: request(roles.line, 'category'),
    },
    (bad) => {
      unsplitRows++
      refuseRow(context, bad)
    },
  )
  const table = new LogTable(input, row, context)
  const written = {
    starts: [columns.start, columns.startTime].filter((column) => column !== undefined),
    ends: [columns.end, columns.endTime].filter((column) => column !== undefined),
    durations: columns.minutes && (await readDurations(table, columns.minutes, columns.end?.forms)),
  }
  const { start, end, clockOffset, leftOut, dateOrder } = readLogTimes(table, written, zone)
  reportRoles(table, dateOrder)
  const customers = columns.customers && readCustomers(table, columns.customers)
  const customerMinutes =
    columns.customerMinutes && (await readCustomerMinutes(table, columns.customerMinutes))
  warnOfOddCustomerMinutes(table, { count: row.length, start, end, customers, customerMinutes })
  const places = await readLogPlaces(table, columns)

  const kept = <Column extends NumberArray>(values: Column): Column => keptRows(values, table.isLeftOut)
  const categories = (role: LogRole & keyof typeof columns & keyof OutageLog): Categories | undefined => {
    const column = columns[role] as CategoryColumn | undefined
    return column && categoriesOf(column, table.isLeftOut)
  }
  // A sheet in memory hands out its own row numbers, which it still needs.
  const keptNumbers = kept(sheet.layout ? row : sharedStart(row, row.length))
  return {
    count: keptNumbers.length,
    start: kept(start),
    end: kept(end),
    clockOffset: clockOffset && kept(clockOffset),
    customers: customers && kept(customers),
    customerMinutes: customerMinutes && kept(customerMinutes),
    lon: places && kept(places.lon),
    lat: places && kept(places.lat),
    cause: categories('cause'),
    substation: categories('substation'),
    feeder: categories('feeder'),
    region: categories('region'),
    node: categories('node'),
    line: categories('line'),
    origin: { files: [{ name: sheet.name, first: 0 }], row: keptNumbers },
    leftOut: { ...leftOut, bad: table.badCount + unsplitRows },
  }
}
