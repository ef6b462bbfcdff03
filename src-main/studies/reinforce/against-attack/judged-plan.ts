import type { PlanStep } from '../../../engine/planning/attack/plan'
import type { Change } from '../../../grid/changes/changes'
import { hasSupply } from '../../../grid/supply/supply-network'
import { firstStrike } from '../../shared/attack/decisive-removals'
import { lostAt, supplyAlong, type SupplyLost } from '../../shared/attack/supply-loss'
import type { ElectricalCheck } from './electrical-check'
import type { Resistance } from './resistance'

export interface JudgedPlan {
  /** The measures as changes to the grid. `plan` has the same by the nodes' positions. */
  changes: Change[]
  plan: PlanStep[]
  /** Element k is the resistance with the first k steps. */
  states: Resistance[]
  /** Each step's length; NaN for a hardened node, or without places. */
  km: number[]
  /** Each step's cost, if prices were given. */
  costs?: number[]
  electrical?: ElectricalCheck
}

export const beforeAndAfter = ({ states }: JudgedPlan): Resistance[] => [states[0], states[states.length - 1]]

/** What each step adds to those before it; NaN if that attack was not run. */
export const gainsOf = ({ plan, states }: JudgedPlan, attack: 'optimised' | 'cascading'): number[] =>
  plan.map((_, i) => (states[i + 1][attack]?.sum ?? NaN) - (states[i][attack]?.sum ?? NaN))

/** The sum, passing over NaN. */
export const totalOfKnown = (values: number[]): number => values.reduce((sum, value) => sum + (value || 0), 0)

/** The supply that is lost with these nodes. By default they are the optimised attack's set for the first level. */
export function lostBy(
  { target, optimised }: Resistance,
  positions = firstStrike(target, optimised).removals,
): SupplyLost | undefined {
  const { grid } = target
  return hasSupply(grid) ? lostAt(grid, supplyAlong(grid, { kind: 'node', positions }), Infinity) : undefined
}
