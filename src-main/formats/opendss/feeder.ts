// A circuit's elements as nodes, lines, sources and loads.
import { InputError } from '../../errors'
import { CaseBuilder } from '../electrical/case-builder'
import type { Details } from '../electrical/case-details'
import type { DssCircuit } from './circuit'
import type { DssElement } from './element'

const KM_PER_UNIT = new Map(
  Object.entries({
    mi: 1.609344,
    kft: 0.3048,
    km: 1,
    m: 1e-3,
    ft: 3.048e-4,
    in: 2.54e-5,
    cm: 1e-5,
    mm: 1e-6,
  }),
)

const BRANCHES = /^(line|transformer|autotrans|reactor|capacitor)$/
/** Classes that describe or watch equipment, and are none themselves. */
const NO_EQUIPMENT =
  /code$|data$|shape$|curve$|^(linegeometry|linespacing|spectrum|monitor|energymeter|sensor)$/
const CONTROLS = /control$|controller$|^(fuse|recloser|relay|gendispatcher)$/

/** OpenDSS's own defaults. */
const DEFAULTS = {
  sourceKv: 115,
  loadKw: 10,
  powerFactor: 0.88,
  allocation: 0.5,
  generatorKw: 1000,
  solarKw: 500,
  storageKw: 25,
}

export class Feeder {
  readonly builder: CaseBuilder
  readonly details: Details
  private readonly branches: { from: number; to: number; ratio: number; inService: boolean }[] = []

  constructor(
    private readonly circuit: DssCircuit,
    file: string,
  ) {
    this.builder = new CaseBuilder(file, 1)
    this.details = { file, nodes: [], lines: [], crs: circuit.areDegrees ? 'EPSG:4326' : undefined }
    const elements = [...circuit.elements.values()]
    for (const control of elements) if (control.type === 'swtcontrol') this.applySwitchControl(control)
    for (const element of elements) if (element.flag('enabled', true)) this.add(element)
    // A bus that only disabled elements name does not exist, so they come last.
    for (const element of elements)
      if (!element.flag('enabled', true) && this.hasBuses(element)) this.add(element)
    // An open tie may lie between two voltages, so it counts only for what nothing else reaches.
    this.spreadVoltages(this.branches.filter(({ inService }) => inService))
    this.spreadVoltages(this.branches)
    for (const bus of this.builder.buses) bus.kv &&= Number(bus.kv.toPrecision(4))
  }

  private applySwitchControl(control: DssElement): void {
    const state = control.values.get(control.latest('action', 'state') ?? 'normal') ?? ''
    const switched = this.circuit.elements.get(control.values.get('switchedobj')?.toLowerCase() ?? '')
    if (/^o/i.test(state) && control.flag('enabled', true)) switched?.open.add(1)
  }

  private busNames({ values }: DssElement): string[] {
    const keys = [...values.keys()].filter((key) => /^bus#?\d+$/.test(key)).sort()
    return keys.map((key) => (values.get(key) as string).split('.')[0].toLowerCase())
  }

  private hasBuses(element: DssElement): boolean {
    return this.busNames(element).every((name) => this.builder.findBus(name) !== undefined)
  }

  /** The buses that an element names, whatever the phases. Those that are new are added. */
  private busesOf(element: DssElement, least: number): number[] {
    const names = this.busNames(element)
    if (names.length < least || names.includes(''))
      throw new InputError(`${element.label} lacks a bus.`, 'Give it its buses.', element.where)
    return names.map((id) => {
      const bus = this.builder.findBus(id) ?? this.builder.addBus({ id })
      const [x, y] = this.circuit.coordinates.get(id) ?? []
      this.details.nodes[bus] = { x, y }
      return bus
    })
  }

  private add(element: DssElement): void {
    const { type } = element
    const item = { id: element.label, inService: element.flag('enabled', true) && element.open.size === 0 }
    const omit = (how: 'unused' | 'left out', what: string): void =>
      this.builder.omissions.add({ how, what, name: element.label })
    const addSource = (kw: number): number =>
      this.builder.addGenerator({ ...item, bus: this.busesOf(element, 1)[0], pmax: kw / 1000 })
    if (BRANCHES.test(type)) this.addBranches(element, item.inService)
    else if (type === 'load')
      this.builder.addLoad({ ...item, bus: this.busesOf(element, 1)[0], ...loadOf(element) })
    else if (type === 'vsource') {
      addSource(Infinity)
      this.builder.buses[this.busesOf(element, 1)[0]].kv = element.number('basekv') ?? DEFAULTS.sourceKv
    } else if (type === 'generator') addSource(element.number('kw') ?? DEFAULTS.generatorKw)
    else if (type === 'pvsystem') addSource(element.number('pmpp') ?? DEFAULTS.solarKw)
    else if (type === 'storage') addSource(element.number('kwrated') ?? DEFAULTS.storageKw)
    else if (CONTROLS.test(type)) omit('unused', 'controls and protection')
    else if (!NO_EQUIPMENT.test(type)) omit('left out', `elements of the class ${type}`)
  }

  /** Adds a branch from the element's first bus to each other one. A shunt has none. */
  private addBranches(element: DssElement, inService: boolean): void {
    const buses = this.busesOf(element, /^(reactor|capacitor)$/.test(element.type) ? 1 : 2)
    const [from] = buses
    const others = [...new Set(buses)].slice(1)
    for (const to of others) {
      const id = others.length > 1 ? `${element.label}_${buses.indexOf(to) + 1}` : element.label
      const line = this.builder.addBranch({ id, from, to, x: 0, inService })
      const isSwitch = element.flag('switch', false)
      const columns = { kind: isSwitch ? 'switch' : element.type, phases: element.number('phases') }
      this.details.lines[line] = { km: isSwitch ? undefined : this.lengthKm(element), columns }
      this.branches.push({ from, to, inService, ratio: voltageRatio(element, buses.indexOf(to) + 1) })
    }
  }

  private lengthKm(line: DssElement): number | undefined {
    const code = this.circuit.elements.get(`linecode.${line.values.get('linecode')?.toLowerCase()}`)
    const unit = KM_PER_UNIT.get((line.values.get('units') ?? code?.values.get('units') ?? '').toLowerCase())
    return line.type === 'line' && unit ? unit * (line.number('length') ?? 1) : undefined
  }

  /** Gives the buses their voltages, from the sources outwards and through the transformers' ratios. */
  private spreadVoltages(branches: Feeder['branches']): void {
    const { buses } = this.builder
    const neighbours = buses.map((): [number, number][] => [])
    for (const { from, to, ratio } of branches) {
      neighbours[from].push([to, ratio])
      neighbours[to].push([from, 1 / ratio])
    }
    const reached = [...buses.keys()].filter((bus) => buses[bus].kv)
    for (const bus of reached)
      for (const [next, ratio] of neighbours[bus]) {
        if (buses[next].kv !== undefined) continue
        buses[next].kv = (buses[bus].kv as number) * ratio
        reached.push(next)
      }
  }
}

function voltageRatio(element: DssElement, winding: number): number {
  const ratio = (element.number(`kv#${winding}`) ?? 1) / (element.number('kv#1') ?? 1)
  return ratio > 0 && ratio < Infinity ? ratio : 1
}

/** Of the ways to state a load, the last one given counts. */
function loadOf(load: DssElement): { mw: number; mvar: number; customers?: number } {
  const factor = load.number('pf') ?? DEFAULTS.powerFactor
  const given = load.latest('kw', 'kva', 'xfkva', 'kwh')
  const amount = load.number(given ?? '') ?? DEFAULTS.loadKw
  const kwPerAmount: Record<string, number> = {
    kva: Math.abs(factor),
    xfkva: Math.abs(factor) * (load.number('allocationfactor') ?? DEFAULTS.allocation),
    kwh: (load.number('cfactor') ?? 4) / 24 / (load.number('kwhdays') ?? 30),
  }
  const kw = amount * (kwPerAmount[given ?? 'kw'] ?? 1)
  const kvar =
    load.latest('pf', 'kvar') === 'kvar'
      ? load.number('kvar')
      : Math.sign(factor) * kw * Math.tan(Math.acos(Math.abs(factor)))
  return { mw: kw / 1000, mvar: (kvar ?? 0) / 1000, customers: load.number('numcust') }
}
