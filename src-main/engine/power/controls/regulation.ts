import type { AcSolution } from '../ac/ac'
import type { Voltages } from '../ac/equations'
import type { Admittances } from '../network/admittances'
import type { Network } from '../network/case'
import type { BoundaryConditions } from '../network/conditions'
import { branchFlows } from '../network/flows'
import { loadAt } from '../network/loads'
import type { RemoteControl, Solved } from './remote-control'
import { SharedSlack } from './shared-slack'
import { VoltageControl, type Unsettled } from './voltage-control'

export interface RegulationOptions {
  qLimits?: boolean
  distributedSlack?: boolean
}

/** Where the regulators start from. */
export interface RegulationStart {
  vm: Float64Array
  /** Given if the voltages are a solution of ours; see `busLosses`. */
  losses?: Float64Array
  remote?: RemoteControl
}

export type Solution = Solved & Pick<AcSolution, 'unsolved'>

export interface Regulated<Found extends Solution> {
  solution: Found
  /** The conditions as last solved, with limited buses as PQ, and the slack shared out. */
  conditions: BoundaryConditions
  /** What each unit was to give. */
  dispatch: Float64Array
  limitedBuses: number[]
  unsettled: Unsettled[]
}

const MOST_ROUNDS = 150
/** While the slack still moves by this many pu, reactive power is too far off to judge limits by. */
const ROUGHLY_BALANCED = 0.1

export const needsRegulation = (conditions: BoundaryConditions, options: RegulationOptions): boolean =>
  Boolean(options.qLimits || options.distributedSlack || conditions.regulated)

/** The conditions with their own copy of each array that regulation changes. */
function copyOfTargets(conditions: BoundaryConditions): BoundaryConditions {
  const { role, power, slopes, setPoint } = conditions
  return {
    ...conditions,
    role: role.slice(),
    power: power.slice(),
    slopes: slopes?.slice(),
    setPoint: setPoint.slice(),
  }
}

/** Solves again and again, until remote voltages, reactive limits and the shared slack all hold. */
export function regulate<Found extends Solution>(
  network: Network,
  conditions: BoundaryConditions,
  options: RegulationOptions,
  start: RegulationStart | undefined,
  solve: (targets: BoundaryConditions) => Found,
): Regulated<Found> {
  const slack = options.distributedSlack ? new SharedSlack(network, conditions, start?.losses) : undefined
  const control = new VoltageControl(network, conditions, options.qLimits ?? false, start?.remote)
  if (start) control.startFrom(start.vm, start.losses !== undefined)

  /** Moves the slack and the regulators in response to a solution. False if there is nothing more to try. */
  function respondTo(solution: Found, targets: BoundaryConditions): boolean {
    if (solution.unsolved.length > 0) return control.retreat()
    const slackMoved = slack?.adjust(solution.equations.injected, targets.power) ?? 0
    const regulatorsMoved = control.adjust(solution, slackMoved < ROUGHLY_BALANCED)
    return regulatorsMoved || slackMoved > 0
  }

  for (let round = 0; ; round++) {
    const targets = copyOfTargets(conditions)
    slack?.applyTo(targets.power)
    control.applyTo(targets)
    const solution = solve(targets)
    const isOutOfRounds = round >= MOST_ROUNDS
    if (!isOutOfRounds) {
      const mustSolveAgain = respondTo(solution, targets)
      if (mustSolveAgain) continue
    }
    return {
      solution,
      conditions: targets,
      dispatch: slack?.pg ?? network.generators.pg,
      limitedBuses: control.limitedBuses,
      unsettled: solution.unsolved.length > 0 ? [] : control.unsettled(solution.equations, isOutOfRounds),
    }
  }
}

/** The pu that a solution uses beyond the load at 1 pu, by bus: in shunts, in loads, and half of each branch's loss. */
export function busLosses(
  network: Network,
  admittances: Admittances,
  closed: Uint8Array,
  { vm, va }: Voltages,
): Float64Array {
  const { buses, from, to, baseMva } = network
  const phasor = new Float64Array(2 * vm.length)
  vm.forEach((magnitude, bus) =>
    phasor.set([magnitude * Math.cos(va[bus]), magnitude * Math.sin(va[bus])], 2 * bus),
  )
  const flows = branchFlows(network, admittances, closed, phasor)
  const losses = loadAt(buses, vm).pd.map((mw, bus) => mw - buses.pd[bus] + buses.gs[bus] * vm[bus] ** 2)
  for (let k = 0; k < closed.length; k++)
    for (const bus of [from[k], to[k]]) losses[bus] += (flows[4 * k] + flows[4 * k + 2]) / 2
  return losses.map((mw) => mw / baseMva)
}
