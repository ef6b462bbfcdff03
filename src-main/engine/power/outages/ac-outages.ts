import { BlockLu } from '../../sparse/block-lu'
import { solveAc } from '../ac/ac'
import { broyden } from '../ac/broyden'
import { Equations, type Voltages } from '../ac/equations'
import { isPlausible } from '../ac/starts'
import { distanceToBand, measuredBy } from '../controls/controls'
import {
  busLosses,
  needsRegulation,
  regulate,
  type Regulated,
  type RegulationStart,
  type Solution,
} from '../controls/regulation'
import { RemoteControl } from '../controls/remote-control'
import { differences } from '../dc/dc'
import { busAdmittanceMatrix, removeBranch } from '../network/admittances'
import type { Network } from '../network/case'
import { conditionsOf, type BoundaryConditions } from '../network/conditions'
import { branchFlows } from '../network/flows'
import { withinReactiveLimits } from '../network/generation'
import { jacobianOnDemand, mightSolveInSteps, powerFlow } from '../power-flow'
import { branchMeter } from './branch-meter'
import { OutageConditions, withOutage, type Outage } from './outage'
import { flowState, pastPmax, unitsByBus, type BaseCase, type OutageSolver, type State } from './outage-state'

const storedMw = ({ generators }: Network, units: number[]): number =>
  units.reduce((sum, unit) => sum + generators.pg[unit], 0)

/**
 * An outage changes a few rows of the base Jacobian, so its factors are updated along those rows' paths alone, as they
 * are when a plant meets or leaves a limit. Broyden's method then iterates on these fixed factors. Where that does
 * not settle, Newton takes over.
 */
export class AcOutages implements OutageSolver {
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
  /** The rows of `lu` that differ from the base's, and those that are the base's again but not yet factored. */
  private changed: number[] = []
  private stale: number[] = []
  /** The ends of the branches that are out, until their rows are written. */
  private opened: number[] = []
  /** The bus types that `lu` is factored for. */
  private factoredRoles: Uint8Array

  constructor(private readonly base: BaseCase) {
    const { admittances, options } = base
    const network = options.qLimits ? withinReactiveLimits(base.network) : base.network
    this.network = network
    const given = conditionsOf(network)
    const y = busAdmittanceMatrix(admittances, network, given.closed)
    this.outages = new OutageConditions(network, admittances, given)
    this.lu = new BlockLu(admittances.pattern)
    this.newtonLu = new BlockLu(admittances.pattern)
    const isRegulated = needsRegulation(given, options)
    const losses = isRegulated ? busLosses(network, admittances, given.closed, base) : undefined
    this.start = { vm: base.vm, losses, remote: new RemoteControl() }
    this.solved = isRegulated
      ? regulate(network, given, options, this.start, (targets) => this.newton(network, targets, base))
          .conditions
      : given
    this.factoredRoles = this.solved.role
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
    const given = this.outages.after(outage)
    // Where only branches are out and nothing splits, the conditions say all that has changed.
    const network = given.role === this.solved.role ? this.network : withOutage(this.network, outage)
    this.restore(given)
    const { solution, conditions, unsettled } = this.solveConditions(network, given)
    const { equations, unsolved } = solution
    const movesControl =
      options.controls && unsolved.length === 0 && this.wantsControl(network, conditions, equations)
    if (movesControl || mightSolveInSteps({ conditions, unsolved }))
      return flowState(
        powerFlow(withOutage(this.network, outage), admittances, { ...options, from: this.base }),
      )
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

  private solveConditions(
    network: Network,
    given: BoundaryConditions,
  ): Pick<Regulated<Solution>, 'solution' | 'conditions' | 'unsettled'> {
    if (needsRegulation(given, this.base.options)) return this.solveRegulated(network, given)
    const solution = this.iterate(given) ?? this.newton(network, given, this.base)
    return { solution, conditions: given, unsettled: [] }
  }

  private solveRegulated(network: Network, given: BoundaryConditions): Regulated<Solution> {
    let last: Voltages = this.base
    const start = { ...this.start, remote: this.start.remote.copy() }
    return regulate(network, given, this.base.options, start, (targets) => {
      const solution = this.iterate(targets) ?? this.newton(network, targets, last)
      const { equations, unsolved } = solution
      if (unsolved.length === 0) last = { vm: equations.vm.slice(), va: equations.va.slice() }
      if (equations !== this.trial) this.trial.startFrom(last)
      return solution
    })
  }

  /** Whether the outage takes a control out of its band, or to the other side of it. */
  private wantsControl(network: Network, { closed }: BoundaryConditions, equations: Equations): boolean {
    const { admittances, stuck = [] } = this.base
    if (!network.controls) return false
    const sidesAt = ({ vm, phasor }: Equations, closed: Uint8Array): number[] => {
      const measured = { vm, closed, flows: branchFlows(network, admittances, closed, phasor) }
      return (network.controls ?? []).map((control) =>
        Math.sign(distanceToBand(control, measuredBy(network, control, measured))),
      )
    }
    const before = stuck.length > 0 ? sidesAt(this.intact, this.solved.closed) : []
    return sidesAt(equations, closed).some((side, at) => side !== 0 && side !== before[at])
  }

  private newton(network: Network, targets: BoundaryConditions, from: Voltages): Solution {
    const { equations, unsolved } = solveAc(network, this.base.admittances, from, this.newtonLu, targets)
    return { equations, unsolved, linearise: jacobianOnDemand(equations, this.newtonLu) }
  }

  /** Goes back to the base solution, less the branches that are out. */
  private restore({ closed }: BoundaryConditions): void {
    const { intact, trial, lu } = this
    for (const column of ['y', 'vm', 'va', 'phasor'] as const) trial[column].set(intact[column])
    for (const bus of this.changed) intact.jacobianRow(lu.matrix, bus)
    this.stale = this.changed
    this.changed = []
    this.factoredRoles = this.solved.role
    for (let k = closed.indexOf(0); k >= 0; k = closed.indexOf(0, k + 1)) {
      if (!this.solved.closed[k]) continue
      removeBranch(this.base.admittances, trial.y, k)
      this.opened.push(this.network.from[k], this.network.to[k])
    }
  }

  /** Broyden's method on the updated factors. Undefined if it finds no plausible solution. */
  private iterate(targets: BoundaryConditions): Solution | undefined {
    const { trial, lu } = this
    trial.aimAt(targets)
    if (targets.role !== this.solved.role) trial.holdSetPoints()
    const rows = this.opened.concat(differences(targets.role, this.factoredRoles))
    for (const bus of rows) trial.jacobianRow(lu.matrix, bus)
    lu.refactor(this.stale.concat(rows))
    this.opened = []
    this.stale = []
    this.changed = this.changed.concat(rows)
    this.factoredRoles = targets.role
    if (!this.broyden() || !isPlausible(this.network, targets, trial)) return undefined
    return { equations: trial, unsolved: [], linearise: jacobianOnDemand(trial, this.newtonLu) }
  }
}
