import type { CaseTables } from '../matpower/case-grid'
import { COLUMNS, type TableName } from '../matpower/columns'
import type { Matrix } from '../matpower/values'
import type { RawFile, RawRecord } from './records'

/** A row of a MATPOWER table by column name; what is absent is 0. */
export type Row = Record<string, number>

/** A case in MATPOWER's terms, filled in as the records are read. */
export class RawCase {
  /** What was not read, or only approximately, and how often. */
  readonly leftOut = new Map<string, number>()
  readonly simplified = new Map<string, number>()
  private readonly rows: Record<TableName, Row[]> = { bus: [], gen: [], branch: [], dcline: [] }
  private readonly names = { bus: [] as string[], branch: [] as string[] }
  private readonly buses = new Map<number, Row>()
  private highestBus = 0

  constructor(
    readonly file: RawFile,
    readonly revision: number,
    readonly baseMva: number,
  ) {}

  add(table: TableName, record: RawRecord, row: Row, name = ''): Row {
    const added: Row = { ...row, line: record.row }
    this.rows[table].push(added)
    if (table === 'bus' || table === 'branch') this.names[table].push(name)
    if (table === 'bus') this.buses.set(row.BUS_I, added)
    this.highestBus = Math.max(this.highestBus, row.BUS_I ?? 0)
    return added
  }

  get unusedBusNumber(): number {
    return this.highestBus + 1
  }

  /** The bus that a field names. A minus sign only marks the metered end. */
  bus(record: RawRecord, field: number): Row {
    const bus = this.buses.get(Math.abs(record.number(field)))
    if (bus) return bus
    throw record.refuse(
      `This record names bus ${record.text(field)}, which is not in the bus data.`,
      'Add the bus, or correct the number.',
    )
  }

  /** In MW drawn and MVAr injected at 1 pu. */
  addShunt(bus: Row, mw: number, mvar: number): void {
    bus.GS += mw
    bus.BS += mvar
  }

  /** A shunt in pu that belongs to a branch. */
  addBranchShunt(bus: Row, g: number, b: number): void {
    if (g === 0 && b === 0) return
    this.addShunt(bus, g * this.baseMva, b * this.baseMva)
    this.note('simplified', 'line-end and magnetising shunts stay at their bus when the branch opens')
  }

  note(kind: 'leftOut' | 'simplified', what: string): void {
    this[kind].set(what, (this[kind].get(what) ?? 0) + 1)
  }

  tables(): CaseTables {
    const matrix = (table: TableName): Matrix => ({
      rows: this.rows[table].length,
      columns: COLUMNS[table].length,
      values: Float64Array.from(
        this.rows[table].flatMap((row) => COLUMNS[table].map((name) => row[name] ?? 0)),
      ),
      lines: this.rows[table].map(({ line }) => line),
    })
    return {
      baseMva: this.baseMva,
      bus: matrix('bus'),
      gen: matrix('gen'),
      branch: matrix('branch'),
      dcline: matrix('dcline'),
      busNames: this.names.bus,
      branchNames: this.names.branch,
    }
  }
}

/** The first three ratings, from this field on. */
export const ratings = (record: RawRecord, first: number): Row => ({
  RATE_A: record.number(first, 0),
  RATE_B: record.number(first + 1, 0),
  RATE_C: record.number(first + 2, 0),
})
