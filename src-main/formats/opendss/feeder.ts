// A circuit's elements, sorted into buses, the branches between them and the equipment at them.
import { InputError } from '../../errors'
import type { Omission } from '../import/omissions'
import type { DssCircuit } from './circuit'
import { applyDevices, isDeviceElement, type DevicesByTerminal } from './devices'
import type { DssElement } from './element'
import { phasesOf } from './phases'

const BRANCHES = /^(line|transformer|autotrans|reactor|capacitor)$/
const AT_ONE_BUS = /^(load|vsource|generator|pvsystem|storage)$/
/** Classes that describe or watch equipment, and are none themselves. */
const NO_EQUIPMENT =
  /code$|data$|shape$|curve$|^(linegeometry|linespacing|spectrum|monitor|energymeter|sensor)$/
const CONTROLS = /control$|controller$|^gendispatcher$/

/** From an element's first bus to another of its buses. */
export interface FeederBranch {
  element: DssElement
  id: string
  from: number
  to: number
  /** The terminals at `to`, from 1. A centre-tapped transformer has two. */
  terminals: number[]
  phases: number
  inService: boolean
}

/** A load, a source or a shunt. */
export interface BusEquipment {
  element: DssElement
  bus: number
  inService: boolean
}

export class Feeder {
  /** The buses' names, in lower case and without their phases. */
  readonly buses: string[] = []
  readonly branches: FeederBranch[] = []
  readonly equipment: BusEquipment[] = []
  readonly regulators: DssElement[] = []
  readonly devices: DevicesByTerminal
  readonly omissions: Omission[] = []
  private readonly positionOf = new Map<string, number>()

  constructor(readonly circuit: DssCircuit) {
    this.devices = applyDevices(circuit, this.omissions)
    const elements = [...circuit.elements.values()].filter((element) => !isDeviceElement(element))
    for (const element of elements) if (element.isEnabled) this.add(element)
    // A bus that only disabled elements name does not exist, so they come last.
    for (const element of elements) if (!element.isEnabled && this.hasBuses(element)) this.add(element)
  }

  findBus(name: string): number | undefined {
    return this.positionOf.get(name.normalize())
  }

  private hasBuses(element: DssElement): boolean {
    return busNames(element).every((name) => !name || this.findBus(name) !== undefined)
  }

  /** The buses that an element names. Those that are new are added. */
  private busesOf(element: DssElement, least: number): number[] {
    const names = busNames(element)
    if (names.length < least || names.includes(''))
      throw new InputError(`${element.label} lacks a bus.`, 'Give it its buses.', element.where)
    return names.map((name) => this.findBus(name) ?? this.addBus(name))
  }

  private addBus(name: string): number {
    this.positionOf.set(name.normalize(), this.buses.length)
    this.buses.push(name)
    return this.buses.length - 1
  }

  private add(element: DssElement): void {
    const { type, label: name } = element
    if (BRANCHES.test(type)) this.addBranches(element)
    else if (AT_ONE_BUS.test(type)) this.addEquipment(element, this.busesOf(element, 1)[0])
    else if (type === 'regcontrol') this.regulators.push(element)
    else if (CONTROLS.test(type)) this.omissions.push({ how: 'unused', what: 'controls', name })
    else if (!NO_EQUIPMENT.test(type))
      this.omissions.push({ how: 'left out', what: `elements of the class ${type}`, name })
  }

  private addEquipment(element: DssElement, bus: number): void {
    const inService = element.isEnabled && !element.isOpenAt(1) && !element.isOpenAt(2)
    this.equipment.push({ element, bus, inService })
  }

  private addBranches(element: DssElement): void {
    const mayBeShunt = element.type === 'reactor' || element.type === 'capacitor'
    const buses = this.busesOf(element, mayBeShunt ? 1 : 2)
    const from = buses[0]
    const others = buses.filter((bus, at) => at > 0 && buses.indexOf(bus) === at)
    if (mayBeShunt && others.length === 0) this.addEquipment(element, from)
    for (const to of others) {
      const terminals = buses.map((_, at) => at + 1).filter((terminal) => buses[terminal - 1] === to)
      const id = others.length > 1 ? `${element.label}_${terminals[0]}` : element.label
      const inService =
        element.isEnabled && !element.isOpenAt(1) && !terminals.some((terminal) => element.isOpenAt(terminal))
      this.branches.push({
        element,
        id,
        from,
        to,
        terminals,
        phases: phasesOf(element, this.circuit),
        inService,
      })
    }
  }
}

/** The first is empty if the script leaves it out. */
function busNames(element: DssElement): string[] {
  const prefix = element.hasWindings ? 'bus#' : 'bus'
  const names: string[] = []
  for (let terminal = 1; terminal === 1 || element.values.has(prefix + terminal); terminal++)
    names.push(element.word(prefix + terminal).split('.', 1)[0])
  return names
}
