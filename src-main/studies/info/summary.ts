import type { Findings } from '../../results/findings'
import { keyFigure } from '../../results/key-figures'
import type { Answer } from '../../results/result'
import type { GridCounts } from './analysis'

export function infoSummary(counts: GridCounts): Answer['summary'] {
  const { grid, nodes, links, located, islandSizes, largestIsland, loops } = counts
  return {
    nodes,
    edges: links,
    lines: grid.lines.count,
    components: islandSizes.length,
    largestComponent: largestIsland,
    loops,
    located,
    devices: counts.devices,
    synthetic: grid.synthetic,
    credit: grid.credit,
    estimated: grid.estimated ? true : undefined,
    healthy: grid.health?.healthy ?? null,
  }
}

export const infoFindings = ({ nodes, links, islandSizes }: GridCounts): Findings => ({
  figures: [keyFigure('Nodes', nodes), keyFigure('Links', links), keyFigure('Islands', islandSizes.length)],
})
