// What a result says of the sources that follow the grid.
import { total } from '../../../engine/arrays'
import { Islands } from '../../../engine/supply/islands'
import type { OutageMasks, SupplyNetwork } from '../../../engine/supply/network'
import type { Grid } from '../../../grid/grid'
import { counted, formatNumber } from '../../../results/sentences/phrases'

/** The following sources in service that have any capacity. */
function followersOf({ sources }: Grid): number[] {
  if (!sources?.follows) return []
  const { follows, inService, capacityMw } = sources
  return [...follows.keys()].filter(
    (source) => follows[source] && inService[source] && capacityMw[source] > 0,
  )
}

/** For a result that sums up many outages. */
export function followerNotes(grid: Grid): string[] {
  const { length } = followersOf(grid)
  if (length === 0) return []
  return [
    `${counted(length, 'source follows', 'sources follow')} the grid, as rooftop solar does: an island with no other source is without power.`,
  ]
}

/** For one outage. `isDead` says whether a node still stands, but in an island that no source holds up. */
export function trippedFollowerNotes(grid: Grid, isDead: (node: number) => boolean): string[] {
  const { sources } = grid
  if (!sources) return []
  const tripped = followersOf(grid).filter((source) => isDead(sources.node[source]))
  if (tripped.length === 0) return []
  const mw = total(tripped.map((source) => sources.capacityMw[source]))
  const size = mw < Infinity ? ` (${formatNumber(mw)} MW of capacity)` : ''
  return [
    `${counted(tripped.length, 'source that follows the grid trips', 'sources that follow the grid trip')}${size}, for want of one that forms it. Mark a source as forming if it can hold up an island.`,
  ]
}

/** The same, by a supply model. */
export function trippedInSupplyNotes(grid: Grid, network: SupplyNetwork, outage?: OutageMasks): string[] {
  if (!grid.sources?.follows) return []
  const islands = new Islands(network).apply(outage)
  return trippedFollowerNotes(
    grid,
    (node) => !islands.out.nodes[node] && islands.capacity[islands.rootOf(node)] === 0,
  )
}
