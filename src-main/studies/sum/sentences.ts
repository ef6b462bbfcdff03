import { counted, formatNumber, listed } from '../../results/sentences/phrases'
import type { GridSum } from './analysis'

export const sumHeadline = ({ names, grid, edges, merged }: GridSum): string =>
  `The sum of ${listed(names, 4)} has ${counted(grid.nodes.count, 'node')} and ${counted(edges.from.length, 'line')}; ${formatNumber(merged)} more merged into them.`
