// Rows of the pandas tables in which pandapower and PyPSA keep their equipment.
import { InputError } from '../../errors'
import { textAt, type TextColumn } from '../../grid/columns/text-column'
import type { DecimalMark } from './numbers'
import type { Sheet } from './sheet'

export interface DataFrame {
  file: string
  /** What a row is, such as "trafo". */
  kind: string
  columns: Map<string, number>
  marks?: DecimalMark[]
}

const EMPTY = /^(|nan|none|null|<na>)$/i

export class FrameRow {
  constructor(
    readonly frame: DataFrame,
    /** Its entry in the table's index. */
    readonly id: string,
    private readonly cells: unknown[],
    readonly row?: number,
  ) {}

  /** Undefined where the cell is empty, or the column missing. */
  cell(column: string): unknown {
    const value = this.cells[this.frame.columns.get(column) ?? -1] ?? undefined
    return typeof value === 'string' && EMPTY.test(value) ? undefined : value
  }

  text(column: string): string | undefined {
    const value = this.cell(column)
    return value === undefined || typeof value === 'object' ? undefined : `${value as string}`
  }

  /** The cell as a number, or undefined if it is empty. */
  optional(column: string): number | undefined {
    const value = this.cell(column)
    if (value === undefined || typeof value === 'number') return value
    const text = (this.text(column) ?? '?').replace(/^([+-]?)inf$/i, '$1Infinity').replace('−', '-')
    const mark = this.frame.marks?.[this.frame.columns.get(column) ?? -1]
    const hasComma = mark === 'comma' || (mark === 'likely-comma' && text.includes(','))
    const number = Number(hasComma ? text.replace(/[.\s]/g, '').replace(',', '.') : text)
    if (Number.isNaN(number))
      throw this.refuse(`has “${text.slice(0, 40)}” under ${column}, which is no number`, column)
    return number
  }

  /** Without a default, an empty cell is an error. */
  number(column: string, byDefault?: number): number {
    const value = this.optional(column) ?? byDefault
    if (value === undefined) throw this.refuse(`has no ${column}`, column)
    return value
  }

  flag(column: string, byDefault: boolean): boolean {
    const text = this.text(column)
    if (text === undefined) return byDefault
    if (/^(true|1|1\.0|yes)$/i.test(text)) return true
    if (/^(false|0|0\.0|no)$/i.test(text)) return false
    throw this.refuse(`has “${text.slice(0, 40)}” under ${column}, which is neither true nor false`, column)
  }

  /** An error about this row. `fault` completes a sentence that starts like "The trafo “3”". */
  refuse(fault: string, field?: string): InputError {
    const { file, kind } = this.frame
    return new InputError(`The ${kind} “${this.id}” ${fault}.`, 'Correct it, or export the network again.', {
      file,
      row: this.row,
      field,
    })
  }
}

/** The rows of a sheet whose index is the column `idColumn`, or else its first. */
export async function frameRows(sheet: Sheet, kind: string, idColumn?: string): Promise<FrameRow[]> {
  const { header, marks, name: file } = sheet
  const requests = header.map((_, column) => [column, { column, kind: 'text' }] as const)
  const { count, row, columns } = await sheet.read(Object.fromEntries(requests))
  const frame: DataFrame = {
    file,
    kind,
    columns: new Map(header.map((name, column) => [name.trim().toLowerCase().replaceAll(' ', '_'), column])),
    marks,
  }
  const index = frame.columns.get(idColumn ?? '') ?? 0
  return Array.from({ length: count }, (_, at) => {
    const cells = header.map((_, column) => textAt(columns[column] as TextColumn, at).trim())
    return new FrameRow(frame, cells[index], cells, row[at] || undefined)
  })
}
