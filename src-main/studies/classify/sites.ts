// The sites of the readings, with what the loss of each would cut off.
import type { WorstReading } from '../../compute/tasks/insulators'
import { bridgeEnd, cutOffs } from '../../engine/graph/bridges'
import type { Loss } from '../../engine/supply/network'
import type { Grid } from '../../grid/grid'
import { graphOf } from '../../grid/topology'
import { singleLossOf } from '../shared/supply/single-loss'
import type { Units } from '../shared/supply/units'

/** A site with its worst reading. One of `node` and `line` is −1; both are for an alarm that has no site. */
export type InsulatorSite = WorstReading & { node: number; line: number; cutOff: number; loss?: Loss }

/** How many nodes the loss of a line would cut off. A parallel circuit keeps them connected. */
function lineCutOffs(grid: Grid, found: ReturnType<typeof cutOffs>): (line: number) => number {
  const { from, to, inService } = grid.lines
  const endOf = (line: number): number => (inService[line] ? bridgeEnd(found, from[line], to[line]) : -1)
  const circuits = new Int32Array(grid.nodes.count)
  for (let line = 0; line < from.length; line++) if (endOf(line) >= 0) circuits[endOf(line)]++
  return (line) => (circuits[endOf(line)] === 1 ? found.byBridge[endOf(line)] : 0)
}

const withoutSite = (reading: WorstReading): InsulatorSite => ({
  ...reading,
  node: -1,
  line: -1,
  cutOff: NaN,
})

/** A reading's `site` counts through the nodes, and then through the lines. */
function sitesOnGrid(worst: WorstReading[], grid: Grid): InsulatorSite[] {
  const found = cutOffs(graphOf(grid))
  const cutOffByLine = lineCutOffs(grid, found)
  const losses = singleLossOf(grid)
  return worst.map((reading) => {
    const { site } = reading
    if (site < 0) return withoutSite(reading)
    if (site < grid.nodes.count)
      return { ...reading, node: site, line: -1, cutOff: found.byNode[site], loss: losses?.of('nodes', site) }
    const line = site - grid.nodes.count
    return { ...reading, node: -1, line, cutOff: cutOffByLine(line), loss: losses?.of('lines', line) }
  })
}

/** Ranks by stage, then by the supply and the nodes that a site's loss would cut off, then by the size of the current. */
export function rankedSites(worst: WorstReading[], grid: Grid | undefined): InsulatorSite[] {
  const sites = grid ? sitesOnGrid(worst, grid) : worst.map(withoutSite)
  return sites.sort(
    (a, b) =>
      b.stage - a.stage ||
      (b.loss?.unserved ?? 0) - (a.loss?.unserved ?? 0) ||
      (b.cutOff || 0) - (a.cutOff || 0) ||
      b.level - a.level,
  )
}

export interface CostliestAlarm {
  site: InsulatorSite
  loss: Loss
  units: Units
}

/** The alarm whose site's loss would cut off most supply, if the grid has sources and demand. */
export function costliestAlarm(grid: Grid, alarms: InsulatorSite[]): CostliestAlarm | undefined {
  const units = singleLossOf(grid)?.units
  if (!units || alarms.length === 0) return undefined
  const lost = ({ loss }: InsulatorSite): number => loss?.unserved ?? -1
  const site = alarms.reduce((worst, alarm) => (lost(alarm) > lost(worst) ? alarm : worst))
  return site.loss && { site, loss: site.loss, units }
}
