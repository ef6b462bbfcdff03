import { textAt, type TextColumn } from '../../../grid/columns/text-column'
import { option, phrase } from '../../../messages'
import { counted } from '../../../results/sentences/phrases'
import { Flagged, rowIn, warning } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import { convertColumn } from '../../table/columns'
import { parseNumber, type DecimalMark } from '../../table/numbers'
import { hasKnownUnit, splitUnit, statedUnit } from '../../table/power-columns'
import type { InputTable } from '../roles/roles'
import { STATE, statesIn } from './status'

export const SUPPLY_ROLES = ['capacity', 'load', 'customers', 'source', 'forming'] as const
export type SupplyRole = (typeof SUPPLY_ROLES)[number]

/** Power in MW, and 1 or 0 for `source` and `forming`. NaN stands for a cell that is empty or unreadable. */
export type SupplyFields = Partial<Record<SupplyRole, Float64Array>>

/** A column of capacity, load, customers or marks. */
interface SupplyColumn {
  role: SupplyRole
  title: string
  cells: TextColumn
  mark: DecimalMark
  file: string
  /** Each cell's line in the file. */
  row: Int32Array
}

const isMark = (role: SupplyRole): boolean => role === 'source' || role === 'forming'

const isFilled = ({ offsets }: TextColumn, row: number): boolean => offsets[row] < offsets[row + 1]

/** The mark by which a cell in doubt, such as `2,500`, is read. */
const assumedMark = (mark: DecimalMark): DecimalMark => (mark.endsWith('comma') ? 'comma' : 'point')

/** 1 for yes, 0 for no, and NaN for anything else. */
export function yesOrNoIn(cells: TextColumn): Float64Array {
  const states = statesIn(cells)
  const values = new Float64Array(states.length).fill(NaN)
  for (let row = 0; row < values.length; row++) {
    if (states[row] === STATE.yes) values[row] = 1
    else if (states[row] === STATE.no) values[row] = 0
  }
  return values
}

/** The column's plain numbers. The cells in doubt are read by the table's likely decimal mark, with a warning. */
function numbersIn(column: SupplyColumn, context: ReadContext): Float64Array {
  const { role, title, cells } = column
  const { values, firstInDoubt } = convertColumn(cells, 'number', column.mark)
  if (!firstInDoubt) return values
  const mark = assumedMark(column.mark)
  for (let row = 0; row < values.length; row++)
    if (Number.isNaN(values[row]) && isFilled(cells, row)) values[row] = parseNumber(textAt(cells, row), mark)
  // Customers are whole numbers, so there is no doubt about them.
  if (role !== 'customers') {
    const { index, text } = firstInDoubt
    const otherMark = mark === 'point' ? 'comma' : 'point'
    const message = phrase`“${text}” under ${title} is read as ${values[index]}. If it is a decimal, give ${option('decimal', otherMark)}.`
    context.report(warning('assumed-thousands', rowIn(column, index), message))
  }
  return values
}

/** Dividing by 1,000 gives the decimal that the user wrote, which multiplying by 0.001 need not. */
const inMegawatts = (value: number, unit: number): number =>
  unit < 1 ? value / Math.round(1 / unit) : value * unit

/** A column of power in MW. A cell's own unit, as in `300 kW`, comes before the header's. */
function megawattsIn(column: SupplyColumn, context: ReadContext): Float64Array {
  const { title, cells } = column
  const values = numbersIn(column, context)
  const mark = assumedMark(column.mark)
  const unit = statedUnit(title) ?? 1
  for (let row = 0; row < values.length; row++) {
    const own = Number.isNaN(values[row]) && isFilled(cells, row) ? splitUnit(textAt(cells, row)) : undefined
    values[row] = own ? inMegawatts(parseNumber(own[0], mark), own[1]) : inMegawatts(values[row], unit)
  }
  return values
}

/** Only a capacity may be infinite. Any other infinite value becomes NaN, and so counts as unreadable. */
function checkReadable(column: SupplyColumn, values: Float64Array, context: ReadContext): void {
  const { role, title, cells } = column
  const unreadable = new Flagged()
  for (let at = 0; at < values.length; at++) {
    if (role !== 'capacity' && !Number.isFinite(values[at])) values[at] = NaN
    if (Number.isNaN(values[at]) && isFilled(cells, at)) unreadable.add(at)
  }
  if (unreadable.count === 0) return
  const example = textAt(cells, unreadable.items[0]).slice(0, 60)
  const expected = isMark(role) ? 'yes or no' : 'a number'
  const text = `“${example}” under ${title} is not ${expected}, and counts as none (${counted(unreadable.count, 'such cell')}). Correct it.`
  const rows = unreadable.items.map((at) => rowIn(column, at))
  context.report(warning('unreadable-numbers', rows[0], text, { rows }))
}

/** Warns of a column of power that names its unit neither in its header nor in its first readable cell. */
function checkUnit(
  { role, title, cells, file }: SupplyColumn,
  values: Float64Array,
  context: ReadContext,
): void {
  if (hasKnownUnit(title)) return
  const firstReadable = Math.max(0, values.findIndex(Number.isFinite))
  if (splitUnit(textAt(cells, firstReadable))) return
  const text = phrase`The column “${title}” names no unit, and is read as ${role} in MW. Add MW or kW to its header, or leave it out with ${option('columns', `${role}=none`)}.`
  context.report(warning('assumed-unit', { file }, text))
}

const isPower = (role: SupplyRole): boolean => role === 'capacity' || role === 'load'

function valuesIn(column: SupplyColumn, context: ReadContext): Float64Array {
  if (isMark(column.role)) return yesOrNoIn(column.cells)
  return isPower(column.role) ? megawattsIn(column, context) : numbersIn(column, context)
}

/** Reads the table's columns of capacity, load and customers, and warns of whatever it has to assume. */
export function readSupplyFields(
  { sheet, roles }: InputTable,
  cellsIn: (column?: number) => TextColumn | undefined,
  row: Int32Array,
  context: ReadContext,
): SupplyFields {
  const fields: SupplyFields = {}
  for (const role of SUPPLY_ROLES) {
    const cells = cellsIn(roles[role])
    if (!cells?.bytes.length) continue
    const position = roles[role] as number
    const column = {
      role,
      title: sheet.header[position],
      cells,
      mark: sheet.marks[position],
      file: sheet.name,
      row,
    }
    const values = valuesIn(column, context)
    checkReadable(column, values, context)
    if (isPower(role)) checkUnit(column, values, context)
    fields[role] = values
  }
  return fields
}
