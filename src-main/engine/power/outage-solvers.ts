import { BlockLu } from '../sparse/block-lu'
import { solveAc } from './ac'
import { branchMeter } from './branch-meter'
import { broyden } from './broyden'
import { BUS_TYPE, type Network } from './case'
import { busAdmittanceMatrix, stampBranch, type Admittances } from './admittances'
import { changedBuses, DcSolver } from './dc'
import { Equations, type Voltages } from './equations'
import { branchMva } from './flows'
import { OutageConditions, withOutage, type Outage } from './outage'
import { powerFlow, type FlowOptions } from './power-flow'
import { conditionsOf, type BoundaryConditions } from './conditions'
import { isPlausible } from './starts'

/** A solved base case, as plain data. */
export interface BaseCase extends Voltages {
  network: Network
  admittances: Admittances
  options: Pick<FlowOptions, 'dc' | 'qLimits' | 'distributedSlack'>
}

/** The grid after an outage. A solver reuses these arrays for its next one. */
export interface State {
  conditions: BoundaryConditions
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
  const { conditions, unsolved, vm, flows } = powerFlow(
    withOutage(base.network, outage),
    base.admittances,
    options,
  )
  return { conditions, unsolved, vm: options.dc ? undefined : vm, mva: branchMva(flows) }
}

/**
 * An outage changes a few rows of the base Jacobian, so its factors are updated along those rows' paths alone.
 * Broyden's method then iterates on these fixed factors. Where that does not settle, Newton takes over.
 */
class AcOutages implements OutageSolver {
  private readonly conditions: BoundaryConditions
  private readonly outages: OutageConditions
  private readonly intact: Equations
  private readonly trial: Equations
  private readonly lu: BlockLu
  private readonly newtonLu: BlockLu
  private readonly broyden: () => boolean
  private readonly meter: ReturnType<typeof branchMeter>
  private changed: number[] = []

  constructor(private readonly base: BaseCase) {
    const { network, admittances } = base
    const conditions = (this.conditions = conditionsOf(network))
    this.outages = new OutageConditions(network, admittances, conditions)
    this.intact = new Equations(
      admittances.graph,
      busAdmittanceMatrix(admittances, network, conditions.closed),
      conditions,
    )
    this.intact.startFrom(base)
    this.trial = new Equations(admittances.graph, this.intact.y, conditions)
    this.lu = new BlockLu(admittances.pattern)
    this.newtonLu = new BlockLu(admittances.pattern)
    this.intact.jacobian(this.lu.matrix)
    this.lu.factor()
    this.broyden = broyden(this.trial, this.lu)
    this.meter = branchMeter(network, admittances)
  }

  solve(outage: Outage): State {
    const { network, admittances } = this.base
    const conditions = this.outages.after(outage)
    this.prepare(conditions)
    const { equations, unsolved } =
      this.broyden() && isPlausible(network, conditions, this.trial)
        ? { equations: this.trial, unsolved: [] }
        : solveAc(withOutage(network, outage), admittances, this.base, this.newtonLu)
    return { conditions, unsolved, vm: equations.vm, mva: this.meter(conditions.closed, equations.phasor) }
  }

  private prepare(conditions: BoundaryConditions): void {
    const { intact, trial, lu } = this
    const { network, admittances } = this.base
    trial.aimAt(conditions)
    for (const column of ['y', 'vm', 'va', 'phasor'] as const) trial[column].set(intact[column])
    for (let k = conditions.closed.indexOf(0); k >= 0; k = conditions.closed.indexOf(0, k + 1))
      if (this.conditions.closed[k]) stampBranch(admittances, trial.y, k, -1)
    if (conditions.role !== this.conditions.role) holdSetPoints(trial, conditions)

    const changed = changedBuses(network, this.conditions, conditions)
    for (const bus of this.changed) intact.jacobianRow(lu.matrix, bus)
    for (const bus of changed) trial.jacobianRow(lu.matrix, bus)
    lu.refactor([...this.changed, ...changed])
    this.changed = changed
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
  private readonly conditions: BoundaryConditions
  private readonly outages: OutageConditions
  private readonly intact: DcSolver
  private readonly changing: DcSolver
  private readonly baseMw: Float64Array
  private readonly mva: Float64Array

  constructor({ network, admittances, va }: BaseCase) {
    this.conditions = conditionsOf(network)
    this.outages = new OutageConditions(network, admittances, this.conditions)
    this.intact = new DcSolver(network, admittances)
    this.changing = new DcSolver(network, admittances)
    this.baseMw = this.intact.flows(this.conditions, va)
    this.mva = new Float64Array(this.baseMw.length)
  }

  solve(outage: Outage): State {
    const { baseMw, mva } = this
    const conditions = this.outages.after(outage)
    const [branch, second] = outage.branches ?? []
    const simple =
      conditions.role === this.conditions.role && second === undefined && this.conditions.closed[branch]
    if (simple && this.intact.outageFactors(this.conditions, branch, mva)) {
      const moved = baseMw[branch]
      for (let k = 0; k < mva.length; k++) mva[k] = Math.abs(baseMw[k] + mva[k] * moved)
    } else {
      const mw = this.changing.flows(conditions, this.changing.angles(conditions))
      for (let k = 0; k < mva.length; k++) mva[k] = Math.abs(mw[k])
    }
    return { conditions, unsolved: [], mva }
  }
}
