import { loadTowns } from '../../../formats/gis/atlas'
import { nearestTown } from '../../../grid/atlas'
import type { Grid } from '../../../grid/grid'
import { nodeId, nodeLabel } from '../../../grid/lookup'
import { nodeInWords } from '../../../results/sentences/names'

/** A bare id tells a reader nothing, so it gets its nearest town. */
export function nodeWithTown(grid: Grid, node: number): string {
  const { lon, lat } = grid.nodes
  if (nodeLabel(grid, node) !== nodeId(grid, node) || Number.isNaN(lon[node])) return nodeInWords(grid, node)
  return `${nodeInWords(grid, node)} (near ${nearestTown(loadTowns(), lon[node], lat[node]).name})`
}
