import { extent, gather } from '../../engine/arrays'
import { countPaths, listPaths, shortestPathsTo } from '../../engine/graph/paths'
import { weightedGraph, type WeightedGraph } from '../../engine/graph/weighted'
import { InputError } from '../../errors'
import type { Grid } from '../../grid/grid'
import { nodeId, nodesById } from '../../grid/lookup'
import { weightedLines } from '../../grid/weights'
import { option, phrase } from '../../messages'
import type { StudyContext } from '../study'
import type { PathsChoices } from './parameters'

export const MOST_PATHS_LISTED = 100

const UNITS = new Map([
  ['hops', 'hops'],
  ['distance', 'km'],
  ['reactance', 'pu'],
])

interface RouteGraph {
  grid: Grid
  graph: WeightedGraph
  unit: string
}

export interface PathsBetween extends RouteGraph {
  start: number
  end: number
  /** The shortest paths from every node to `end`. */
  tree: ReturnType<typeof shortestPathsTo>
  length: number
  /** How many shortest paths there are, and the share of them that passes through each node. */
  count: number
  share: Float64Array
  /** The first few paths, as their nodes. */
  paths: number[][]
}

export interface LandmarkDistances extends RouteGraph {
  landmarks: number[]
  /** For each landmark, the nodes that can reach it, and their distances. */
  reaches: { nodes: Int32Array; distances: Float64Array }[]
  /** Each node's distance to its nearest landmark; NaN if it reaches none. */
  nearest: Float64Array
  reached: number
  farthest: number
}

function pathsBetween(routes: RouteGraph, start: number, end: number): PathsBetween {
  const { grid, graph } = routes
  const tree = shortestPathsTo(graph, end)
  const { count, share } = countPaths(tree, start)
  const paths = listPaths(tree, start, MOST_PATHS_LISTED, (a, b) =>
    nodeId(grid, a) < nodeId(grid, b) ? -1 : 1,
  )
  return { ...routes, start, end, tree, length: tree.distance[start], count, share, paths }
}

function landmarkDistances(routes: RouteGraph, landmarks: number[]): LandmarkDistances {
  const { graph } = routes
  const nearest = new Float64Array(graph.nodeCount).fill(NaN)
  const reaches = landmarks.map((landmark) => {
    const { distance, order } = shortestPathsTo(graph, landmark)
    for (const node of order) if (!(nearest[node] <= distance[node])) nearest[node] = distance[node]
    return { nodes: order, distances: gather(distance, order) }
  })
  const reached = nearest.filter(Number.isFinite).length
  return { ...routes, landmarks, reaches, nearest, reached, farthest: extent(nearest)[1] }
}

export async function analysePaths(
  context: StudyContext,
  { from, to, landmarks, weight }: PathsChoices,
): Promise<PathsBetween | LandmarkDistances> {
  const hasBothEnds = from !== undefined && to !== undefined
  const hasNoEnd = from === undefined && to === undefined
  const isValid = landmarks ? hasNoEnd : hasBothEnds
  if (!isValid)
    throw new InputError(
      'Paths need either two ends or landmarks.',
      phrase`Give ${option('from')} and ${option('to')}, or ${option('landmarks')} alone.`,
    )
  const grid = await context.grid()
  const { edges, by } = weightedLines(grid, 'length', weight)
  const routes = { grid, graph: weightedGraph(edges, 'least'), unit: UNITS.get(by) ?? `in ${by}` }
  if (!hasBothEnds)
    return landmarkDistances(routes, [...new Set(nodesById(grid, landmarks ?? [], 'landmarks'))])
  const [start] = nodesById(grid, [from], 'from')
  const [end] = nodesById(grid, [to], 'to')
  return pathsBetween(routes, start, end)
}
