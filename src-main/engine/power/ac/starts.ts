import { BlockLu, type BlockSolver } from '../../sparse/block-lu'
import { RADIANS } from '../../spatial/sphere'
import { angleMatrix, DcSolver } from '../dc/dc'
import { SWITCH_REACTANCE, type Admittances } from '../network/admittances'
import { BUS_TYPE, type Network } from '../network/case'
import type { BoundaryConditions } from '../network/conditions'
import { ratioVoltages } from '../network/ratio-voltages'
import type { Equations, Voltages } from './equations'
import { FULL_STEPS, LIMITED_STEPS, newton, type Convergence } from './newton'

/** Isolated buses take no part, which is how one island is solved alone. */
export interface FlowProblem {
  network: Network
  admittances: Admittances
  conditions: BoundaryConditions
  equations: Equations
  solver: BlockSolver
  /** Absent for a flat start. */
  stored?: Voltages
}

const DECOUPLED_ITERATIONS = 5
const LEAST_LOAD_STEP = 1 / 64

/** DC angles with each island's surplus spread over its loads, since the reference bus alone may not carry it. */
function dcStart({ network, admittances, conditions }: FlowProblem, scale = 1): Voltages {
  const { pd, gs } = network.buses
  const { islands, islandOf } = conditions
  const power = conditions.power.map((value) => scale * value)
  const surplus = new Float64Array(islands.length)
  const load = new Float64Array(islands.length)
  islandOf.forEach((island, bus) => {
    surplus[island] += power[2 * bus] - gs[bus] / network.baseMva
    load[island] += Math.max(0, pd[bus])
  })
  islandOf.forEach((island, bus) => {
    if (pd[bus] > 0 && surplus[island] > 0) power[2 * bus] -= (surplus[island] * pd[bus]) / load[island]
  })
  const va = new DcSolver(network, admittances).angles({ ...conditions, power })
  return { va, vm: new Float64Array(va.length).fill(1) }
}

/** Fast-decoupled (XB) iterations. B′ and B″ share one matrix, as the two diagonal places of its blocks. */
function decouple({ network: { branches }, admittances, conditions, equations }: FlowProblem): void {
  const { nodeCount, offsets, neighbours } = admittances.graph
  const { y, vm, residual } = equations
  const lu = new BlockLu(admittances.pattern)
  const weight = branches.x.map((x, k) => 1 / (x || branches.r[k] || SWITCH_REACTANCE))
  angleMatrix(admittances, weight, conditions, lu.matrix)
  for (let bus = 0; bus < nodeCount; bus++) {
    if (conditions.role[bus] !== BUS_TYPE.pq) continue
    for (let arc = offsets[bus]; arc < offsets[bus + 1]; arc++) lu.matrix[4 * arc + 3] = -y[2 * arc + 1]
    lu.matrix[4 * (neighbours.length + bus) + 3] = -y[2 * (neighbours.length + bus) + 1]
  }
  lu.factor()
  for (let half = 0; half < 2 * DECOUPLED_ITERATIONS; half++) {
    // Even halves correct the angles from P, and odd halves the magnitudes from Q.
    const part = half % 2
    if (!Number.isFinite(equations.mismatch())) return
    for (let i = 0; i < residual.length; i++)
      residual[i] = i % 2 === part ? residual[i] / (vm[i >> 1] || 1) : 0
    lu.solve(residual)
    for (let bus = 0; bus < nodeCount; bus++) residual[2 * bus + 1] /= vm[bus] || 1
    equations.move(residual, 1)
  }
}

/** Raises every injection from a light load to its full value, each solution starting the next. */
function continuation(problem: FlowProblem): Convergence {
  const { equations, solver, conditions } = problem
  let reached = 0
  let step = 1 / 4
  let last = dcStart(problem, step)
  let run: Convergence = { converged: false, mismatches: [] }
  while (reached < 1 && step >= LEAST_LOAD_STEP) {
    const scale = Math.min(1, reached + step)
    const power = conditions.power.map((value) => scale * value)
    const slopes = conditions.slopes?.map((value) => scale * value)
    equations.aimAt({ ...conditions, power, slopes })
    equations.startFrom(last)
    run = newton(equations, solver, reached === 0 ? LIMITED_STEPS : { ...FULL_STEPS, iterations: 8 })
    if (run.converged && isPlausible(problem.network, conditions, equations)) {
      reached = scale
      last = { vm: equations.vm.slice(), va: equations.va.slice() }
    } else if (reached === 0) break
    else step /= 2
  }
  equations.aimAt(conditions)
  equations.startFrom(last)
  return { ...run, converged: reached === 1 }
}

/** A regulator has next to no impedance, so a start that misses its ratio drives a current too large to recover from. */
function ratios({
  network,
  conditions: { role, closed, setPoint },
  equations,
  solver,
}: FlowProblem): Convergence {
  const held = setPoint.map((size, bus) => (role[bus] === BUS_TYPE.reference ? size : 0))
  const { vm, va } = ratioVoltages(network, closed, { vm: held, va: network.buses.va })
  equations.startFrom({ vm, va: va.map((degrees) => degrees * RADIANS) })
  return newton(equations, solver)
}

/** The ways to a solution, in the order in which they are tried. */
export const STARTS = {
  stored(problem: FlowProblem): Convergence {
    problem.equations.startFrom(problem.stored ?? dcStart(problem))
    return newton(problem.equations, problem.solver)
  },
  decoupled(problem: FlowProblem): Convergence {
    problem.equations.startFrom(dcStart(problem))
    decouple(problem)
    return newton(problem.equations, problem.solver)
  },
  limited(problem: FlowProblem): Convergence {
    problem.equations.startFrom(problem.stored ?? dcStart(problem))
    return newton(problem.equations, problem.solver, LIMITED_STEPS)
  },
  continuation,
  ratios,
}

export type Start = keyof typeof STARTS

const LEAST_MAGNITUDE = 0.3

export const wrapAngle = (radians: number): number =>
  radians - 2 * Math.PI * Math.round(radians / (2 * Math.PI))

/** False for a root of the equations at which no grid could run. */
export function isPlausible(
  { from, to, branches: { shift } }: Network,
  { closed, role }: BoundaryConditions,
  { vm, va }: Voltages,
): boolean {
  for (let bus = 0; bus < role.length; bus++)
    if (vm[bus] < LEAST_MAGNITUDE && role[bus] !== BUS_TYPE.isolated) return false
  for (let k = 0; k < closed.length; k++) {
    const across = va[from[k]] - va[to[k]] - shift[k] * RADIANS
    if (Math.abs(across) <= Math.PI / 2 || !closed[k] || role[from[k]] === BUS_TYPE.isolated) continue
    if (Math.abs(wrapAngle(across)) > Math.PI / 2) return false
  }
  return true
}
