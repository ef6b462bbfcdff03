import type { Grid } from '../../grid/grid'
import { nodeId, nodeLabel } from '../../grid/lookup'

/** "Hannover/West", or "node 12" if it has no name. */
export function nodeByName(grid: Grid, node: number): string {
  const label = nodeLabel(grid, node)
  return label === nodeId(grid, node) ? `node ${label}` : label
}
