import { BlockLu, type BlockSolver } from '../sparse/block-lu'
import { equationsOf, solveAc, storedVoltages, type AcSolution, type Attempt } from './ac/ac'
import type { Equations, Voltages } from './ac/equations'
import {
  ControlLoop,
  distanceToBand,
  measuredBy,
  type FlowModel,
  type StuckControl,
} from './controls/controls'
import { busLosses, regulate, type RegulationOptions, type Solution } from './controls/regulation'
import type { Unsettled } from './controls/voltage-control'
import { DcSolver, dcDispatch } from './dc/dc'
import type { Admittances } from './network/admittances'
import { BUS_TYPE, type Network } from './network/case'
import { conditionsOf, type BoundaryConditions } from './network/conditions'
import { branchFlows, losslessFlows } from './network/flows'
import { generation, withinReactiveLimits, type Generation } from './network/generation'

export interface ModelOptions extends RegulationOptions {
  dc?: boolean
  /** Let tap changers, phase shifters and stepped shunts move. */
  controls?: boolean
}

export interface FlowOptions extends ModelOptions {
  flat?: boolean
  /** A solution to start from, in place of the stored voltages. Controls that hunted there stay where they are. */
  from?: Voltages & { stuck?: StuckControl[] }
  solver?: BlockSolver
}

/** Its network and admittances have the controls where they ended, so that outages can start from them. */
export interface PowerFlow extends FlowModel, Voltages, Generation, Omit<AcSolution, 'equations'> {
  /** See `branchFlows`. */
  flows: Float64Array
  /** The buses of the plants that stand at a reactive limit. */
  limitedBuses: number[]
  unsettled: Unsettled[]
  stuck: StuckControl[]
}

type SolverOptions = FlowOptions & { solver: BlockSolver }

interface SolvedFlow {
  flow: PowerFlow
  solution: Solution
}

const MOST_CONTROL_ROUNDS = 60

/** A power flow of every island, solved again until its regulators and controls have settled. */
export function powerFlow(network: Network, admittances: Admittances, options: FlowOptions = {}): PowerFlow {
  if (options.dc) return dcFlow(network, admittances, options)
  const model = { network: options.qLimits ? withinReactiveLimits(network) : network, admittances }
  const settings = { ...options, solver: options.solver ?? new BlockLu(admittances.pattern) }
  const direct = acFlow(model, settings)
  const eased = mightSolveInSteps(direct.flow) ? easedFlow(model, settings) : undefined
  const solved = eased ?? direct
  return options.controls ? withControlsSettled(solved, settings) : solved.flow
}

/** Moves the tap changers, phase shifters and stepped shunts, and solves again, until none of them moves. */
function withControlsSettled({ flow, solution }: SolvedFlow, options: SolverOptions): PowerFlow {
  const hunting = options.from?.stuck?.filter(({ reason }) => reason === 'hunting')
  const loop = new ControlLoop(hunting?.map(({ control }) => control))
  for (let round = 0; flow.unsolved.length === 0; round++) {
    const { closed, role } = flow.conditions
    const moved = loop.next(flow, solution, { ...flow, closed }, role)
    if (!moved) return { ...flow, stuck: loop.stuck }
    const next = round < MOST_CONTROL_ROUNDS ? acFlow(moved, { ...options, from: flow }) : undefined
    // Taps that chase a falling voltage can reach a state with no solution. The last solution is then the answer.
    if (!next || next.flow.unsolved.length > 0) return { ...flow, stuck: controlsOutOfBand(flow, loop.stuck) }
    solution = next.solution
    flow = { ...next.flow, attempts: [...flow.attempts, ...next.flow.attempts] }
  }
  return flow
}

/**
 * Whether a flow without a solution is worth approaching in steps. A plant that holds a remote bus moves its terminal
 * voltage only in response to a solution, and near collapse there may be no solution until it has moved.
 */
export const mightSolveInSteps = ({
  conditions,
  unsolved,
}: Pick<PowerFlow, 'conditions' | 'unsolved'>): boolean =>
  unsolved.length > 0 && conditions.regulated !== undefined

/** How much of a disturbance is still held back, at each step of easing into it. */
const HELD_BACK = [0.5, 0.25, 0.1, 0.03]

/**
 * Reaches the model in steps from an earlier solution. Extra loads cancel that solution's mismatch, and shrink at
 * each step.
 */
function easedFlow({ network, admittances }: FlowModel, options: SolverOptions): SolvedFlow | undefined {
  let { from } = options
  if (!from) return undefined
  const { buses, baseMva } = network
  const equations = equationsOf(network, admittances, { ...conditionsOf(network), setPoint: from.vm })
  equations.startFrom(from)
  equations.mismatch()
  for (const share of HELD_BACK) {
    const [pd, qd] = [buses.pd, buses.qd].map((load, part) =>
      load.map((value, bus) => value + share * baseMva * equations.residual[2 * bus + part]),
    )
    const eased = { network: { ...network, buses: { ...buses, pd, qd } }, admittances }
    const { flow }: SolvedFlow = acFlow(eased, { ...options, from })
    if (flow.unsolved.length > 0) return undefined
    from = flow
  }
  const found = acFlow({ network, admittances }, { ...options, from })
  return found.flow.unsolved.length === 0 ? found : undefined
}

/** Every control outside its band. Those that are not known to be `stuck` count as hunting. */
function controlsOutOfBand(flow: PowerFlow, stuck: StuckControl[]): StuckControl[] {
  const measured = { ...flow, closed: flow.conditions.closed }
  return (flow.network.controls ?? []).flatMap((control, at) =>
    distanceToBand(control, measuredBy(flow.network, control, measured)) === 0
      ? []
      : [stuck.find((found) => found.control === at) ?? { control: at, reason: 'hunting' }],
  )
}

/** Factors the Jacobian when it is first asked for. */
export function jacobianOnDemand(equations: Equations, solver: BlockSolver): Solution['linearise'] {
  let factored = false
  return () => {
    if (factored) return solver
    equations.jacobian(solver.matrix)
    solver.factor()
    factored = true
    return solver
  }
}

function acFlow({ network, admittances }: FlowModel, options: SolverOptions): SolvedFlow {
  const { from, solver } = options
  const given = conditionsOf(network)
  const equations = equationsOf(network, admittances, given)
  const attempts: Attempt[] = []
  let voltages = from ?? (options.flat ? undefined : storedVoltages(network))
  const start = voltages && {
    vm: voltages.vm,
    losses: from && busLosses(network, admittances, given.closed, from),
  }
  const { solution, dispatch, ...regulated } = regulate(network, given, options, start, (targets) => {
    const found = solveAc(network, admittances, voltages, solver, targets, equations)
    attempts.push(...found.attempts)
    if (found.unsolved.length === 0) voltages = { vm: equations.vm.slice(), va: equations.va.slice() }
    return { ...found, linearise: jacobianOnDemand(found.equations, solver) }
  })
  const { unsolved, missingMva } = solution
  const { vm, va, phasor } = equations
  const injected = withLimitedOutput(equations, given, regulated.conditions)
  const flow = {
    ...regulated,
    ...generation(network, given, { injected, vm }, dispatch),
    network,
    admittances,
    attempts,
    unsolved,
    missingMva,
    vm: vm.slice(),
    va: va.slice(),
    flows: branchFlows(network, admittances, given.closed, phasor),
    stuck: [],
  }
  return { flow, solution }
}

/** The equations count a limited compensator's dependence on voltage as load. This counts it as output again. */
function withLimitedOutput(
  { injected, vm }: Equations,
  given: BoundaryConditions,
  { slopes }: BoundaryConditions,
): Float64Array {
  const output = injected.slice()
  const added = (at: number): number => (slopes?.[at] ?? 0) - (given.slopes?.[at] ?? 0)
  if (slopes)
    for (let bus = 0; bus < vm.length; bus++)
      output[2 * bus + 1] -= added(4 * bus + 1) * (vm[bus] - 1) + added(4 * bus + 3) * (vm[bus] ** 2 - 1)
  return output
}

function dcFlow(network: Network, admittances: Admittances, { distributedSlack }: FlowOptions): PowerFlow {
  const { buses, from, to, baseMva } = network
  const given = conditionsOf(network)
  const { conditions, dispatch } = dcDispatch(network, given, distributedSlack)
  const solver = new DcSolver(network, admittances)
  const va = solver.angles(conditions)
  const mw = solver.flows(conditions, va)
  const injected = new Float64Array(2 * va.length)
  for (let bus = 0; bus < va.length; bus++) injected[2 * bus] = buses.gs[bus] / baseMva
  mw.forEach((flow, k) => {
    injected[2 * from[k]] += flow / baseMva
    injected[2 * to[k]] -= flow / baseMva
  })
  const missingMva = va.map((_, bus) =>
    conditions.role[bus] <= BUS_TYPE.pv
      ? baseMva * Math.abs(injected[2 * bus] - conditions.power[2 * bus])
      : 0,
  )
  // Reactances that cancel leave the matrix singular.
  const unsolved = [...new Set(conditions.islandOf.filter((_, bus) => missingMva[bus] > 1e-5 * baseMva))]
  const vm = Float64Array.from(conditions.role, (role) => Number(role !== BUS_TYPE.isolated))
  const { pg, qg, compensatorMvar } = generation(network, given, { injected, vm }, dispatch)
  return {
    network,
    admittances,
    conditions,
    vm,
    va,
    pg,
    qg: qg.fill(0),
    compensatorMvar: compensatorMvar.fill(0),
    flows: losslessFlows(mw),
    attempts: [],
    unsolved,
    missingMva,
    limitedBuses: [],
    unsettled: [],
    stuck: [],
  }
}
