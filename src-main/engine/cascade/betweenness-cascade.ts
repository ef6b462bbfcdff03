import { betweenness } from '../graph/betweenness'
import type { Graph } from '../graph/graph'
import { exceeds, runRounds, type Cascade } from './cascade'

/** Motter and Lai's model: a node fails once its betweenness exceeds its capacity, which may be infinite. */
export function betweennessCascade(
  graph: Graph,
  capacity: Float64Array,
  tripped: readonly number[],
): Cascade {
  return runRounds(graph.nodeCount, tripped, (failed) => {
    const overloaded: number[] = []
    betweenness(graph, failed).forEach((load, node) => {
      if (exceeds(load, capacity[node])) overloaded.push(node)
    })
    return overloaded
  })
}
