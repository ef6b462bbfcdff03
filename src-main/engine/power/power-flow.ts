import type { BlockSolver } from '../sparse/block-lu'
import { solveAc, storedVoltages, type AcSolution } from './ac'
import { BUS_TYPE, type Network } from './case'
import type { Admittances } from './admittances'
import { DcSolver } from './dc'
import type { Voltages } from './equations'
import { branchFlows, losslessFlows } from './flows'
import { generation, withReactiveLimits, withSharedSlack, type Generation } from './generation'
import { conditionsOf } from './conditions'

export interface FlowOptions {
  dc?: boolean
  flat?: boolean
  qLimits?: boolean
  distributedSlack?: boolean
  /** Voltages to start from, in place of the stored ones. */
  from?: Voltages
  solver?: BlockSolver
}

export interface PowerFlow extends Voltages, Generation, Omit<AcSolution, 'equations'> {
  /** As last solved: with limited buses as PQ, and the slack shared out. */
  network: Network
  /** See `branchFlows`. */
  flows: Float64Array
}

const MOST_ADJUSTMENTS = 200

/** A power flow of every island, solved again until reactive limits and the shared slack hold. */
export function powerFlow(network: Network, admittances: Admittances, options: FlowOptions = {}): PowerFlow {
  const solve = (state: Network, start?: Voltages): PowerFlow =>
    options.dc ? dcFlow(state, admittances) : acFlow(state, admittances, start, options.solver)
  let flow = solve(network, options.from ?? (options.flat ? undefined : storedVoltages(network)))
  for (let round = 0; round < MOST_ADJUSTMENTS && flow.unsolved.length === 0; round++) {
    const adjusted =
      (options.distributedSlack && withSharedSlack(flow.network, flow.conditions, flow)) ||
      (options.qLimits && !options.dc && withReactiveLimits(flow.network, flow.conditions, flow))
    if (!adjusted) break
    const next = solve(adjusted, flow)
    flow = { ...next, attempts: [...flow.attempts, ...next.attempts] }
  }
  return flow
}

function acFlow(
  network: Network,
  admittances: Admittances,
  start?: Voltages,
  solver?: BlockSolver,
): PowerFlow {
  const { equations, ...solution } = solveAc(network, admittances, start, solver)
  const { vm, va, phasor, injected } = equations
  const flows = branchFlows(network, admittances, solution.conditions.closed, phasor)
  return {
    ...solution,
    network,
    vm: vm.slice(),
    va: va.slice(),
    flows,
    ...generation(network, solution.conditions, injected),
  }
}

function dcFlow(network: Network, admittances: Admittances): PowerFlow {
  const { buses, from, to, baseMva } = network
  const conditions = conditionsOf(network)
  const solver = new DcSolver(network, admittances)
  const va = solver.angles(conditions)
  const mw = solver.flows(conditions, va)
  const injected = new Float64Array(2 * va.length)
  buses.gs.forEach((gs, bus) => (injected[2 * bus] = gs / baseMva))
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
  const { pg, qg } = generation(network, conditions, injected)
  const vm = Float64Array.from(conditions.role, (role) => Number(role !== BUS_TYPE.isolated))
  return {
    network,
    conditions,
    vm,
    va,
    pg,
    qg: qg.fill(0),
    flows: losslessFlows(mw),
    attempts: [],
    unsolved,
    missingMva,
  }
}
