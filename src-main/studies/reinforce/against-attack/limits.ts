// From the options to the limits of the search.
import type { PlanStep } from '../../../engine/planning/attack/plan'
import type { SearchLimits } from '../../../engine/planning/attack/planner'
import { distanceKm } from '../../../engine/spatial/sphere'
import { InputError } from '../../../errors'
import type { Grid } from '../../../grid/grid'
import { locatedNodes } from '../../../grid/topology'
import { option, optionCalled, phrase } from '../../../messages'
import { totalOfKnown } from './judged-plan'
import { lineRulesFor } from './line-rules'
import { MOST_MEASURES, type AttackPlanChoices } from './parameters'

const SHORTEST_SEARCH = 15
const LONGEST_SEARCH = 60
const NODES_FOR_A_SECOND = 100

export const straightKm = ({ nodes }: Grid, step: PlanStep): number =>
  step.length === 2 ? distanceKm(nodes, ...step) : NaN

/** What the search may add to the user's `own` measures. */
export function limitsOf(
  grid: Grid,
  given: AttackPlanChoices,
  own: PlanStep[],
  maxKm: number | undefined,
): SearchLimits {
  const { budget, costPerKm = 0, costPerNode = 0 } = given
  const underBudget = (cost: number): number => (budget && cost ? MOST_MEASURES : 0)
  const lines = given.lines ?? underBudget(costPerKm)
  const nodes = given.nodes ?? underBudget(costPerNode)
  const costOf = (step: PlanStep): number =>
    step.length === 1 ? costPerNode : costPerKm && costPerKm * straightKm(grid, step)
  return {
    lines,
    nodes,
    mostMeasures: Math.min(lines + nodes, MOST_MEASURES - own.length),
    budget: budget ? Math.max(0, budget - totalOfKnown(own.map(costOf))) : Infinity,
    rules: lineRulesFor(grid, maxKm),
    costOf,
    seconds:
      given.time ??
      Math.max(SHORTEST_SEARCH, Math.min(LONGEST_SEARCH, grid.nodes.count / NODES_FOR_A_SECOND)),
  }
}

export function checkChoices(
  grid: Grid,
  { lines, nodes, budget, costPerKm, costPerNode, maxKm, plan }: AttackPlanChoices,
): void {
  if (lines === undefined && nodes === undefined && !budget && !plan)
    throw new InputError(
      'There is nothing to plan.',
      phrase`Give ${optionCalled('a number of new lines', 'lines')} or ${optionCalled('of nodes to harden', 'nodes')}, ${optionCalled('a budget', 'budget')} or ${optionCalled('a plan', 'plan')}.`,
    )
  if (budget && ((!costPerKm && !costPerNode) || (lines && !costPerKm) || (nodes && !costPerNode)))
    throw new InputError(
      'A budget needs costs.',
      phrase`Give ${option('costPerKm')} for lines, and ${option('costPerNode')} for hardening.`,
    )
  if ((maxKm || costPerKm) && locatedNodes(grid).length < 2)
    throw new InputError(
      'The nodes have no places, so a line has no length.',
      phrase`Add their places, or leave out ${option('maxKm')} and ${option('costPerKm')}.`,
    )
}
