import { groupBy } from '../group-by'
import { BlockLu } from '../sparse/block-lu'
import { solveAc } from './ac'
import { busAdmittanceMatrix, stampBranch } from './admittances'
import { branchMeter } from './branch-meter'
import { broyden } from './broyden'
import { BUS_TYPE, type Network } from './case'
import { conditionsOf, isRunning, type BoundaryConditions } from './conditions'
import { lackOf, measuredBy, type Model, type StuckControl } from './controls'
import { changedBuses, dcDispatch, DcSolver } from './dc'
import { Equations, type Voltages } from './equations'
import { branchFlows, ratedMva } from './flows'
import { withinReactiveLimits } from './generation'
import { OutageConditions, withOutage, type Outage } from './outage'
import { linearised, powerFlow, type ModelOptions, type PowerFlow } from './power-flow'
import { busLosses, needsRegulation, regulate, type RegulationStart, type Solution } from './regulation'
import { RemoteControl } from './remote-control'
import { isPlausible } from './starts'

/** A solved base case, as plain data. */
export interface BaseCase extends Model, Voltages {
  options: ModelOptions
  stuck?: StuckControl[]
}

/** The grid after an outage. A solver reuses these arrays for its next one. */
export interface State {
  conditions: BoundaryConditions
  unsolved: number[]
  /** Absent in the DC model. */
  vm?: Float64Array
  /** See `ratedMva`. */
  mva: Float64Array
  /** The MW by which the units of the reference buses stand above their Pmax. */
  pastPmaxMw?: number
  /** The buses of the plants, and the controls, that hunt or cannot reach their set point. */
  unsettledDevices?: { plants: number[]; controls: number[] }
}

export interface OutageSolver {
  solve(outage: Outage): State
}

export const outageSolver = (base: BaseCase): OutageSolver =>
  base.options.dc ? new DcOutages(base) : new AcOutages(base)

export function baseCaseOf(
  { network, admittances, vm, va, stuck }: PowerFlow,
  options: ModelOptions,
): BaseCase {
  return { network, admittances, vm, va, stuck, options }
}

export function flowState(flow: PowerFlow, dc = false): State {
  const { network, conditions, unsolved, vm, flows, pg } = flow
  const plants = flow.unsettled.map(({ bus }) => bus)
  const controls = flow.stuck.filter(({ reason }) => reason === 'hunting').map(({ control }) => control)
  const outputOf = (_: number, units: number[]): number => units.reduce((sum, unit) => sum + pg[unit], 0)
  return {
    conditions,
    unsolved,
    vm: dc ? undefined : vm,
    mva: ratedMva(network, flows, vm),
    pastPmaxMw: pastPmax(network, conditions, unitsByBus(network), outputOf),
    unsettledDevices: plants.length + controls.length > 0 ? { plants, controls } : undefined,
  }
}

const unitsByBus = ({ generators }: Network): Map<number, number[]> =>
  groupBy(generators.bus.keys(), (unit) => generators.bus[unit])

function pastPmax(
  network: Network,
  { islands }: BoundaryConditions,
  unitsAt: Map<number, number[]>,
  outputOf: (bus: number, units: number[]) => number,
): number {
  let mw = 0
  for (const { reference } of islands) {
    const units = unitsAt.get(reference)?.filter((unit) => isRunning(network, unit))
    if (units)
      mw += Math.max(
        0,
        units.reduce((left, unit) => left - network.generators.pmax[unit], outputOf(reference, units)),
      )
  }
  return mw
}

const storedMw = ({ generators }: Network, units: number[]): number =>
  units.reduce((sum, unit) => sum + generators.pg[unit], 0)

/**
 * An outage changes a few rows of the base Jacobian, so its factors are updated along those rows' paths alone, as they
 * are when a plant meets or leaves a limit. Broyden's method then iterates on these fixed factors. Where that does
 * not settle, Newton takes over.
 */
class AcOutages implements OutageSolver {
  private readonly network: Network
  private readonly outages: OutageConditions
  private readonly start: RegulationStart & { remote: RemoteControl }
  /** The conditions of the base solution, and its equations. */
  private readonly solved: BoundaryConditions
  private readonly intact: Equations
  private readonly trial: Equations
  private readonly lu: BlockLu
  private readonly newtonLu: BlockLu
  private readonly broyden: () => boolean
  private readonly meter: ReturnType<typeof branchMeter>
  private readonly unitsAt: Map<number, number[]>
  /** The rows of `lu` that differ from the base's, and the conditions that it is factored for. */
  private changed: number[] = []
  private factored: BoundaryConditions

  constructor(private readonly base: BaseCase) {
    const { admittances, options } = base
    const network = (this.network = options.qLimits ? withinReactiveLimits(base.network) : base.network)
    const given = conditionsOf(network)
    const y = busAdmittanceMatrix(admittances, network, given.closed)
    this.outages = new OutageConditions(network, admittances, given)
    this.lu = new BlockLu(admittances.pattern)
    this.newtonLu = new BlockLu(admittances.pattern)
    this.start = {
      vm: base.vm,
      losses: busLosses(network, admittances, given.closed, base),
      remote: new RemoteControl(),
    }
    this.solved = this.factored = needsRegulation(given, options)
      ? regulate(network, given, options, this.start, (targets) => this.newton(network, targets, base))
          .conditions
      : given
    this.intact = new Equations(admittances.graph, y, this.solved)
    this.intact.startFrom(base)
    this.trial = new Equations(admittances.graph, y, this.solved)
    this.intact.jacobian(this.lu.matrix)
    this.lu.factor()
    this.broyden = broyden(this.trial, this.lu)
    this.meter = branchMeter(network, admittances)
    this.unitsAt = unitsByBus(network)
  }

  solve(outage: Outage): State {
    const { admittances, options } = this.base
    const network = withOutage(this.network, outage)
    const given = this.outages.after(outage)
    let from: Voltages = this.base
    this.restore(given)
    const solve = (targets: BoundaryConditions): Solution => {
      const solution = this.iterate(network, targets) ?? this.newton(network, targets, from)
      if (solution.unsolved.length === 0 && targets !== given)
        from = { vm: solution.equations.vm.slice(), va: solution.equations.va.slice() }
      if (solution.equations !== this.trial && targets !== given) this.trial.startFrom(from)
      return solution
    }
    const { solution, conditions, unsettled } = needsRegulation(given, options)
      ? regulate(network, given, options, { ...this.start, remote: this.start.remote.copy() }, solve)
      : { solution: solve(given), conditions: given, unsettled: [] }
    const { equations, unsolved } = solution
    if (options.controls && unsolved.length === 0 && this.wantsControl(network, conditions, equations))
      return flowState(powerFlow(network, admittances, { ...options, from: this.base }))
    const outputOf = (bus: number, units: number[]): number =>
      storedMw(network, units) + network.baseMva * (equations.injected[2 * bus] - given.power[2 * bus])
    return {
      conditions,
      unsolved,
      vm: equations.vm,
      mva: this.meter(conditions.closed, equations.phasor),
      pastPmaxMw: unsolved.length > 0 ? 0 : pastPmax(network, given, this.unitsAt, outputOf),
      unsettledDevices:
        unsettled.length > 0 ? { plants: unsettled.map(({ bus }) => bus), controls: [] } : undefined,
    }
  }

  /** Whether the outage takes a control out of its band, or to the other side of it. */
  private wantsControl(network: Network, { closed }: BoundaryConditions, equations: Equations): boolean {
    const { admittances, stuck = [] } = this.base
    if (!network.controls) return false
    const sidesAt = ({ vm, phasor }: Equations, closed: Uint8Array): number[] => {
      const measured = { vm, closed, flows: branchFlows(network, admittances, closed, phasor) }
      return (network.controls ?? []).map((control) =>
        Math.sign(lackOf(control, measuredBy(network, control, measured))),
      )
    }
    const before = stuck.length > 0 ? sidesAt(this.intact, this.solved.closed) : []
    return sidesAt(equations, closed).some((side, at) => side !== 0 && side !== before[at])
  }

  private newton(network: Network, targets: BoundaryConditions, from: Voltages): Solution {
    const { equations, unsolved } = solveAc(network, this.base.admittances, from, this.newtonLu, targets)
    return { equations, unsolved, linearise: linearised(equations, this.newtonLu) }
  }

  /** Goes back to the base solution, less the branches that are out. */
  private restore({ closed }: BoundaryConditions): void {
    const { intact, trial } = this
    for (const column of ['y', 'vm', 'va', 'phasor'] as const) trial[column].set(intact[column])
    for (let k = closed.indexOf(0); k >= 0; k = closed.indexOf(0, k + 1))
      if (this.solved.closed[k]) stampBranch(this.base.admittances, trial.y, k, -1)
    this.factored = this.solved
  }

  private iterate(network: Network, targets: BoundaryConditions): Solution | undefined {
    const { intact, trial, lu } = this
    trial.aimAt(targets)
    if (targets.role !== this.solved.role) holdSetPoints(trial, targets)
    const stale = this.factored === this.solved ? this.changed.splice(0) : []
    const changed = changedBuses(network, this.factored, targets)
    for (const bus of stale) intact.jacobianRow(lu.matrix, bus)
    for (const bus of changed) trial.jacobianRow(lu.matrix, bus)
    lu.refactor([...stale, ...changed])
    this.changed = this.changed.concat(changed)
    this.factored = targets
    if (!this.broyden() || !isPlausible(network, targets, trial)) return undefined
    return { equations: trial, unsolved: [], linearise: linearised(trial, this.newtonLu) }
  }
}

function holdSetPoints(equations: Equations, { role, setPoint }: BoundaryConditions): void {
  const { vm, va } = equations
  for (let bus = 0; bus < role.length; bus++) {
    const held = role[bus] === BUS_TYPE.isolated ? 0 : setPoint[bus]
    if (role[bus] !== BUS_TYPE.pq && vm[bus] !== held) equations.setVoltage(bus, held, va[bus])
  }
}

/** One branch that splits nothing moves its flow by its outage factors; anything else is solved afresh. */
class DcOutages implements OutageSolver {
  private readonly given: BoundaryConditions
  private readonly outages: OutageConditions
  private readonly intact: DcSolver
  private readonly changing: DcSolver
  private readonly baseMw: Float64Array
  private readonly mva: Float64Array
  private readonly unitsAt: Map<number, number[]>
  private readonly basePastPmaxMw: number

  constructor(private readonly base: BaseCase) {
    const { network, admittances, va } = base
    this.given = conditionsOf(network)
    this.outages = new OutageConditions(network, admittances, this.given)
    this.intact = new DcSolver(network, admittances)
    this.changing = new DcSolver(network, admittances)
    this.baseMw = this.intact.flows(this.given, va)
    this.mva = new Float64Array(this.baseMw.length)
    this.unitsAt = unitsByBus(network)
    this.basePastPmaxMw = this.dispatched(network, this.given).pastPmaxMw
  }

  solve(outage: Outage): State {
    const { baseMw, mva } = this
    const given = this.outages.after(outage)
    const [branch, second] = outage.branches ?? []
    const simple = given.role === this.given.role && second === undefined && this.given.closed[branch]
    if (simple && this.intact.outageFactors(this.given, branch, mva)) {
      const moved = baseMw[branch]
      for (let k = 0; k < mva.length; k++) mva[k] = Math.abs(baseMw[k] + mva[k] * moved)
      return { conditions: given, unsolved: [], mva, pastPmaxMw: this.basePastPmaxMw }
    }
    const { conditions, pastPmaxMw } = this.dispatched(withOutage(this.base.network, outage), given)
    const mw = this.changing.flows(conditions, this.changing.angles(conditions))
    for (let k = 0; k < mva.length; k++) mva[k] = Math.abs(mw[k])
    return { conditions, unsolved: [], mva, pastPmaxMw }
  }

  private dispatched(
    network: Network,
    given: BoundaryConditions,
  ): { conditions: BoundaryConditions; pastPmaxMw: number } {
    const { conditions, dispatch } = dcDispatch(network, given, this.base.options.distributedSlack)
    const { islandOf, power } = conditions
    const lackingMw = new Float64Array(conditions.islands.length)
    for (let bus = 0; bus < islandOf.length; bus++)
      lackingMw[islandOf[bus]] += network.buses.gs[bus] - network.baseMva * power[2 * bus]
    const outputOf = (bus: number, units: number[]): number =>
      units.reduce((sum, unit) => sum + dispatch[unit], lackingMw[islandOf[bus]])
    return { conditions, pastPmaxMw: pastPmax(network, given, this.unitsAt, outputOf) }
  }
}
