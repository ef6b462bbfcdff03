import { BlockLu } from '../sparse/block-lu'
import { solveAc } from './ac'
import { branchMeter } from './branch-meter'
import { broyden } from './broyden'
import { BUS_TYPE, type Network } from './case'
import { admittance, stampBranch, type Circuit } from './circuit'
import { changedBuses, DcSolver } from './dc'
import { Equations, type Voltages } from './equations'
import { branchMva } from './flows'
import { OutageSchedules, withOutage, type Outage } from './outage'
import { powerFlow, type FlowOptions } from './power-flow'
import { scheduleOf, type Schedule } from './schedule'
import { isPlausible } from './starts'

/** A solved base case, as plain data. */
export interface BaseCase extends Voltages {
  network: Network
  circuit: Circuit
  options: Pick<FlowOptions, 'dc' | 'qLimits' | 'distributedSlack'>
}

/** The grid after an outage. A solver reuses these arrays for its next one. */
export interface State {
  schedule: Schedule
  unsolved: number[]
  /** Absent in the DC model. */
  vm?: Float64Array
  mva: Float64Array
}

export interface OutageSolver {
  solve(outage: Outage): State
}

export function outageSolver(base: BaseCase): OutageSolver {
  const { dc, qLimits, distributedSlack } = base.options
  if (qLimits || distributedSlack) return { solve: (outage) => solveInFull(base, outage) }
  return dc ? new DcOutages(base) : new AcOutages(base)
}

function solveInFull(base: BaseCase, outage: Outage): State {
  const options = { ...base.options, from: base }
  const { schedule, unsolved, vm, flows } = powerFlow(withOutage(base.network, outage), base.circuit, options)
  return { schedule, unsolved, vm: options.dc ? undefined : vm, mva: branchMva(flows) }
}

/**
 * An outage changes a few rows of the base Jacobian, so its factors are updated along those rows' paths alone.
 * Broyden's method then iterates on these fixed factors. Where that does not settle, Newton takes over.
 */
class AcOutages implements OutageSolver {
  private readonly schedule: Schedule
  private readonly schedules: OutageSchedules
  private readonly intact: Equations
  private readonly trial: Equations
  private readonly lu: BlockLu
  private readonly newtonLu: BlockLu
  private readonly broyden: () => boolean
  private readonly meter: ReturnType<typeof branchMeter>
  private changed: number[] = []

  constructor(private readonly base: BaseCase) {
    const { network, circuit } = base
    const schedule = (this.schedule = scheduleOf(network))
    this.schedules = new OutageSchedules(network, circuit, schedule)
    this.intact = new Equations(circuit.graph, admittance(circuit, network, schedule.closed), schedule)
    this.intact.startFrom(base)
    this.trial = new Equations(circuit.graph, this.intact.y, schedule)
    this.lu = new BlockLu(circuit.pattern)
    this.newtonLu = new BlockLu(circuit.pattern)
    this.intact.jacobian(this.lu.matrix)
    this.lu.factor()
    this.broyden = broyden(this.trial, this.lu)
    this.meter = branchMeter(network, circuit)
  }

  solve(outage: Outage): State {
    const { network, circuit } = this.base
    const schedule = this.schedules.after(outage)
    this.prepare(schedule)
    const { equations, unsolved } =
      this.broyden() && isPlausible(network, schedule, this.trial)
        ? { equations: this.trial, unsolved: [] }
        : solveAc(withOutage(network, outage), circuit, this.base, this.newtonLu)
    return { schedule, unsolved, vm: equations.vm, mva: this.meter(schedule.closed, equations.phasor) }
  }

  private prepare(schedule: Schedule): void {
    const { intact, trial, lu } = this
    const { network, circuit } = this.base
    trial.aimAt(schedule)
    for (const column of ['y', 'vm', 'va', 'phasor'] as const) trial[column].set(intact[column])
    for (let k = schedule.closed.indexOf(0); k >= 0; k = schedule.closed.indexOf(0, k + 1))
      if (this.schedule.closed[k]) stampBranch(circuit, trial.y, k, -1)
    if (schedule.role !== this.schedule.role) holdSetPoints(trial, schedule)

    const changed = changedBuses(network, this.schedule, schedule)
    for (const bus of this.changed) intact.jacobianRow(lu.matrix, bus)
    for (const bus of changed) trial.jacobianRow(lu.matrix, bus)
    lu.refactor([...this.changed, ...changed])
    this.changed = changed
  }
}

function holdSetPoints(equations: Equations, { role, setPoint }: Schedule): void {
  const { vm, va } = equations
  for (let bus = 0; bus < role.length; bus++) {
    const held = role[bus] === BUS_TYPE.isolated ? 0 : setPoint[bus]
    if (role[bus] !== BUS_TYPE.pq && vm[bus] !== held) equations.setVoltage(bus, held, va[bus])
  }
}

/** One branch that splits nothing moves its flow by its outage factors; anything else is solved afresh. */
class DcOutages implements OutageSolver {
  private readonly schedule: Schedule
  private readonly schedules: OutageSchedules
  private readonly intact: DcSolver
  private readonly changing: DcSolver
  private readonly baseMw: Float64Array
  private readonly mva: Float64Array

  constructor({ network, circuit, va }: BaseCase) {
    this.schedule = scheduleOf(network)
    this.schedules = new OutageSchedules(network, circuit, this.schedule)
    this.intact = new DcSolver(network, circuit)
    this.changing = new DcSolver(network, circuit)
    this.baseMw = this.intact.flows(this.schedule, va)
    this.mva = new Float64Array(this.baseMw.length)
  }

  solve(outage: Outage): State {
    const { baseMw, mva } = this
    const schedule = this.schedules.after(outage)
    const [branch, second] = outage.branches ?? []
    const simple =
      schedule.role === this.schedule.role && second === undefined && this.schedule.closed[branch]
    if (simple && this.intact.outageFactors(this.schedule, branch, mva)) {
      const moved = baseMw[branch]
      for (let k = 0; k < mva.length; k++) mva[k] = Math.abs(baseMw[k] + mva[k] * moved)
    } else {
      const mw = this.changing.flows(schedule, this.changing.angles(schedule))
      for (let k = 0; k < mva.length; k++) mva[k] = Math.abs(mw[k])
    }
    return { schedule, unsolved: [], mva }
  }
}
