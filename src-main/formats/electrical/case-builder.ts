// The one way for a reader to make an electrical Grid. Units are those of engine/power/network/case.ts: MW, MVAr, degrees,
// and pu on the case's base. What is left out takes the default that the comment or the builder gives.
import { sharedArray, type ArrayType, type NumberArray } from '../../engine/arrays'
import {
  BUS_TYPE,
  DEPENDENT_PARTS,
  type Compensator,
  type Control,
  type PowerCase,
  type VoltageDependence,
} from '../../engine/power/network/case'
import { mapDependence } from '../../engine/power/network/loads'
import { InputError } from '../../errors'
import { textColumn } from '../../grid/columns/text-builder'
import type { TextColumn } from '../../grid/columns/text-column'
import type { Demand, Grid, Origin } from '../../grid/grid'
import { stemOf } from '../bytes/source'
import { Omissions } from '../import/omissions'
import { storedSolutionFinding } from './stored-solution'

/** The usual base, for a case whose file gives physical units. */
export const BASE_MVA = 100

/** The line of the file, for messages. */
interface Read {
  row?: number
}

type Numbers<Key extends string> = Partial<Record<Key, number>>

export interface BusData
  extends
    Read,
    Numbers<'kv' | 'lon' | 'lat' | 'area' | 'zone' | 'vm' | 'va'>,
    Numbers<'vmin' | 'vmax' | 'emergencyVmin' | 'emergencyVmax'> {
  id: string
  name?: string
  region?: string
  /** A `BUS_TYPE`. By default PV if a generator there regulates, and else PQ. */
  type?: number
}

/** An id that is taken gets a number. Buses are the positions that `addBus` returned. */
interface Equipment extends Read {
  id: string
  inService?: boolean
}

/** `mw` and `mvar` are the whole load at 1 pu, of which the dependent parts are shares. */
export interface LoadData
  extends Equipment, Partial<VoltageDependence<number>>, Numbers<'mvar' | 'customers'> {
  bus: number
  mw: number
}

export interface GeneratorData
  extends
    Equipment,
    Numbers<'pg' | 'qg' | 'pmin' | 'pmax' | 'qmin' | 'qmax' | 'vg' | 'mBase' | 'reactiveShare'> {
  bus: number
  /** Its own by default; −1 for a unit that keeps its `qg`. */
  regulatedBus?: number
}

export interface BranchData
  extends
    Partial<Equipment>,
    Numbers<'r' | 'b' | 'tap' | 'shift' | 'rateA' | 'rateB' | 'rateC' | 'gFrom' | 'bFrom' | 'gTo' | 'bTo'> {
  from: number
  to: number
  x: number
  name?: string
  circuit?: string
  ratedByCurrent?: boolean
}

export interface DcLineData extends Equipment, Numbers<'qf' | 'qt' | 'pmin' | 'pmax' | 'fixedLossMw'> {
  from: number
  to: number
  pf: number
  pt: number
}

export type CompensatorData = Read &
  Pick<Compensator, 'id' | 'kind' | 'bus' | 'setPoint'> &
  Partial<Compensator>

const LIMIT = /^(emergencyV|[pqv])(min|max)$|^rate|^(kv|lon|lat)$/

function column<Row, T extends NumberArray>(
  type: ArrayType<T>,
  rows: Row[],
  valueOf: (row: Row) => number,
): T {
  const values = sharedArray(type, rows.length)
  rows.forEach((row, at) => (values[at] = valueOf(row)))
  return values
}

const numbers = <Key extends string>(rows: Numbers<Key>[], key: Key, byDefault = 0): Float64Array =>
  column(Float64Array, rows, (row) => row[key] ?? byDefault)

/** Absent unless some row has another value than the default. */
const optional = <Key extends string>(
  rows: Numbers<Key>[],
  key: Key,
  byDefault = 0,
): Float64Array | undefined =>
  rows.some((row) => (row[key] ?? byDefault) !== byDefault) ? numbers(rows, key, byDefault) : undefined

const positions = <Key extends string>(rows: Record<Key, number>[], key: Key): Int32Array =>
  column(Int32Array, rows, (row) => row[key])

const statuses = (rows: Partial<Equipment>[]): Uint8Array =>
  column(Uint8Array, rows, ({ inService = true }) => Number(inService))

const texts = <Key extends string>(rows: Partial<Record<Key, string>>[], key: Key): TextColumn | undefined =>
  rows.some((row) => row[key]) ? textColumn(rows.map((row) => row[key]?.normalize() ?? '')) : undefined

function distinctIds(rows: Partial<Equipment>[]): TextColumn {
  const seen = new Map<string, number>()
  return textColumn(
    rows.map(({ id = '' }) => {
      const count = (seen.get(id) ?? 0) + 1
      seen.set(id, count)
      return (id && count > 1 ? `${id} (${count})` : id).normalize()
    }),
  )
}

export class CaseBuilder {
  /** What the reader left out or simplified. It becomes warnings. */
  readonly omissions: Omissions
  readonly buses: (BusData & { gs: number; bs: number; starPoint?: boolean })[] = []
  private readonly loads: LoadData[] = []
  private readonly generators: GeneratorData[] = []
  private readonly branches: BranchData[] = []
  private readonly dcLines: DcLineData[] = []
  private readonly compensators: Compensator[] = []
  private readonly controls: Control[] = []
  private readonly positionOf = new Map<string, number>()

  constructor(
    readonly file: string,
    readonly baseMva: number,
  ) {
    if (!(baseMva > 0 && baseMva < Infinity))
      throw new InputError(`The MVA base cannot be ${baseMva}.`, 'Give a positive number.', { file })
    this.omissions = new Omissions(file)
  }

  /** Returns its position, as do the other methods that add. */
  addBus(bus: BusData): number {
    const id = bus.id.normalize()
    if (this.positionOf.has(id))
      throw this.refuse(bus, `Bus ${id} is listed twice.`, 'Give each bus its own id.')
    if (bus.type !== undefined && !Object.values<number>(BUS_TYPE).includes(bus.type))
      throw this.refuse(bus, `The type of bus ${id} cannot be ${bus.type}.`, 'Give 1, 2, 3 or 4.')
    this.positionOf.set(id, this.buses.length)
    return this.buses.push({ ...this.checked(bus), gs: 0, bs: 0 }) - 1
  }

  findBus(id: string): number | undefined {
    return this.positionOf.get(id.normalize())
  }

  /** MW drawn and MVAr injected at 1 pu. A stepped shunt is added like this too, beside its control. */
  addShunt(bus: number, mw: number, mvar: number): void {
    this.checked({ id: `the shunt at bus ${this.buses[bus].id}`, mw, mvar })
    this.buses[bus].gs += mw
    this.buses[bus].bs += mvar
  }

  addLoad(load: LoadData): number {
    return this.loads.push(this.checked(load)) - 1
  }

  addGenerator(unit: GeneratorData): number {
    if (unit.inService !== false && !((unit.vg ?? 1) > 0))
      throw this.refuse(unit, `Generator ${unit.id} cannot hold ${unit.vg} pu.`, 'Give a positive set point.')
    return this.generators.push(this.checked(unit)) - 1
  }

  addBranch(branch: BranchData): number {
    return this.branches.push(this.checked(branch)) - 1
  }

  /** Each winding runs from its bus to a new bus, the star point. Returns the windings' positions. */
  addThreeWinding(starPoint: BusData, windings: Omit<BranchData, 'to'>[]): number[] {
    const type = windings.every(({ inService }) => inService === false) ? BUS_TYPE.isolated : BUS_TYPE.pq
    const { kv, lon, lat, area, zone, region } = this.buses[windings[0].from]
    const to = this.addBus({ kv, lon, lat, area, zone, region, ...starPoint, type, vmin: 0, vmax: Infinity })
    this.buses[to].starPoint = true
    return windings.map((winding) => this.addBranch({ ...winding, to }))
  }

  addDcLine(line: DcLineData): number {
    return this.dcLines.push(this.checked(line)) - 1
  }

  /** Only one that is in service and regulates. Any other is a shunt, or a DC line's `qf` or `qt`. */
  addCompensator({ row, ...given }: CompensatorData): void {
    this.checked({ row, ...given })
    if (!(given.setPoint > 0))
      throw this.refuse(
        { row },
        `${given.id} cannot hold ${given.setPoint} pu.`,
        'Give a positive set point.',
      )
    const { regulatedBus = given.bus, mvar = 0, qmin = -Infinity, qmax = Infinity, reactiveShare = 1 } = given
    this.compensators.push({ ...given, regulatedBus, mvar, qmin, qmax, reactiveShare })
  }

  addControl(control: Control): void {
    const settings = [...new Set(this.checked(control).settings)].sort((a, b) => a - b)
    if (settings.length > 1) this.controls.push({ ...control, settings })
  }

  /** Unless its voltages are flat, the case is also solved and compared with them; the finding says how closely. */
  finish({ checkStored = true } = {}): Grid {
    const { buses, branches, generators, file } = this
    if (buses.length === 0) throw new InputError('The case has no buses.', 'Export it again.', { file })
    const origin = (rows: Read[]): Origin => ({
      files: [{ name: file, first: 0 }],
      row: column(Int32Array, rows, ({ row = 0 }) => row),
    })
    const electrical = this.powerCase()
    const { bus: node, pmax: capacityMw, inService } = electrical.generators
    const grid: Grid = {
      name: stemOf(file),
      synthetic: false,
      nodes: {
        count: buses.length,
        id: distinctIds(buses),
        name: texts(buses, 'name'),
        region: texts(buses, 'region'),
        lon: numbers(buses, 'lon', NaN),
        lat: numbers(buses, 'lat', NaN),
        voltageKv: column(Float64Array, buses, ({ kv }) => kv || NaN),
        attributes: [],
        origin: origin(buses),
      },
      lines: {
        count: branches.length,
        from: positions(branches, 'from'),
        to: positions(branches, 'to'),
        inService: statuses(branches),
        id: branches.some(({ id }) => id) ? distinctIds(branches) : undefined,
        name: texts(branches, 'name'),
        circuit: texts(branches, 'circuit'),
        attributes: [],
        origin: origin(branches),
      },
      electrical,
      sources: { count: generators.length, id: distinctIds(generators), node, capacityMw, inService },
      demand: this.demand(),
      dcLineIds: distinctIds(this.dcLines),
      findings: this.omissions.findings(),
    }
    const stored = checkStored ? storedSolutionFinding(grid, file, this.omissions) : undefined
    return stored ? { ...grid, findings: [...grid.findings, stored] } : grid
  }

  private refuse({ row }: Read, cause: string, remedy: string): InputError {
    return new InputError(cause, remedy, { file: this.file, row })
  }

  /** Limits may be infinite, and places unknown; every other number must be finite. */
  private checked<Data extends Read & { id?: string }>(data: Data): Data {
    for (const [key, value] of Object.entries(data)) {
      if (typeof value !== 'number' || Number.isFinite(value)) continue
      if (LIMIT.test(key) && (!Number.isNaN(value) || /^(kv|lon|lat)$/.test(key))) continue
      throw this.refuse(
        data,
        `The ${key} of ${data.id ?? 'this branch'} comes to ${value}.`,
        'Correct its data.',
      )
    }
    return data
  }

  private demand(): Demand {
    const { loads } = this
    const dependent = DEPENDENT_PARTS.some((part) => optional(loads, part))
    const parts = Object.fromEntries(DEPENDENT_PARTS.map((part) => [part, numbers(loads, part)]))
    return {
      count: loads.length,
      id: distinctIds(loads),
      node: positions(loads, 'bus'),
      inService: statuses(loads),
      loadMw: numbers(loads, 'mw'),
      loadMvar: numbers(loads, 'mvar'),
      dependence: dependent ? (parts as VoltageDependence) : undefined,
      customers: optional(loads, 'customers'),
    }
  }

  private busColumns(): PowerCase['buses'] {
    const { buses, loads, generators } = this
    const load = (key: 'mw' | 'mvar' | keyof VoltageDependence): Float64Array => {
      const sums = sharedArray(Float64Array, buses.length)
      for (const each of loads) if (each.inService !== false) sums[each.bus] += each[key] ?? 0
      return sums
    }
    const regulating = new Set(
      generators.filter(({ regulatedBus }) => regulatedBus !== -1).map(({ bus }) => bus),
    )
    const typeOf = (bus: number): number =>
      buses[bus].type ?? (regulating.has(bus) ? BUS_TYPE.pv : BUS_TYPE.pq)
    const vmin = numbers(buses, 'vmin', 0.9)
    const vmax = numbers(buses, 'vmax', 1.1)
    const emergency = (
      key: 'emergencyVmin' | 'emergencyVmax',
      normal: Float64Array,
    ): Float64Array | undefined =>
      buses.some((bus, at) => (bus[key] ?? normal[at]) !== normal[at])
        ? column(Float64Array, [...buses.keys()], (at) => buses[at][key] ?? normal[at])
        : undefined
    const { dependence } = this.demand()
    return {
      type: column(Uint8Array, [...buses.keys()], typeOf),
      pd: load('mw'),
      qd: load('mvar'),
      dependence: dependence && mapDependence(dependence, (_, part) => load(part)),
      gs: numbers(buses, 'gs'),
      bs: numbers(buses, 'bs'),
      vm: numbers(buses, 'vm', 1),
      va: numbers(buses, 'va'),
      vmax,
      vmin,
      emergencyVmax: emergency('emergencyVmax', vmax),
      emergencyVmin: emergency('emergencyVmin', vmin),
      area: numbers(buses, 'area', 1),
      zone: numbers(buses, 'zone', 1),
      starPoint: buses.some(({ starPoint }) => starPoint)
        ? column(Uint8Array, buses, ({ starPoint = false }) => Number(starPoint))
        : undefined,
    }
  }

  private powerCase(): PowerCase {
    const { baseMva, generators: units, branches, dcLines, compensators, controls } = this
    const dcLimit = (key: 'pmin' | 'pmax', sign: number): Float64Array =>
      column(Float64Array, dcLines, (line) => line[key] ?? sign * Math.abs(line.pf))
    return {
      baseMva,
      buses: this.busColumns(),
      generators: {
        bus: positions(units, 'bus'),
        inService: statuses(units),
        pg: numbers(units, 'pg'),
        qg: numbers(units, 'qg'),
        qmax: numbers(units, 'qmax', Infinity),
        qmin: numbers(units, 'qmin', -Infinity),
        vg: numbers(units, 'vg', 1),
        mBase: numbers(units, 'mBase', baseMva),
        pmax: numbers(units, 'pmax', Infinity),
        pmin: numbers(units, 'pmin'),
        regulatedBus: units.some(({ bus, regulatedBus = bus }) => regulatedBus !== bus)
          ? column(Int32Array, units, ({ bus, regulatedBus = bus }) => regulatedBus)
          : undefined,
        reactiveShare: optional(units, 'reactiveShare', 1),
      },
      branches: {
        r: numbers(branches, 'r'),
        x: numbers(branches, 'x'),
        b: numbers(branches, 'b'),
        rateA: numbers(branches, 'rateA'),
        rateB: numbers(branches, 'rateB'),
        rateC: numbers(branches, 'rateC'),
        tap: numbers(branches, 'tap'),
        shift: numbers(branches, 'shift'),
        gFrom: optional(branches, 'gFrom'),
        bFrom: optional(branches, 'bFrom'),
        gTo: optional(branches, 'gTo'),
        bTo: optional(branches, 'bTo'),
        ratedByCurrent: branches.some(({ ratedByCurrent }) => ratedByCurrent)
          ? column(Uint8Array, branches, ({ ratedByCurrent = false }) => Number(ratedByCurrent))
          : undefined,
      },
      dcLines: {
        from: positions(dcLines, 'from'),
        to: positions(dcLines, 'to'),
        inService: statuses(dcLines),
        pf: numbers(dcLines, 'pf'),
        pt: numbers(dcLines, 'pt'),
        qf: numbers(dcLines, 'qf'),
        qt: numbers(dcLines, 'qt'),
        pmin: dcLimit('pmin', -1),
        pmax: dcLimit('pmax', 1),
        fixedLossMw: optional(dcLines, 'fixedLossMw'),
      },
      compensators: compensators.length > 0 ? compensators : undefined,
      controls: controls.length > 0 ? controls : undefined,
    }
  }
}
