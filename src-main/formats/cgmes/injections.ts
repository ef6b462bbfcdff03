// Machines, loads, shunts and converters. CGMES counts the power of them all as drawn from the grid.
import { BUS_TYPE } from '../../engine/power/network/case'
import type { GeneratorData } from '../electrical/case-rows'
import { plus, timesReal, ZERO, type Complex } from '../electrical/complex'
import { pairOf } from './branches'
import type { End } from './buses'
import type { CimObject } from './model'
import type { CgmesImport } from './reading'

const MOST_SECTIONS = 1000
const CONSUMERS = ['EnergyConsumer', 'ConformLoad', 'NonConformLoad', 'StationSupply']
const CONVERTERS = ['VsConverter', 'CsConverter']
const SHUNTS = ['LinearShuntCompensator', 'NonlinearShuntCompensator', 'EquivalentShunt']
const EXCHANGES = ['EquivalentInjection', 'EnergySource', 'AsynchronousMachine', 'PowerElectronicsConnection']

/** The MW and MVAr that equipment draws: from SSH, else from SV, else from EQ. */
function drawnBy(reading: CgmesImport, object: CimObject, { terminal }: End): Complex {
  const value = (part: 'p' | 'q', other: string): number | undefined =>
    object.optional(part) ??
    object.optional(other) ??
    reading.stored(terminal, 'SvPowerFlow', 'Terminal', part) ??
    object.optional(`${part}fixed`)
  const planned = reading.model.ref(object, 'GeneratingUnit')?.optional('initialP') ?? 0
  return [value('p', 'activePower') ?? 0 - planned, value('q', 'reactivePower') ?? 0]
}

function itemAt(object: CimObject, { bus, closed }: End): { id: string; bus: number; inService: boolean } {
  return { id: object.id, bus, inService: closed && object.flag('inService', true) }
}

function variesWithVoltage({ model }: CgmesImport, load: CimObject): boolean {
  const response = model.ref(load, 'LoadResponse')
  const terms = response?.flag('exponentModel', false)
    ? ['VoltageExponent']
    : ['ConstantCurrent', 'ConstantImpedance']
  return terms.some((term) => response?.optional(`p${term}`) || response?.optional(`q${term}`))
}

/** A machine's limits on its capability curve at this output, or else the stated ones. */
function reactiveLimits(
  { model }: CgmesImport,
  machine: CimObject,
  mw: number,
): Pick<GeneratorData, 'qmin' | 'qmax'> {
  const points = model
    .referring(model.ref(machine, 'InitialReactiveCapabilityCurve'), 'CurveData', 'Curve')
    .map((point) => ['xvalue', 'y1value', 'y2value'].map((property) => point.number(property)))
    .sort((a, b) => a[0] - b[0])
  if (points.length === 0) return { qmin: machine.optional('minQ'), qmax: machine.optional('maxQ') }
  const below = points.findLast(([x]) => x <= mw) ?? points[0]
  const above = points.find(([x]) => x >= mw) ?? below
  const share = above[0] > below[0] ? (mw - below[0]) / (above[0] - below[0]) : 0
  return { qmin: below[1] + share * (above[1] - below[1]), qmax: below[2] + share * (above[2] - below[2]) }
}

/** The machines of one GeneratingUnit share its limits equally. */
function activeLimit({ model }: CgmesImport, machine: CimObject, bound: 'min' | 'max'): number | undefined {
  const unit = model.ref(machine, 'GeneratingUnit')
  const machineCount = model.referring(unit, 'SynchronousMachine', 'GeneratingUnit').length
  if (!unit?.values[`${bound}OperatingP`]) return machine.optional(`${bound}P`)
  return unit.number(`${bound}OperatingP`, 0) / (machineCount || 1)
}

function addMachine(reading: CgmesImport, machine: CimObject, end: End): void {
  const { builder } = reading
  const [pg, qg] = timesReal(drawnBy(reading, machine, end), -1)
  const pmin = activeLimit(reading, machine, 'min')
  const pmax = activeLimit(reading, machine, 'max')
  const regulation = reading.regulationOf(machine)
  const voltageControl = regulation?.mode === 'voltage' ? regulation : undefined
  if (regulation && !voltageControl)
    reading.omit('simplified', 'machines that regulate no voltage keep their reactive power', machine, [end])
  builder.addGenerator({
    ...itemAt(machine, end),
    ...reactiveLimits(reading, machine, pg),
    pg,
    qg,
    pmin,
    pmax: pmax ?? (machine.type === 'SynchronousMachine' ? Math.max(0, pg) : Infinity),
    mBase: machine.optional('ratedS'),
    ratedMva: machine.optional('ratedS'),
    lacksCapacity: machine.type === 'SynchronousMachine' ? !pmax : pmax === 0,
    vg: voltageControl?.target ?? builder.buses[end.bus].vm,
    regulatedBus: voltageControl?.bus ?? -1,
    reactiveShare: machine.optional('qPercent') || undefined,
  })
}

const angleReferencesOf = ({ model }: CgmesImport): Set<CimObject | undefined> =>
  new Set(model.all('TopologicalIsland').map((island) => model.ref(island, 'AngleRefTopologicalNode')))

/** Each island's slack is its machine with the first reference priority, else the one at SV's angle reference. */
function addMachines(reading: CgmesImport): void {
  const { builder, buses, islands } = reading
  const angleReferences = angleReferencesOf(reading)
  const slacks = new Map<number, { bus: number; priority: number }>()
  for (const [machine, [end]] of reading.equipment(['SynchronousMachine', 'ExternalNetworkInjection'], 1)) {
    addMachine(reading, machine, end)
    const priority =
      machine.optional('referencePriority') ||
      (angleReferences.has(buses.nodes[end.bus]) ? Number.MAX_VALUE : Infinity)
    const island = islands.find(end.bus)
    if (itemAt(machine, end).inService && priority < (slacks.get(island)?.priority ?? Infinity))
      slacks.set(island, { bus: end.bus, priority })
  }
  for (const { bus } of slacks.values()) builder.buses[bus].type = BUS_TYPE.reference
}

/** An inverter follows the grid, unless it stands at SV's angle reference in place of a machine. */
function followsGrid(reading: CgmesImport, object: CimObject, { bus }: End): boolean {
  if (object.type !== 'PowerElectronicsConnection') return false
  const hasSlackMachine = reading.builder.buses[bus].type === BUS_TYPE.reference
  return hasSlackMachine || !angleReferencesOf(reading).has(reading.buses.nodes[bus])
}

/** Equipment that feeds in or holds a voltage becomes a generator, and any other a load. */
function addExchange(reading: CgmesImport, object: CimObject, end: End, heldKv?: number): void {
  const item = itemAt(object, end)
  const [mw, mvar] = drawnBy(reading, object, end)
  const limits = { qmin: object.optional('minQ'), qmax: object.optional('maxQ') }
  const holding = heldKv ? { vg: heldKv / reading.buses.kv(end.bus), ...limits } : { regulatedBus: -1 }
  if (mw < 0 || heldKv)
    reading.builder.addGenerator({
      ...item,
      ...holding,
      pg: -mw,
      qg: -mvar,
      pmin: Math.min(0, -mw),
      pmax: Math.max(-mw, object.number('maxP', 0)),
      follows: followsGrid(reading, object, end),
    })
  else reading.builder.addLoad({ ...item, mw, mvar })
}

function addShunt(reading: CgmesImport, shunt: CimObject, end: End): void {
  const { model, builder, buses } = reading
  if (!itemAt(shunt, end).inService) return
  const points = model.referring(shunt, 'NonlinearShuntCompensatorPoint', 'NonlinearShuntCompensator')
  const siemensAt = (sections: number): Complex => {
    if (shunt.type === 'EquivalentShunt') return pairOf(shunt, 'g', 'b')
    if (shunt.type === 'LinearShuntCompensator')
      return timesReal(pairOf(shunt, 'gPerSection', 'bPerSection'), sections)
    return points
      .filter((point) => point.number('sectionNumber') <= sections)
      .reduce((sum, point) => plus(sum, pairOf(point, 'g', 'b')), ZERO)
  }
  const powerAt = (sections: number): Complex => timesReal(siemensAt(sections), buses.kv(end.bus) ** 2)
  const sections =
    shunt.optional('sections') ??
    reading.stored(shunt, 'SvShuntCompensatorSections', 'ShuntCompensator', 'sections')
  const [mw, mvar] = powerAt(sections ?? shunt.number('normalSections', 0))
  builder.addShunt(end.bus, mw, mvar)
  const regulation = reading.regulationOf(shunt)
  if (regulation?.mode !== 'voltage') return
  const { target, deadband, bus: regulatedBus } = regulation
  const length = Math.min(MOST_SECTIONS, shunt.number('maximumSections', 1)) + 1
  const settings = Array.from({ length }, (_, count) => powerAt(count)[1])
  const band = { low: target - deadband / 2, high: target + deadband / 2 }
  builder.addControl({
    id: shunt.id,
    moves: 'shunt',
    item: end.bus,
    settings,
    mvar,
    holds: 'voltage',
    regulatedBus,
    ...band,
  })
}

function addSvc(reading: CgmesImport, svc: CimObject, end: End): void {
  const { builder, buses } = reading
  const item = itemAt(svc, end)
  const [, drawn] = drawnBy(reading, svc, end)
  const regulation = reading.regulationOf(svc)
  if (!item.inService) return
  if (regulation?.mode !== 'voltage') {
    builder.addLoad({ ...item, mw: 0, mvar: drawn })
    return
  }
  if (svc.optional('slope')) reading.omit('simplified', 'SVCs have no slope', svc, [end])
  const mvarOf = (rating: string): number => buses.kv(end.bus) ** 2 / Math.abs(svc.number(rating, 0))
  const limits = { qmin: -mvarOf('inductiveRating'), qmax: mvarOf('capacitiveRating') }
  builder.addCompensator({
    id: svc.id,
    kind: 'svc',
    bus: end.bus,
    regulatedBus: regulation.bus,
    setPoint: regulation.target,
    mvar: -drawn,
    ...limits,
  })
}

function addConsumer(reading: CgmesImport, load: CimObject, end: End): void {
  const [mw, mvar] = drawnBy(reading, load, end)
  // Operators exchange SSH as the power that is drawn in the solved state.
  if (variesWithVoltage(reading, load))
    reading.omit('simplified', 'loads draw their SSH power at any voltage', load, [end])
  reading.builder.addLoad({ ...itemAt(load, end), mw, mvar })
}

function addConverter(reading: CgmesImport, converter: CimObject, end: End): void {
  reading.omit(
    'simplified',
    'HVDC converters are fixed injections, with no DC grid between them',
    converter,
    [end],
  )
  const regulates = converter.text('qPccControl') === 'voltagePcc'
  addExchange(reading, converter, end, regulates ? converter.optional('targetUpcc') : undefined)
}

export function addCgmesInjections(reading: CgmesImport): void {
  addMachines(reading)
  for (const [load, [end]] of reading.equipment(CONSUMERS, 1)) addConsumer(reading, load, end)
  for (const [object, [end]] of reading.equipment(EXCHANGES, 1)) {
    const regulates = object.flag('regulationCapability', false) && object.flag('regulationStatus', false)
    addExchange(reading, object, end, regulates ? object.optional('regulationTarget') : undefined)
  }
  for (const [converter, [end]] of reading.equipment(CONVERTERS, 1)) addConverter(reading, converter, end)
  for (const [shunt, [end]] of reading.equipment(SHUNTS, 1)) addShunt(reading, shunt, end)
  for (const [svc, [end]] of reading.equipment(['StaticVarCompensator'], 1)) addSvc(reading, svc, end)
}
