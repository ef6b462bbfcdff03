import { loadKernel } from '../../kernel'
import type { BlockSolver } from '../../sparse/block-lu'
import kernelBytes from './broyden.as.ts?wasm'
import type { Equations } from './equations'
import { hasSettled } from './newton'

const MOST_STEPS = 20

/** Returns a function that solves the equations from their present voltages on fixed factors, or gives up. */
export function broyden(equations: Equations, solver: BlockSolver): () => boolean {
  const { length } = equations.residual
  const { exports, arrays } = loadKernel(kernelBytes, { steps: MOST_STEPS * length, squares: MOST_STEPS })
  const { correct } = exports as { correct(step: number, buses: number): void }
  return () => {
    for (let n = 0, before = Infinity; ; n++) {
      const mismatch = equations.mismatch()
      if (hasSettled(mismatch)) return true
      // The first steps may overshoot; later growth means that the factors are too far off.
      const allowed = n < 3 ? Infinity : 3 * before
      if (n === MOST_STEPS || !(mismatch < allowed)) return false
      before = mismatch
      const step = arrays.steps.subarray(n * length, (n + 1) * length)
      step.set(equations.residual)
      solver.solve(step)
      correct(n, length / 2)
      equations.move(step, 1)
    }
  }
}
