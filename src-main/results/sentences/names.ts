import type { Grid } from '../../grid/grid'
import { nodeId, nodeLabel } from '../../grid/lookup'

/** A node as a sentence names it: "Hannover/West", or "node 12" if it has no name. */
export function nodeInWords(grid: Grid, node: number): string {
  const label = nodeLabel(grid, node)
  return label === nodeId(grid, node) ? `node ${label}` : label
}

export const withCapitalNode = (sentence: string): string => sentence.replace(/^node /, 'Node ')
