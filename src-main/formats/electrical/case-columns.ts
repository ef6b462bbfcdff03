// Turns a case's rows into the columns of a Grid, and fills in the defaults.
import { sharedArray, type ArrayType, type NumberArray } from '../../engine/arrays'
import {
  BUS_TYPE,
  DEPENDENT_PARTS,
  type PowerCase,
  type VoltageDependence,
} from '../../engine/power/network/case'
import { mapDependence } from '../../engine/power/network/loads'
import { addCharging } from '../../engine/power/network/open-ends'
import { textColumn } from '../../grid/columns/text-builder'
import type { TextColumn } from '../../grid/columns/text-column'
import { FEEDER_COLUMNS } from '../../grid/feeders/device-columns'
import type { Attribute, Demand, Grid, Origin } from '../../grid/grid'
import { stemOf } from '../bytes/source'
import type {
  BranchData,
  CaseRows,
  DcLineData,
  EquipmentData,
  FileRow,
  LoadData,
  OptionalNumbers,
} from './case-rows'

function column<Row, T extends NumberArray>(
  type: ArrayType<T>,
  rows: Row[],
  valueOf: (row: Row, at: number) => number,
): T {
  const values = sharedArray(type, rows.length)
  for (let at = 0; at < rows.length; at++) values[at] = valueOf(rows[at], at)
  return values
}

const numbers = <Key extends string>(rows: OptionalNumbers<Key>[], key: Key, byDefault = 0): Float64Array =>
  column(Float64Array, rows, (row) => row[key] ?? byDefault)

/** Undefined if every row has the default. */
const numbersIfAny = <Key extends string>(
  rows: OptionalNumbers<Key>[],
  key: Key,
  byDefault = 0,
): Float64Array | undefined =>
  rows.some((row) => (row[key] ?? byDefault) !== byDefault) ? numbers(rows, key, byDefault) : undefined

const flagsIfAny = <Key extends string>(
  rows: Partial<Record<Key, boolean>>[],
  key: Key,
): Uint8Array | undefined =>
  rows.some((row) => row[key]) ? column(Uint8Array, rows, (row) => Number(row[key] ?? false)) : undefined

const textsIfAny = <Key extends string>(
  rows: Partial<Record<Key, string>>[],
  key: Key,
): TextColumn | undefined =>
  rows.some((row) => row[key]) ? textColumn(rows.map((row) => row[key]?.normalize() ?? '')) : undefined

const positions = <Key extends string>(rows: Record<Key, number>[], key: Key): Int32Array =>
  column(Int32Array, rows, (row) => row[key])

const statuses = (rows: Partial<EquipmentData>[]): Uint8Array =>
  column(Uint8Array, rows, ({ inService = true }) => Number(inService))

/** A repeated id becomes `ID (2)`, `ID (3)`, and so on, passing over any of those that the file itself uses. */
function distinctIds(rows: Partial<EquipmentData>[]): TextColumn {
  const given = rows.map(({ id = '' }) => id.normalize())
  const reserved = new Set(given)
  if (reserved.size === given.length) return textColumn(given)
  const lastNumber = new Map<string, number>()
  return textColumn(
    given.map((id) => {
      let number = (lastNumber.get(id) ?? 0) + 1
      while (number > 1 && reserved.has(`${id} (${number})`)) number++
      lastNumber.set(id, number)
      return id && number > 1 ? `${id} (${number})` : id
    }),
  )
}

function demandColumns(loads: LoadData[]): Demand {
  const variesWithVoltage = DEPENDENT_PARTS.some((part) => numbersIfAny(loads, part))
  const parts = Object.fromEntries(DEPENDENT_PARTS.map((part) => [part, numbers(loads, part)]))
  return {
    count: loads.length,
    id: distinctIds(loads),
    node: positions(loads, 'bus'),
    inService: statuses(loads),
    loadMw: numbers(loads, 'mw'),
    loadMvar: numbers(loads, 'mvar'),
    dependence: variesWithVoltage ? (parts as VoltageDependence) : undefined,
    customers: numbersIfAny(loads, 'customers'),
  }
}

function busColumns({ buses, loads, generators }: CaseRows, { dependence }: Demand): PowerCase['buses'] {
  const loadByBus = (key: 'mw' | 'mvar' | keyof VoltageDependence): Float64Array => {
    const sums = sharedArray(Float64Array, buses.length)
    for (const load of loads) if (load.inService !== false) sums[load.bus] += load[key] ?? 0
    return sums
  }
  const regulating = new Set(
    generators.filter(({ regulatedBus }) => regulatedBus !== -1).map(({ bus }) => bus),
  )
  const vmin = numbers(buses, 'vmin', 0.9)
  const vmax = numbers(buses, 'vmax', 1.1)
  const emergencyLimits = (
    key: 'emergencyVmin' | 'emergencyVmax',
    normal: Float64Array,
  ): Float64Array | undefined =>
    buses.some((bus, at) => (bus[key] ?? normal[at]) !== normal[at])
      ? column(Float64Array, buses, (bus, at) => bus[key] ?? normal[at])
      : undefined
  return {
    type: column(
      Uint8Array,
      buses,
      ({ type }, bus) => type ?? (regulating.has(bus) ? BUS_TYPE.pv : BUS_TYPE.pq),
    ),
    pd: loadByBus('mw'),
    qd: loadByBus('mvar'),
    dependence: dependence && mapDependence(dependence, (_, part) => loadByBus(part)),
    gs: numbers(buses, 'gs'),
    bs: numbers(buses, 'bs'),
    vm: numbers(buses, 'vm', 1),
    va: numbers(buses, 'va'),
    vmax,
    vmin,
    emergencyVmax: emergencyLimits('emergencyVmax', vmax),
    emergencyVmin: emergencyLimits('emergencyVmin', vmin),
    area: numbers(buses, 'area', 1),
    zone: numbers(buses, 'zone', 1),
    starPoint: flagsIfAny(buses, 'starPoint'),
  }
}

const generatorColumns = ({ generators: units, baseMva }: CaseRows): PowerCase['generators'] => ({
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
  reactiveShare: numbersIfAny(units, 'reactiveShare', 1),
})

const branchColumns = (branches: BranchData[]): PowerCase['branches'] => ({
  r: numbers(branches, 'r'),
  x: numbers(branches, 'x'),
  b: numbers(branches, 'b'),
  rateA: numbers(branches, 'rateA'),
  rateB: numbers(branches, 'rateB'),
  rateC: numbers(branches, 'rateC'),
  tap: numbers(branches, 'tap'),
  shift: numbers(branches, 'shift'),
  gFrom: numbersIfAny(branches, 'gFrom'),
  bFrom: numbersIfAny(branches, 'bFrom'),
  gTo: numbersIfAny(branches, 'gTo'),
  bTo: numbersIfAny(branches, 'bTo'),
  ratedByCurrent: flagsIfAny(branches, 'ratedByCurrent'),
  chargedAt: branches.some(({ chargedAt }) => chargedAt)
    ? column(Uint8Array, branches, ({ chargedAt = 0 }) => chargedAt)
    : undefined,
})

function switchColumns(branches: BranchData[]): Attribute[] {
  const devices = textsIfAny(branches, 'device')
  if (!devices) return []
  return [
    { name: 'kind', values: textColumn(branches.map(({ device }) => (device ? 'switch' : ''))) },
    { name: FEEDER_COLUMNS.deviceFrom, values: devices },
  ]
}

/** A DC line with no limits may carry its scheduled power in either direction. */
const dcLineColumns = (dcLines: DcLineData[]): PowerCase['dcLines'] => ({
  from: positions(dcLines, 'from'),
  to: positions(dcLines, 'to'),
  inService: statuses(dcLines),
  pf: numbers(dcLines, 'pf'),
  pt: numbers(dcLines, 'pt'),
  qf: numbers(dcLines, 'qf'),
  qt: numbers(dcLines, 'qt'),
  pmin: column(Float64Array, dcLines, ({ pmin, pf }) => pmin ?? -Math.abs(pf)),
  pmax: column(Float64Array, dcLines, ({ pmax, pf }) => pmax ?? Math.abs(pf)),
  fixedLossMw: numbersIfAny(dcLines, 'fixedLossMw'),
})

export function gridOfRows(rows: CaseRows): Omit<Grid, 'findings'> {
  const { file, baseMva, buses, generators, branches, dcLines, compensators, controls } = rows
  const originOf = (items: FileRow[]): Origin => ({
    files: [{ name: file, first: 0 }],
    row: column(Int32Array, items, ({ row = 0 }) => row),
  })
  const demand = demandColumns(rows.loads)
  const electrical: PowerCase = {
    baseMva,
    buses: busColumns(rows, demand),
    generators: generatorColumns(rows),
    branches: branchColumns(branches),
    dcLines: dcLineColumns(dcLines),
    compensators: compensators.length > 0 ? compensators : undefined,
    controls: controls.length > 0 ? controls : undefined,
  }
  const ends = { from: positions(branches, 'from'), to: positions(branches, 'to') }
  const network = { ...electrical, ...ends }
  electrical.branches.chargedAt?.forEach((end, branch) => addCharging(network, branch, end))
  const { bus: node, pmax: capacityMw, inService } = electrical.generators
  return {
    name: stemOf(file),
    synthetic: false,
    nodes: {
      count: buses.length,
      id: distinctIds(buses),
      name: textsIfAny(buses, 'name'),
      region: textsIfAny(buses, 'region'),
      lon: numbers(buses, 'lon', NaN),
      lat: numbers(buses, 'lat', NaN),
      voltageKv: column(Float64Array, buses, ({ kv }) => kv || NaN),
      attributes: [],
      origin: originOf(buses),
    },
    lines: {
      count: branches.length,
      ...ends,
      inService: statuses(branches),
      id: branches.some(({ id }) => id) ? distinctIds(branches) : undefined,
      name: textsIfAny(branches, 'name'),
      circuit: textsIfAny(branches, 'circuit'),
      attributes: switchColumns(branches),
      origin: originOf(branches),
    },
    electrical,
    sources: {
      count: generators.length,
      id: distinctIds(generators),
      node,
      capacityMw,
      inService,
      follows: flagsIfAny(generators, 'follows'),
    },
    demand,
    dcLineIds: distinctIds(dcLines),
  }
}
