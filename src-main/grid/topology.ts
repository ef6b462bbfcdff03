import { componentsIn, type Components } from '../engine/graph/components'
import { treesAmong, type Forest } from '../engine/graph/forest'
import { edgeCount, simpleGraph, type Graph } from '../engine/graph/graph'
import { onceFor } from '../engine/once'
import type { Grid } from './grid'

/** The simple undirected graph of the lines in service. */
export const graphOf: (grid: Grid) => Graph = onceFor(({ nodes, lines }) =>
  simpleGraph(nodes.count, lines.from, lines.to, lines.inService),
)

export const componentsOf = (grid: Grid): Components => componentsIn(graphOf(grid))

export const treesIn: (graph: Graph) => Forest = onceFor((graph) => treesAmong(componentsIn(graph)))

/** The nodes that have a place. */
export const locatedNodes: (grid: Grid) => Int32Array = onceFor(({ nodes }) => {
  const located = new Int32Array(nodes.count)
  let count = 0
  for (let node = 0; node < nodes.count; node++) if (!Number.isNaN(nodes.lon[node])) located[count++] = node
  return located.subarray(0, count)
})

/** How many independent loops the lines in service close. */
export const loopCount = (grid: Grid): number =>
  edgeCount(graphOf(grid)) - grid.nodes.count + componentsOf(grid).count
