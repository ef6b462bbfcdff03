// What is said of a power flow that has no solution.
import type { ModelOptions, PowerFlow } from '../../../../engine/power/power-flow'
import type { Grid } from '../../../../grid/grid'
import { counted, formatNumber, listed } from '../../../../results/sentences/phrases'
import { nodeWithName } from '../../../../results/tables/table'
import { solvesWithoutReactiveLimits, worstBuses } from '../solution'

export function divergenceSentence(grid: Grid, flow: PowerFlow, subject: string): string {
  const worst = Array.from(worstBuses(flow).subarray(0, 3))
    .filter((bus, rank) => rank === 0 || flow.missingMva[bus] > 0)
    .map((bus) => `bus ${nodeWithName(grid, bus)} (${formatNumber(flow.missingMva[bus])} MVA)`)
  const { length } = flow.conditions.islands
  const where = length > 1 ? ` in ${flow.unsolved.length} of ${counted(length, 'island')}` : ''
  return `${subject} does not converge${where}; the mismatch is greatest at ${listed(worst)}.`
}

/** A note that blames the reactive limits, if the flow solves without them. */
export const reactiveLimitNotes = (flow: PowerFlow, options: ModelOptions): string[] =>
  solvesWithoutReactiveLimits(flow, options)
    ? ['It solves when reactive limits are ignored, so the grid lacks reactive power.']
    : []
