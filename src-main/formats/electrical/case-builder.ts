// The one way for a reader to make an electrical Grid. It checks each row as it is added.
import { BUS_TYPE, type Compensator, type Control } from '../../engine/power/network/case'
import { InputError } from '../../errors'
import type { Grid } from '../../grid/grid'
import { Omissions } from '../import/omissions'
import { gridOfRows } from './case-columns'
import type {
  BranchData,
  BusData,
  CaseRows,
  CompensatorData,
  DcLineData,
  FileRow,
  GeneratorData,
  LoadData,
} from './case-rows'
import { withSlackCapacities } from './slack-capacity'
import { storedSolutionFinding } from './stored-solution'

/** The usual base, for a case whose file gives physical units. */
export const BASE_MVA = 100

const MAY_BE_UNKNOWN = /^(kv|lon|lat)$/
const MAY_BE_INFINITE = /^(emergencyV|[pqv])(min|max)$|^rate/

/** The methods that add a bus, a load, a generator, a branch or a DC line return its position. */
export class CaseBuilder {
  /** What the reader left out or simplified. It becomes warnings. */
  readonly omissions: Omissions
  readonly buses: CaseRows['buses'] = []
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

  addBus(bus: BusData): number {
    const id = bus.id.normalize()
    if (this.positionOf.has(id))
      throw this.refuse(bus, `Bus ${id} is listed twice.`, 'Give each bus its own id.')
    if (bus.type !== undefined && !Object.values<number>(BUS_TYPE).includes(bus.type))
      throw this.refuse(bus, `The type of bus ${id} cannot be ${bus.type}.`, 'Give 1, 2, 3 or 4.')
    this.positionOf.set(id, this.buses.length)
    return this.append(this.buses, Object.assign({ gs: 0, bs: 0 }, bus))
  }

  findBus(id: string): number | undefined {
    return this.positionOf.get(id.normalize())
  }

  /** MW drawn and MVAr injected at 1 pu. A stepped shunt is added like this too, beside its control. */
  addShunt(bus: number, mw: number, mvar: number): void {
    this.checkNumbers({ id: `the shunt at bus ${this.buses[bus].id}`, mw, mvar })
    this.buses[bus].gs += mw
    this.buses[bus].bs += mvar
  }

  addLoad(load: LoadData): number {
    return this.append(this.loads, load)
  }

  addGenerator(unit: GeneratorData): number {
    if (unit.inService !== false && !((unit.vg ?? 1) > 0))
      throw this.refuse(unit, `Generator ${unit.id} cannot hold ${unit.vg} pu.`, 'Give a positive set point.')
    return this.append(this.generators, unit)
  }

  addBranch(branch: BranchData): number {
    return this.append(this.branches, branch)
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
    return this.append(this.dcLines, line)
  }

  /** Add only a compensator that is in service and regulates. Any other is a shunt, or a DC line's `qf` or `qt`. */
  addCompensator({ row, ...given }: CompensatorData): void {
    this.checkNumbers({ row, ...given })
    if (!(given.setPoint > 0))
      throw this.refuse(
        { row },
        `${given.id} cannot hold ${given.setPoint} pu.`,
        'Give a positive set point.',
      )
    const { regulatedBus = given.bus, mvar = 0, qmin = -Infinity, qmax = Infinity, reactiveShare = 1 } = given
    this.compensators.push({ ...given, regulatedBus, mvar, qmin, qmax, reactiveShare })
  }

  /** A control with fewer than two settings cannot move, and is dropped. */
  addControl(control: Control): void {
    this.checkNumbers(control)
    const settings = [...new Set(control.settings)].sort((a, b) => a - b)
    if (settings.length > 1) this.controls.push({ ...control, settings })
  }

  /** With `checkStored`, a case that holds a solution is solved again, and a finding says how closely the two agree. */
  finish({ checkStored = true } = {}): Grid {
    const { file, baseMva, buses, loads, generators, branches, dcLines, compensators, controls } = this
    if (buses.length === 0) throw new InputError('The case has no buses.', 'Export it again.', { file })
    const rows = { file, baseMva, buses, loads, generators, branches, dcLines, compensators, controls }
    const asRead = { ...gridOfRows(rows), findings: this.omissions.findings() }
    const grid = withSlackCapacities(asRead, file, (unit) => generators[unit])
    const stored = checkStored ? storedSolutionFinding(grid, file, this.omissions) : undefined
    return stored ? { ...grid, findings: [...grid.findings, stored] } : grid
  }

  private refuse({ row }: FileRow, cause: string, remedy: string): InputError {
    return new InputError(cause, remedy, { file: this.file, row })
  }

  private append<Data extends FileRow & { id?: string }>(list: Data[], data: Data): number {
    this.checkNumbers(data)
    list.push(data)
    return list.length - 1
  }

  /** Limits may be infinite, and a bus's voltage and place unknown. Every other number must be finite. */
  private checkNumbers<Data extends FileRow & { id?: string }>(data: Data): void {
    for (const key in data) {
      const value = data[key]
      if (typeof value !== 'number' || Number.isFinite(value) || MAY_BE_UNKNOWN.test(key)) continue
      if (MAY_BE_INFINITE.test(key) && !Number.isNaN(value)) continue
      throw this.refuse(
        data,
        `The ${key} of ${data.id ?? 'this branch'} comes to ${value}.`,
        'Correct its data.',
      )
    }
  }
}
