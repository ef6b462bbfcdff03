import { pooledBetweenness } from '../../compute/tasks/betweenness'
import { rankNodes } from '../../engine/attack/ranking'
import { degrees } from '../../engine/graph/graph'
import type { Grid } from '../../grid/grid'
import { graphOf } from '../../grid/topology'
import type { Compute } from '../../task'

export interface NodeCentrality {
  grid: Grid
  degree: Int32Array
  betweenness: Float64Array
  /** The nodes, the most central first. */
  ranked: Int32Array
}

export async function analyseCentrality(compute: Compute, grid: Grid): Promise<NodeCentrality> {
  const graph = graphOf(grid)
  const degree = degrees(graph)
  const betweenness = await pooledBetweenness(compute, graph)
  return { grid, degree, betweenness, ranked: rankNodes(betweenness, degree) }
}
