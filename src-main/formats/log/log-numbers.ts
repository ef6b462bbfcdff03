// A log's customers, customer-minutes and durations.
import { sharedArray } from '../../engine/arrays'
import { minutesOf, type LogColumns } from '../../engine/record/log'
import { textAt, textCount } from '../../grid/columns/text-column'
import { option, phrase } from '../../messages'
import { Flagged } from '../import/findings'
import type { CategoryColumn } from '../table/category-column'
import type { NumberColumn } from '../table/columns'
import { meansMissing, parseCount, parseNumber, type DecimalMark } from '../table/numbers'
import { minutesOfUnitIn, parseDuration } from '../times/durations'
import { shortened, UNREADABLE_KEPT, type CellText } from '../times/time-column'
import { isMaskedCount } from './column-profiles'
import type { LogRole } from './log-roles'
import type { LogTable } from './log-table'
import type { WrittenTimes } from './log-times'

export const textsOf = ({ texts }: CategoryColumn): string[] =>
  Array.from({ length: textCount(texts) }, (_, code) => textAt(texts, code))

const markOf = ({ table }: LogTable, role: LogRole): DecimalMark =>
  table.sheet.marks[table.roles[role] as number]

/** The column again, for the text of the cells that were no numbers. Bad rows were reported the first time. */
async function wordsAmong(
  table: LogTable,
  role: LogRole,
  { unreadable }: NumberColumn,
): Promise<CategoryColumn | undefined> {
  if (unreadable === 0) return undefined
  const { sheet, roles } = table.table
  const { columns } = await sheet.read(
    { cells: { column: roles[role] as number, kind: 'category' } },
    () => {},
  )
  return columns.cells
}

function refuseCount(table: LogTable, role: LogRole, index: number, text: string): void {
  table.refuse(index, {
    cause: `“${shortened(text)}” under ${table.titleOf(role)} is not a number of 0 or more.`,
    remedy: phrase`Correct the cell or empty it, or leave the column out with ${option('columns', `${role}=none`)}.`,
  })
}

const isCount = (value: number): boolean => value >= 0 && value < Infinity

/** Customers are whole, so 1.200 is in thousands, unless the column has fractions or writes every count as 12.000. */
function countsIn(texts: string[], mark: DecimalMark): Float64Array {
  const numbers = texts.filter((text) => /^\d/.test(text))
  const hasDecimals =
    numbers.some((text) => !Number.isInteger(parseCount(text, mark))) ||
    numbers.every((text) => text.endsWith(mark.endsWith('comma') ? ',000' : '.000'))
  const parse = hasDecimals ? parseNumber : parseCount
  return Float64Array.from(texts, (text) => (isMaskedCount(text) ? 1 : parse(text, mark)))
}

export function readCustomers(table: LogTable, column: CategoryColumn): Float64Array {
  const { codes } = column
  const texts = textsOf(column)
  const counts = countsIn(texts, markOf(table, 'customers').endsWith('comma') ? 'comma' : 'point')
  const isMissing = texts.map(meansMissing)
  const isMasked = texts.map(isMaskedCount)
  const customers = sharedArray(Float64Array, codes.length)
  const [empty, masked] = [new Flagged(), new Flagged()]
  for (let row = 0; row < codes.length; row++) {
    const code = codes[row]
    if (table.isLeftOut[row]) continue
    if (code < 0 || isMissing[code]) empty.add(row)
    else if (isCount(counts[code])) customers[row] = counts[code]
    else refuseCount(table, 'customers', row, texts[code])
    if (code >= 0 && isMasked[code]) masked.add(row)
  }
  if (empty.count > 0) {
    const text = `Counted with no customers, since the cell under ${table.titleOf('customers')} is empty: ${table.rowsNamed(empty)}.`
    table.warn('log-no-customers', text, empty)
  }
  if (masked.count > 0) {
    const text = `Counted with one customer each, since the cell gives only a bound such as “${texts[isMasked.indexOf(true)]}”: ${table.rowsNamed(masked)}. The sums may be too low.`
    table.warn('log-masked-customers', text, masked)
  }
  return customers
}

/** A staged restoration explains less than this factor between a row's customer-minutes and its customers times its minutes. */
const FAR_APART = 50
/** A slip in a unit or in a decimal mark touches more than this share of the rows. */
const MANY_ROWS = 0.05

export function warnOfOddCustomerMinutes(table: LogTable, log: LogColumns): void {
  const { customers, customerMinutes } = log
  if (!customers || !customerMinutes) return
  const odd = new Flagged()
  for (let row = 0; row < log.count; row++) {
    const ratio = customerMinutes[row] / (customers[row] * minutesOf(log, row))
    if (ratio > 0 && ratio < Infinity && (ratio > FAR_APART || ratio < 1 / FAR_APART)) odd.add(row)
  }
  if (odd.count <= MANY_ROWS * log.count) return
  const text = phrase`The figures under ${table.titleOf('customer_minutes')} lie far from the customers times the minutes in ${table.rowsNamed(odd)}. Name their unit in the header, or the decimal mark with ${option('decimal')}.`
  table.warn('log-customer-minutes', text, odd)
}

export async function readCustomerMinutes(table: LogTable, column: NumberColumn): Promise<Float64Array> {
  const { values } = column
  const words = await wordsAmong(table, 'customer_minutes', column)
  const title = table.titleOf('customer_minutes')
  // The unit may be run together with the rest, as in CUSTHRS.
  const unit = minutesOfUnitIn(title) ?? (/h(ou)?rs|stunden/i.test(title) ? 60 : 1)
  for (let row = 0; row < values.length; row++) {
    if (isCount(values[row])) values[row] *= unit
    else if (!Number.isNaN(values[row])) refuseCount(table, 'customer_minutes', row, String(values[row]))
    else if (words && words.codes[row] >= 0) {
      const text = textAt(words.texts, words.codes[row])
      if (!meansMissing(text)) refuseCount(table, 'customer_minutes', row, text)
    }
  }
  return values
}

/** A bare number is in the header's unit, and any other cell must give its own. */
export async function readDurations(
  table: LogTable,
  column: NumberColumn,
  ends?: Uint8Array,
): Promise<WrittenTimes['durations']> {
  const { values: minutes } = column
  const title = table.titleOf('minutes')
  const unit = minutesOfUnitIn(title)
  const isNeeded = (value: number, row: number): boolean => !Number.isNaN(value) && !ends?.[row]
  if (unit === undefined && minutes.some(isNeeded))
    table.warn(
      'log-duration-unit',
      `The column “${title}” names no unit, and is read as minutes. Call it “${title} (min)” or “${title} (h)” to be sure.`,
    )
  if (unit !== undefined) for (let row = 0; row < minutes.length; row++) minutes[row] *= unit

  const unreadable: CellText[] = []
  const words = await wordsAmong(table, 'minutes', column)
  if (!words) return { minutes, unreadable }
  const texts = textsOf(words)
  const isMinutesAndSeconds = /(?<![h:])\bmm?:ss/i.test(title)
  const inFull = (text: string): string =>
    isMinutesAndSeconds ? text.replace(/^(\d+):(\d\d)$/, '$1 min $2 s') : text
  const parsed = texts.map((text) => parseDuration(inFull(text), markOf(table, 'minutes')))
  words.codes.forEach((code, index) => {
    if (code < 0 || !Number.isNaN(minutes[index])) return
    minutes[index] = parsed[code]
    if (Number.isNaN(parsed[code]) && unreadable.length < UNREADABLE_KEPT && !meansMissing(texts[code]))
      unreadable.push({ index, text: shortened(texts[code]) })
  })
  return { minutes, unreadable }
}
