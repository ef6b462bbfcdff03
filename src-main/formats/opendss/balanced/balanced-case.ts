// A feeder's balanced equivalent, in which the phases of each branch share its load equally.
import { toShared, total } from '../../../engine/arrays'
import { BUS_TYPE, type Control, type PowerCase } from '../../../engine/power/network/case'
import { ratioVoltages } from '../../../engine/power/network/ratio-voltages'
import type { Grid } from '../../../grid/grid'
import { BASE_MVA, type CaseBuilder } from '../../electrical/case-builder'
import type { BranchData, BusData, GeneratorData } from '../../electrical/case-rows'
import {
  degreesOf,
  dividedBy,
  minus,
  plus,
  times,
  timesReal,
  ZERO,
  type Complex,
} from '../../electrical/complex'
import { branchValues, lineSection, type PiSection } from '../../electrical/pi-section'
import type { DssElement } from '../element'
import type { BusEquipment, Feeder, FeederBranch } from '../feeder'
import { loadOf, outputOf } from '../injections'
import type { Levels } from '../levels'
import { phasesOf, sourceKv } from '../phases'
import { ratingOf } from '../ratings'
import { banksOf } from './banks'
import { LineConstants, statesImpedance } from './lines'
import { seriesOhms, shuntPower, sourceOhms } from './reactances'
import { bandOf, ratiosOf, regulatorsOf, type Regulator } from './regulators'
import { transformerSection } from './transformers'

/** Where no source reaches, nothing flows, and any base will do. */
const UNREACHED_KV = 12.47

const isShunt = ({ type }: DssElement): boolean => type === 'capacitor' || type === 'reactor'
const lacksImpedance = (element: DssElement): boolean =>
  element.hasWindings
    ? !element.latest('xhl', 'xscarray')
    : element.type === 'line' && !statesImpedance(element)
const mean = (values: number[]): number => total(values) / values.length

/** Whether the script states the impedances of most of its branches, switches apart. */
export function hasImpedances({ branches }: Feeder): boolean {
  const counted = branches.filter(({ element }) => !element.flag('switch', false))
  return 2 * counted.filter(({ element }) => lacksImpedance(element)).length < counted.length
}

/** A script holds no solution, so a power flow starts from the sources' voltages and the transformers' ratios. */
export function withStartingVoltages(grid: Grid): Grid {
  const electrical = grid.electrical as PowerCase
  const { buses, branches } = electrical
  const held = buses.vm.map((size, bus) => (buses.type[bus] === BUS_TYPE.reference ? size : 0))
  const { vm, va } = ratioVoltages({ ...grid.lines, branches }, grid.lines.inService, {
    vm: held,
    va: buses.va,
  })
  return { ...grid, electrical: { ...electrical, buses: { ...buses, vm: toShared(vm), va: toShared(va) } } }
}

export class BalancedCase {
  private readonly regulators: Map<FeederBranch, Regulator>
  private readonly sections = new Map<FeederBranch, PiSection>()
  /** By bus: the MW and MVAr drawn at it and beyond it, at 1 pu and without losses. */
  private readonly loadBeyond: Complex[]
  /** By bus, in pu and degrees. */
  private readonly sourceVoltages = new Map<number, { vm: number; va: number }>()
  private readonly controls: Control[] = []

  constructor(
    private readonly feeder: Feeder,
    private readonly levels: Levels,
  ) {
    this.regulators = regulatorsOf(feeder)
    const constants = new LineConstants(feeder.circuit)
    for (const branch of feeder.branches) this.sections.set(branch, this.sectionOf(branch, constants))
    this.loadBeyond = feeder.buses.map(() => ZERO)
    for (const item of feeder.equipment)
      if (item.inService) this.loadBeyond[item.bus] = plus(this.loadBeyond[item.bus], this.drawnBy(item))
    for (const { bus, parent } of levels.outwards.toReversed())
      if (parent !== undefined) this.loadBeyond[parent] = plus(this.loadBeyond[parent], this.loadBeyond[bus])
    for (const item of feeder.equipment)
      if (item.inService && item.element.type === 'vsource')
        this.sourceVoltages.set(item.bus, this.voltageOf(item))
    const banks = banksOf(feeder)
    const banked = new Set(banks.flat())
    feeder.branches.forEach((branch, line) => {
      if (branch.inService && this.regulators.has(branch) && !banked.has(line)) banks.push([line])
    })
    for (const bank of banks) this.gang(bank)
  }

  busValues(bus: number): Partial<BusData> {
    const voltage = this.sourceVoltages.get(bus)
    return voltage ? { type: BUS_TYPE.reference, ...voltage } : {}
  }

  branchData(branch: FeederBranch): BranchData {
    const { element, id, from, to, inService } = branch
    const { normalMva: rateA, emergencyMva: rateB } = ratingOf(
      branch,
      this.feeder.circuit,
      this.levels.kv[from],
    )
    const data = { id, from, to, inService, rateA, rateB, rateC: rateB, ratedByCurrent: !element.hasWindings }
    // Spreading the two objects would take several times as long.
    return Object.assign(data, branchValues(this.section(branch)))
  }

  unitValues({ element, bus }: BusEquipment): Partial<GeneratorData> {
    if (element.type !== 'vsource') return outputOf(element)
    return { vg: this.sourceVoltages.get(bus)?.vm, pmin: -Infinity }
  }

  addShuntsAndControls(builder: CaseBuilder): void {
    for (const item of this.feeder.equipment)
      if (item.inService && isShunt(item.element)) builder.addShunt(item.bus, ...this.shuntOf(item))
    for (const control of this.controls) builder.addControl(control)
    for (const { element, id: name, terminals } of this.feeder.branches) {
      const simplified = (what: string): void => builder.omissions.add({ how: 'simplified', what, name })
      if (lacksImpedance(element)) simplified('branches without an impedance have OpenDSS’s default')
      if (terminals[0] > 2) simplified('a third winding’s load causes no drop at the second')
    }
  }

  private kvAt(bus: number): number {
    return this.levels.kv[bus] ?? UNREACHED_KV
  }

  private section(branch: FeederBranch): PiSection {
    return this.sections.get(branch) as PiSection
  }

  private sectionOf(branch: FeederBranch, constants: LineConstants): PiSection {
    const { element, from, to, phases } = branch
    if (element.hasWindings) return transformerSection(branch, this.kvAt(from), this.kvAt(to))
    const { z, y } =
      element.type === 'line'
        ? constants.valuesOf(branch, this.levels.splitPhase.has(from))
        : { z: seriesOhms(element, phases, this.feeder.circuit.hertz), y: ZERO }
    // One phase carries three times the current that each of three would, for the same power.
    const perUnit = ((3 / phases) * BASE_MVA) / this.kvAt(from) ** 2
    return lineSection(timesReal(z, perUnit), timesReal(y, 1 / perUnit))
  }

  private shuntOf({ element, bus }: BusEquipment): Complex {
    const { circuit } = this.feeder
    return shuntPower(element, phasesOf(element, circuit), circuit.hertz, this.kvAt(bus))
  }

  private drawnBy(item: BusEquipment): Complex {
    const { element } = item
    if (element.type === 'vsource') return ZERO
    if (isShunt(element)) {
      const [mw, mvar] = this.shuntOf(item)
      return [mw, -mvar]
    }
    if (element.type === 'load') {
      const { mw, mvar } = loadOf(element, this.feeder.circuit.options.number('loadmult') ?? 1)
      return [mw, mvar]
    }
    const { pg, qg } = outputOf(element)
    return [-pg, -qg]
  }

  /** The source has no bus of its own behind its impedance, so its bus is held at what the load leaves of its voltage. */
  private voltageOf({ element, bus }: BusEquipment): { vm: number; va: number } {
    const kv = this.kvAt(bus)
    const behind: Complex = [((element.number('pu') ?? 1) * sourceKv(element)) / kv, 0]
    const z = timesReal(sourceOhms(element), 3 / phasesOf(element, this.feeder.circuit) / kv ** 2)
    const [mw, mvar] = this.loadBeyond[bus]
    const voltage = minus(behind, times(z, dividedBy([mw, -mvar], behind)))
    return { vm: Math.hypot(...voltage), va: (element.number('angle') ?? 0) + degreesOf(voltage) }
  }

  /** Gives a bank's lines one ratio and one band. Different ratios in parallel would drive a current round the bank. */
  private gang(lines: number[]): void {
    const bank = lines.map((line) => this.feeder.branches[line])
    const transformers = bank.filter(({ element }) => element.hasWindings)
    if (transformers.length === 0) return
    const facing = (branch: FeederBranch, tap: number): number =>
      branch.from === transformers[0].from ? tap : 1 / tap
    const tap = mean(transformers.map((branch) => facing(branch, this.section(branch).tap)))
    const regulators = transformers.flatMap((branch) => this.regulators.get(branch) ?? [])
    if (regulators.length > 0) {
      const [first] = regulators
      const ratios = ratiosOf(first, this.section(first.branch).tap).map((ratio) =>
        facing(first.branch, ratio),
      )
      const held = this.heldBy(regulators, Math.min(3, total(bank.map(({ phases }) => phases))))
      bank.forEach((branch, at) => {
        const id = this.regulators.get(branch)?.control.label ?? branch.id
        const settings = ratios.map((ratio) => facing(branch, ratio))
        this.controls.push({ id, moves: 'tap', item: lines[at], settings, holds: 'voltage', ...held })
      })
    }
    for (const branch of bank) this.section(branch).tap = facing(branch, tap)
  }

  private heldBy(regulators: Regulator[], phases: number): Pick<Control, 'regulatedBus' | 'low' | 'high'> {
    const [{ control, branch, winding }] = regulators
    const ownBus = winding === 1 ? branch.from : branch.to
    const regulatedBus = this.feeder.findBus(control.word('bus').split('.')[0]) ?? ownBus
    const phaseMva = timesReal(this.loadBeyond[ownBus], 1 / phases)
    const bands = regulators.map((regulator) => bandOf(regulator, this.kvAt(regulatedBus), phaseMva))
    return { regulatedBus, low: mean(bands.map(({ low }) => low)), high: mean(bands.map(({ high }) => high)) }
  }
}
