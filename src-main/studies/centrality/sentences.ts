import { extent } from '../../engine/arrays'
import { componentsOf } from '../../grid/topology'
import type { Answer } from '../../results/result'
import { counted, formatNumber, percent } from '../../results/sentences/phrases'
import { nodeInWords, withCapitalNode } from '../shared/node-names'
import type { NodeCentrality } from './analysis'

/** The share of the pairs of other nodes in its island whose shortest route passes through a node. */
function shareOfRoutes({ grid, betweenness }: NodeCentrality, node: number): number {
  const { componentOf, offsets } = componentsOf(grid)
  const island = componentOf[node]
  const others = offsets[island + 1] - offsets[island] - 1
  const pairs = (others * (others - 1)) / 2
  return betweenness[node] / pairs
}

export function centralitySentences(centrality: NodeCentrality): Omit<Answer, 'summary'> {
  const { grid, degree, betweenness, ranked } = centrality
  const [top] = ranked
  const hub = degree.indexOf(extent(degree)[1])
  const onNoRoute = betweenness.filter((pairs) => pairs === 0).length
  const nameOf = (node: number): string => withCapitalNode(nodeInWords(grid, node))
  const finding = (subject: string): string =>
    betweenness[top] > 0
      ? `${subject} lies on ${percent(shareOfRoutes(centrality, top))} of the shortest routes in its island.`
      : 'No shortest route passes through any node.'
  return {
    headline: finding(`${nameOf(top)}, the most central node,`),
    anonymous: finding('The most central node'),
    notes: [
      `${nameOf(hub)} has the most neighbours (${formatNumber(degree[hub])}), and ${counted(onNoRoute, 'node lies', 'nodes lie')} on no route between others.`,
    ],
  }
}
