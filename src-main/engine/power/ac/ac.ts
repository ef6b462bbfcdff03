import { BlockLu, type BlockSolver } from '../../sparse/block-lu'
import { RADIANS } from '../../spatial/sphere'
import { busAdmittanceMatrix, type Admittances } from '../network/admittances'
import { BUS_TYPE, type Network } from '../network/case'
import { conditionsOf, type BoundaryConditions } from '../network/conditions'
import { Equations, type Voltages } from './equations'
import type { Convergence } from './newton'
import { isPlausible, STARTS, type FlowProblem, type Start } from './starts'

export interface Attempt extends Convergence {
  start: Start
}

export interface AcSolution {
  conditions: BoundaryConditions
  /** The equations at the solution. Buses that are de-energised or unsolved have no voltage. */
  equations: Equations
  attempts: Attempt[]
  /** The islands without a solution. */
  unsolved: number[]
  /** The MVA that is missing at each bus of those islands, at the nearest point found. */
  missingMva: Float64Array
}

export function storedVoltages({ buses }: Network): Voltages {
  const vm = new Float64Array(buses.vm)
  const va = new Float64Array(buses.va)
  for (let bus = 0; bus < vm.length; bus++) {
    if (!(vm[bus] > 0)) vm[bus] = 1
    va[bus] *= RADIANS
  }
  return { vm, va }
}

export const equationsOf = (
  network: Network,
  admittances: Admittances,
  conditions: BoundaryConditions,
): Equations =>
  new Equations(admittances.graph, busAdmittanceMatrix(admittances, network, conditions.closed), conditions)

/** Solves every island, from `stored` voltages or else from flat. `equations` may be those of an earlier round. */
export function solveAc(
  network: Network,
  admittances: Admittances,
  stored?: Voltages,
  solver: BlockSolver = new BlockLu(admittances.pattern),
  conditions: BoundaryConditions = conditionsOf(network),
  equations = equationsOf(network, admittances, conditions),
): AcSolution {
  equations.aimAt(conditions)
  const missingMva = new Float64Array(conditions.role.length)
  const solution: AcSolution = { conditions, equations, attempts: [], unsolved: [], missingMva }
  const whole = { network, admittances, conditions, equations, solver, stored }
  const starts = (Object.keys(STARTS) as Start[]).filter((start) => stored || start !== 'stored')
  const live = conditions.islands.flatMap(({ reference }, island) => (reference < 0 ? [] : [island]))

  // Islands do not interact, so one pass solves them all; only if that fails does each need its own.
  if (live.length > 1) {
    if (tryStarts(whole, starts.slice(0, 1), solution)) return solution
    solution.attempts = []
    for (let bus = 0; bus < missingMva.length; bus++) equations.setVoltage(bus, 0, 0)
  }
  for (const island of live) {
    const role = conditions.role.map((kind, bus) =>
      conditions.islandOf[bus] === island ? kind : BUS_TYPE.isolated,
    )
    const alone = { ...conditions, role }
    const trial = live.length > 1 ? new Equations(admittances.graph, equations.y, alone) : equations
    const solved = tryStarts({ ...whole, conditions: alone, equations: trial }, starts, solution)
    if (solved && trial === equations) return solution
    if (solved) {
      for (let bus = 0; bus < role.length; bus++)
        if (role[bus] !== BUS_TYPE.isolated) equations.setVoltage(bus, trial.vm[bus], trial.va[bus])
      continue
    }
    solution.unsolved.push(island)
    trial.mismatch()
    for (let bus = 0; bus < role.length; bus++) {
      if (role[bus] === BUS_TYPE.isolated) continue
      missingMva[bus] =
        network.baseMva * Math.hypot(trial.residual[2 * bus], trial.residual[2 * bus + 1]) || 0
      equations.setVoltage(bus, 0, 0)
    }
  }
  equations.mismatch()
  return solution
}

/** Tries each start in turn, and records the attempts. True as soon as one gives a plausible solution. */
function tryStarts(problem: FlowProblem, starts: Start[], { attempts }: AcSolution): boolean {
  for (const start of starts) {
    const run = STARTS[start](problem)
    const converged = run.converged && isPlausible(problem.network, problem.conditions, problem.equations)
    attempts.push({ start, converged, mismatches: run.mismatches })
    if (converged) return true
  }
  return false
}
