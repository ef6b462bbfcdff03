// A case's equipment as a reader gives it, one object a row. Units are those of engine/power/network/case.ts: MW, MVAr,
// degrees, and pu on the case's base. A value that is left out takes its default from case-columns.ts.
import type { DeviceKind } from '../../engine/feeders/devices'
import type { Compensator, Control, VoltageDependence } from '../../engine/power/network/case'
import type { UnitSize } from './slack-capacity'

export interface FileRow {
  /** The line of the file, for messages. */
  row?: number
}

export type OptionalNumbers<Key extends string> = Partial<Record<Key, number>>

export interface BusData
  extends
    FileRow,
    OptionalNumbers<'kv' | 'lon' | 'lat' | 'area' | 'zone' | 'vm' | 'va'>,
    OptionalNumbers<'vmin' | 'vmax' | 'emergencyVmin' | 'emergencyVmax'> {
  id: string
  name?: string
  region?: string
  /** A `BUS_TYPE`. By default PV if a generator there regulates, and else PQ. */
  type?: number
}

/** Equipment names its buses by the positions that `addBus` returned. */
export interface EquipmentData extends FileRow {
  /** A repeated id gets a number: "G1 (2)". */
  id: string
  inService?: boolean
}

/** `mw` and `mvar` are the whole load at 1 pu, of which the dependent parts are shares. */
export interface LoadData
  extends EquipmentData, Partial<VoltageDependence<number>>, OptionalNumbers<'mvar' | 'customers'> {
  bus: number
  mw: number
}

export interface GeneratorData
  extends
    EquipmentData,
    UnitSize,
    OptionalNumbers<'pg' | 'qg' | 'pmin' | 'pmax' | 'qmin' | 'qmax' | 'vg' | 'mBase' | 'reactiveShare'> {
  /** Set for a unit that follows the grid, as rooftop solar does, and so holds up no island. */
  follows?: boolean
  bus: number
  /** The unit's own bus by default; −1 for a unit that keeps its `qg`. */
  regulatedBus?: number
}

export interface BranchData
  extends
    Partial<EquipmentData>,
    OptionalNumbers<'r' | 'b' | 'tap' | 'shift' | 'rateA' | 'rateB' | 'rateC'>,
    OptionalNumbers<'gFrom' | 'bFrom' | 'gTo' | 'bTo'> {
  from: number
  to: number
  x: number
  name?: string
  circuit?: string
  ratedByCurrent?: boolean
  /** For a branch that is itself a device. Out of service, it is an open tie. */
  device?: DeviceKind
  /** A `CHARGED_AT`: the closed end of a branch that is open at the other. */
  chargedAt?: number
}

export interface DcLineData
  extends EquipmentData, OptionalNumbers<'qf' | 'qt' | 'pmin' | 'pmax' | 'fixedLossMw'> {
  from: number
  to: number
  pf: number
  pt: number
}

export type CompensatorData = FileRow &
  Pick<Compensator, 'id' | 'kind' | 'bus' | 'setPoint'> &
  Partial<Compensator>

export interface CaseRows {
  file: string
  baseMva: number
  /** `gs` and `bs` are the sum of the shunts at the bus. */
  buses: (BusData & { gs: number; bs: number; starPoint?: boolean })[]
  loads: LoadData[]
  generators: GeneratorData[]
  branches: BranchData[]
  dcLines: DcLineData[]
  compensators: Compensator[]
  controls: Control[]
}
