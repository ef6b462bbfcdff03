import { BUS_TYPE } from '../../engine/power/network/case'
import { CaseBuilder } from '../electrical/case-builder'
import type { BranchData } from '../electrical/case-rows'
import type { Omission } from '../import/omissions'
import type { RawData, RawRecord } from './records'

/** A case as it is built from PSS/E's records. */
export class RawCase extends CaseBuilder {
  private readonly unread: RawData['sections']
  readonly header: RawRecord

  constructor({ header, sections }: RawData, file: string) {
    super(file, header.number('sbase', 100))
    this.header = header
    this.unread = new Map(sections)
  }

  /** A section's records. They count as read, and a second call gives none. */
  take(section: string): RawRecord[] {
    const records = this.unread.get(section) ?? []
    this.unread.delete(section)
    return records
  }

  get untaken(): string[] {
    return [...this.unread.keys()]
  }

  /** The bus that a field names, if the case has it. A minus sign only marks a side. */
  busIfAny(record: RawRecord, field: string): number | undefined {
    return this.findBus(String(Math.abs(Number(record.text(field)))))
  }

  bus(record: RawRecord, field: string): number {
    const bus = this.findBus(String(Math.abs(record.number(field))))
    if (bus !== undefined) return bus
    throw record.refuse(
      `This record names bus ${record.text(field)}, which is not in the bus data.`,
      this.header.number('ic', 0) === 0
        ? 'Add the bus, or correct the number.'
        : 'The file holds changes to another case (IC is 1). Save the whole case.',
      field,
    )
  }

  /** As in PSS/E, a device holds its own bus unless it names one of type 1 or 2. */
  regulatedBus(record: RawRecord, field: string, own: number): number {
    if (record.number(field, 0) === 0) return own
    const named = this.busIfAny(record, field)
    if (named === undefined) {
      this.omit('simplified', 'devices that regulate a bus that is not in the case hold their own', record, [
        own,
      ])
      return own
    }
    const { type = BUS_TYPE.pq } = this.buses[named]
    return type <= BUS_TYPE.pv ? named : own
  }

  /** `7-1` for the equipment with id 1 at bus 7. */
  idAt(bus: number, record: RawRecord, field: string): string {
    return `${this.buses[bus].id}-${record.text(field) || '1'}`
  }

  omit(how: Omission['how'], what: string, record: RawRecord, buses: (number | undefined)[] = []): void {
    const placed = buses.filter((bus) => bus !== undefined)
    const name = record.text('name') || (placed.length > 0 ? `bus ${this.buses[placed[0]].id}` : undefined)
    this.omissions.add({ how, what, name, row: record.row, buses: placed })
  }
}

export const isInService = (record: RawRecord): boolean => record.number('stat', 1) !== 0

/** RMPCT as a weight. */
export const reactiveShare = (record: RawRecord, field = 'rmpct'): number =>
  Math.max(record.number(field, 100), 0.01) / 100

/** The first three ratings. */
export const ratings = (record: RawRecord, prefix = ''): Pick<BranchData, 'rateA' | 'rateB' | 'rateC'> => ({
  rateA: record.number(`${prefix}rate1`, 0),
  rateB: record.number(`${prefix}rate2`, 0),
  rateC: record.number(`${prefix}rate3`, 0),
})
