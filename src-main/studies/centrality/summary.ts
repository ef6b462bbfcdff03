import { nodeId } from '../../grid/lookup'
import type { Answer } from '../../results/result'
import type { NodeCentrality } from './analysis'

const TOP_IN_SUMMARY = 10

export const centralitySummary = ({
  grid,
  degree,
  betweenness,
  ranked,
}: NodeCentrality): Answer['summary'] => ({
  nodes: grid.nodes.count,
  top: Array.from(ranked.subarray(0, TOP_IN_SUMMARY), (node) => ({
    node: nodeId(grid, node),
    degree: degree[node],
    betweenness: betweenness[node],
  })),
})
