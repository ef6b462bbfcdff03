import type { BlockSolver } from '../../sparse/block-lu'
import type { Equations } from './equations'

/** These are mismatches in pu. A mismatch that is under `STALL` and has stopped falling is rounding. */
export const MISMATCH_TOLERANCE = 1e-8
const STALL = 1e-6
const RUNAWAY = 1e12

export interface Convergence {
  converged: boolean
  /** The greatest mismatch before the first step and after each. */
  mismatches: number[]
}

export interface StepRule {
  iterations: number
  /** The most that one step may change an angle (radians) or a magnitude (as a share). */
  longest: number
}

export const FULL_STEPS: StepRule = { iterations: 15, longest: Infinity }
export const LIMITED_STEPS: StepRule = { iterations: 40, longest: 0.25 }

export const hasSettled = (mismatch: number, before = Infinity): boolean =>
  mismatch < MISMATCH_TOLERANCE || (mismatch < STALL && mismatch > before / 2)

/** Newton-Raphson from the equations' present voltages. */
export function newton(equations: Equations, solver: BlockSolver, rule: StepRule = FULL_STEPS): Convergence {
  const mismatches: number[] = []
  for (;;) {
    const mismatch = equations.mismatch()
    if (!(mismatch < RUNAWAY)) return { converged: false, mismatches }
    const converged = hasSettled(mismatch, mismatches.at(-1))
    mismatches.push(mismatch)
    const isOutOfIterations = mismatches.length > rule.iterations
    if (converged || isOutOfIterations) return { converged, mismatches }
    const step = equations.residual
    equations.jacobian(solver.matrix)
    solver.factor()
    solver.solve(step)
    const share = rule.longest === Infinity ? 1 : Math.min(1, rule.longest / longestOf(step))
    equations.move(step, share)
  }
}

function longestOf(step: Float64Array): number {
  let longest = 0
  for (let i = 0; i < step.length; i++) longest = Math.max(longest, Math.abs(step[i]))
  return longest
}
