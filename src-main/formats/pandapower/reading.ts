import { BUS_TYPE } from '../../engine/power/network/case'
import { BASE_MVA, CaseBuilder } from '../electrical/case-builder'
import type { Details } from '../electrical/case-details'
import type { FrameRow } from '../table/frame-rows'
import type { Net } from './net'

/** What the parts of the reader share while they turn a network into a case. */
export class PandapowerImport {
  readonly builder: CaseBuilder
  readonly details: Details
  private readonly unread: Set<string>

  constructor(readonly net: Net) {
    this.builder = new CaseBuilder(net.file, BASE_MVA)
    this.details = { file: net.file, nodes: [], lines: [] }
    this.unread = new Set(net.tables.keys())
  }

  rows(table: string): FrameRow[] {
    this.unread.delete(table)
    return this.net.tables.get(table) ?? []
  }

  unreadTables(): string[] {
    return [...this.unread]
  }

  bus(row: FrameRow, column = 'bus'): number {
    const id = row.number(column)
    const bus = this.builder.findBus(String(id))
    if (bus === undefined) throw row.refuse(`names bus ${id}, which is not in the table of buses`, column)
    return bus
  }

  kv(bus: number): number {
    return this.builder.buses[bus].kv as number
  }

  isLive(bus: number): boolean {
    return this.builder.buses[bus].type !== BUS_TYPE.isolated
  }

  /** What all equipment has. Its id is its table and its index, such as `trafo_3`. */
  item(row: FrameRow): { id: string; name?: string; row?: number; inService: boolean } {
    return {
      id: `${row.frame.kind}_${row.id}`,
      name: row.text('name'),
      row: row.row,
      inService: row.flag('in_service', true),
    }
  }

  simplify(row: FrameRow, what: string, buses: number[]): void {
    this.builder.omissions.add({ how: 'simplified', what, name: this.item(row).id, buses })
  }

  /** The row of a characteristic table that an element names, at its present step. */
  characteristic(table: string, row: FrameRow, step: number): FrameRow {
    const id = row.number('id_characteristic_table')
    const found = this.rows(table).find(
      (point) => point.optional('id_characteristic') === id && point.optional('step') === step,
    )
    if (!found) throw row.refuse(`has no entry for step ${step} in ${table}`)
    return found
  }
}
