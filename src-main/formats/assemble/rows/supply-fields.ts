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

export const SUPPLY_ROLES = ['capacity', 'load', 'customers', 'source'] as const
export type SupplyRole = (typeof SUPPLY_ROLES)[number]

/** Power in MW, and 1 or 0 for `source`. NaN stands for a cell that is empty or unreadable. */
export type SupplyFields = Partial<Record<SupplyRole, Float64Array>>

function marksIn(cells: TextColumn): Float64Array {
  const states = statesIn(cells)
  const marks = new Float64Array(states.length)
  for (let row = 0; row < marks.length; row++)
    marks[row] = states[row] === STATE.yes ? 1 : states[row] === STATE.no ? 0 : NaN
  return marks
}

/** `onDoubt` hears of the first cell such as `2,500`, which is read by the table's likely decimal mark. */
function numbersIn(
  cells: TextColumn,
  { sheet, roles }: InputTable,
  role: SupplyRole,
  onDoubt: (at: number, mark: DecimalMark) => void,
): Float64Array {
  if (role === 'source') return marksIn(cells)
  const column = roles[role] as number
  const mark = sheet.marks[column].endsWith('comma') ? 'comma' : 'point'
  const { firstInDoubt, values: certain } = convertColumn(cells, 'number', sheet.marks[column])
  const values = firstInDoubt ? convertColumn(cells, 'number', mark).values : certain
  // Customers are whole numbers, so there is no doubt about them.
  if (firstInDoubt && role !== 'customers') onDoubt(firstInDoubt.index, mark)
  if (role === 'customers') return values
  // Dividing by 1,000 gives the decimal that the user wrote, which multiplying by 0.001 need not.
  const inMegawatts = (value: number, unit: number): number =>
    unit < 1 ? value / Math.round(1 / unit) : value * unit
  const unit = statedUnit(sheet.header[column]) ?? 1
  for (let row = 0; row < values.length; row++) {
    const isWritten = cells.offsets[row] < cells.offsets[row + 1]
    const own = Number.isNaN(values[row]) && isWritten ? splitUnit(textAt(cells, row)) : undefined
    values[row] = own ? inMegawatts(parseNumber(own[0], mark), own[1]) : inMegawatts(values[row], unit)
  }
  return values
}

/** Reads the table's columns of capacity, load and customers, and warns of whatever it has to assume. */
export function readSupplyFields(
  table: InputTable,
  cellsIn: (column?: number) => TextColumn | undefined,
  row: Int32Array,
  context: ReadContext,
): SupplyFields {
  const { header, name: file } = table.sheet
  const fields: SupplyFields = {}
  for (const role of SUPPLY_ROLES) {
    const cells = cellsIn(table.roles[role])
    if (!cells?.bytes.length) continue
    const title = header[table.roles[role] as number]
    const values = numbersIn(cells, table, role, (at, mark) =>
      context.report(
        warning(
          'assumed-thousands',
          rowIn({ file, row }, at),
          phrase`“${textAt(cells, at)}” under ${title} is read as ${parseNumber(textAt(cells, at), mark)}. If it is a decimal, give ${option('decimal', mark === 'point' ? 'comma' : 'point')}.`,
        ),
      ),
    )
    const isPower = role === 'capacity' || role === 'load'
    const unreadable = new Flagged()
    for (let at = 0; at < values.length; at++) {
      if (role !== 'capacity' && !Number.isFinite(values[at])) values[at] = NaN
      if (Number.isNaN(values[at]) && cells.offsets[at] < cells.offsets[at + 1]) unreadable.add(at)
    }
    fields[role] = values
    if (unreadable.count)
      context.report(
        warning(
          'unreadable-numbers',
          rowIn({ file, row }, unreadable.items[0]),
          `“${textAt(cells, unreadable.items[0]).slice(0, 60)}” under ${title} is not ${role === 'source' ? 'yes or no' : 'a number'}, and counts as none (${counted(unreadable.count, 'such cell')}). Correct it.`,
          { rows: unreadable.items.map((at) => rowIn({ file, row }, at)) },
        ),
      )
    if (
      isPower &&
      !hasKnownUnit(title) &&
      !splitUnit(textAt(cells, Math.max(0, values.findIndex(Number.isFinite))))
    )
      context.report(
        warning(
          'assumed-unit',
          { file },
          phrase`The column “${title}” names no unit, and is read as ${role} in MW. Add MW or kW to its header, or leave it out with ${option('columns', `${role}=none`)}.`,
        ),
      )
  }
  return fields
}
