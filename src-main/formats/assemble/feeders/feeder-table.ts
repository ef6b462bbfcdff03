// One table's attributes, while they are checked and given the names of `FEEDER_COLUMNS`.
import { isFeederColumn } from '../../../grid/feeders/device-columns'
import type { Attribute } from '../../../grid/grid'
import { phrase } from '../../../messages'
import { counted } from '../../../results/sentences/phrases'
import { rowIn, warning } from '../../import/findings'
import type { ReadContext } from '../../import/read-context'
import { findColumn } from '../../table/column-names'
import type { DeviceEvidence, InputTable } from '../roles/roles'
import type { Fields } from '../rows/fields'
import { RowFilter, type Fault } from '../rows/row-filter'

export class FeederTable {
  attributes: Attribute[]
  inService?: Uint8Array
  private readonly rows: RowFilter

  constructor(
    readonly table: InputTable,
    readonly fields: Fields,
    public evidence: DeviceEvidence,
    readonly context: ReadContext,
  ) {
    this.attributes = fields.attributes
    this.inService = fields.inService
    this.rows = new RowFilter(table, fields.row, context)
  }

  /** Of two titles that differ only in spelling, as in our own exports, the one of `FEEDER_COLUMNS` counts. */
  find(names: string[]): Attribute | undefined {
    const candidates = [...this.attributes.filter(isFeederColumn), ...this.attributes]
    const titles = candidates.map(({ name }) => name)
    return candidates[findColumn(titles, names)]
  }

  /** Adds a column that was made from `source`. That stays beside it, unless it has the very same name. */
  put(name: string, values: Attribute['values'], source?: Attribute): void {
    const column = { name, values }
    this.attributes =
      source?.name === name
        ? this.attributes.map((other) => (other === source ? column : other))
        : [...this.attributes, column]
  }

  /** Refuses these rows of a grid that states its devices. Of any other, says that the column is not used, and returns false. */
  accepts(title: string, badRows: number[], faultAt: (index: number) => Fault): boolean {
    if (this.evidence === 'stated') for (const index of badRows) this.rows.refuse(index, faultAt(index))
    else if (badRows.length > 0) {
      const { cause, remedy } = faultAt(badRows[0])
      const text = phrase`${cause} The column “${title}” is left as it is (${counted(badRows.length, 'such cell')}). ${remedy}`
      this.context.report(warning('unused-column', rowIn(this.fields, badRows[0]), text))
      return false
    }
    return true
  }

  finish(): Fields {
    const { attributes, inService } = this
    return this.rows.without({ ...this.fields, attributes, inService, status: undefined })
  }
}
