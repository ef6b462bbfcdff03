import type { AttackRun } from '../../../compute/tasks/attack'
import { removedFor } from '../../../engine/attack/loss-curve'
import type { Attack } from './strategies'
import type { GridTarget } from './target'

/** The number of removals that matter: up to the highest loss level, or all if it is never reached. */
export const decisiveSteps = ({ levels }: GridTarget, loss: Float64Array): number =>
  removedFor(loss, Math.max(...levels)) ?? loss.length - 1

export const decisiveRemovals = (target: GridTarget, { removals, loss, orderLoss }: Attack): Int32Array =>
  removals.subarray(0, decisiveSteps(target, orderLoss ?? loss))

/** The removals that reach the first level, or as far as the attack gets, with the loss along them. */
export function firstStrike(
  { levels }: GridTarget,
  { sets, removals, loss, orderLoss = loss }: Attack,
): AttackRun {
  const count = removedFor(orderLoss, levels[0]) ?? removals.length
  return sets?.at(0) ?? { removals: removals.subarray(0, count), loss: orderLoss.subarray(0, count + 1) }
}
