import { LOSS_LEVELS } from '../../engine/attack/loss-curve'
import { loadTowns } from '../../formats/atlas'
import { nearestTown } from '../../grid/atlas'
import type { Grid } from '../../grid/grid'
import { nodeId, nodeLabel } from '../../grid/lookup'
import { nodeInWords } from '../../results/naming'
import { counted, formatNumber, listed, percent } from '../../results/wording'
import { linesOf, nodesOf, type CostedPlan } from './plan-figures'

export function headlineOf({ plan, verdicts }: CostedPlan): string {
  if (plan.length === 0) return 'No measure within these limits made the grid harder to break.'
  const [lines, nodes] = [linesOf(plan).length, nodesOf(plan).length]
  const measures = listed(
    [lines && counted(lines, 'new line'), nodes && counted(nodes, 'hardened node')].filter(
      (part) => part !== 0,
    ),
  )
  const [before, after] = [verdicts[0], verdicts[plan.length]].map(({ removedFor }) => removedFor)
  const level = Math.max(
    0,
    LOSS_LEVELS.findIndex((_, i) => after[i] !== before[i]),
  )
  const [was, is, loss] = [before[level] ?? NaN, after[level], percent(LOSS_LEVELS[level])]
  if (is === null)
    return `With ${measures}, no attack can cut ${loss} of connections; today losing ${counted(was, 'node')} does.`
  return `With ${measures}, cutting ${loss} of connections takes the loss of ${counted(is, 'node')}, against ${formatNumber(was)} today.`
}

/** A bare id tells a reader nothing, so it gets its nearest town. */
function located(grid: Grid, node: number): string {
  const { lon, lat } = grid.nodes
  if (nodeLabel(grid, node) !== nodeId(grid, node) || Number.isNaN(lon[node])) return nodeInWords(grid, node)
  return `${nodeInWords(grid, node)} (near ${nearestTown(loadTowns(), lon[node], lat[node]).name})`
}

export function adviceOf(grid: Grid, costed: CostedPlan): string[] {
  return costed.plan.map((measure, i) => {
    const [first, second] = measure.map((node) => located(grid, node))
    const length = Number.isNaN(costed.km[i])
      ? ''
      : ` of about ${formatNumber(Number(costed.km[i].toPrecision(2)))} km`
    const cost = costed.costs ? `, at a cost of ${formatNumber(costed.costs[i])}` : ''
    return `${second ? `Build a line${length} between ${first} and ${second}` : `Protect ${first} against failure`}${cost}.`
  })
}
