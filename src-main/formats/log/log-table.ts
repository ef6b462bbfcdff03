import type { Location } from '../../errors'
import type { Message } from '../../messages'
import { counted, listed } from '../../results/sentences/phrases'
import type { InputTable } from '../assemble/roles/roles'
import { refuseRow, type BadRow } from '../import/bad-rows'
import { warning, type Flagged } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import type { LogRole } from './log-roles'

const ROWS_NAMED = 5

/** One table of a log while it is read: where its rows stand in the file, and which of them are left out. */
export class LogTable {
  readonly isLeftOut: Uint8Array
  badCount = 0

  constructor(
    readonly table: InputTable,
    readonly row: Int32Array,
    readonly context: ReadContext,
  ) {
    this.isLeftOut = new Uint8Array(row.length)
  }

  readonly where = (index: number): Location => ({
    file: this.table.sheet.name,
    row: this.row[index] || undefined,
  })

  titleOf(role: LogRole): string {
    return this.table.sheet.header[this.table.roles[role] as number]
  }

  refuse(index: number, fault: Pick<BadRow, 'cause' | 'remedy'>): void {
    if (this.isLeftOut[index]) return
    this.isLeftOut[index] = 1
    this.badCount++
    refuseRow(this.context, { ...this.where(index), ...fault, isFeature: this.table.sheet.countsFeatures })
  }

  /** "12 rows (3, 7 and 10 more)". */
  rowsNamed({ count, items }: Flagged): string {
    const numbers = items.filter((index) => this.row[index] > 0).map((index) => String(this.row[index]))
    const rows = counted(count, this.table.sheet.countsFeatures ? 'feature' : 'row')
    if (numbers.length === 0) return rows
    return `${rows} (${count === 1 ? 'number' : 'numbers'} ${listed(numbers, ROWS_NAMED, count)})`
  }

  warn(check: string, text: Message, rows?: Flagged): void {
    const file = this.table.sheet.name
    this.context.report(warning(check, { file }, text, rows && { rows: rows.items.map(this.where) }))
  }
}
