import * as z from 'zod'
import { concatenate, extent, gather } from '../../engine/arrays'
import { countPaths, listPaths, shortestPathsTo } from '../../engine/graph/paths'
import { weightedGraph, type WeightedGraph } from '../../engine/graph/weighted'
import { InputError } from '../../errors'
import type { Grid } from '../../grid/grid'
import { nodeId, nodesById } from '../../grid/lookup'
import { weightedLines } from '../../grid/weights'
import { option, phrase } from '../../messages'
import { nodeInWords } from '../../results/sentences/names'
import { counted, formatNumber } from '../../results/sentences/phrases'
import { highlight } from '../shared/backbone/edge-views'
import { defineStudy, type Outcome } from '../study'

const MOST_LISTED = 100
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

const measured = (length: number, unit: string): string =>
  unit === 'hops' ? counted(length, 'hop') : `${formatNumber(length)} ${unit}`

function between({ grid, graph, unit }: RouteGraph, start: number, end: number): Outcome {
  const tree = shortestPathsTo(graph, end)
  const { count, share } = countPaths(tree, start)
  const paths = listPaths(tree, start, MOST_LISTED, (a, b) => (nodeId(grid, a) < nodeId(grid, b) ? -1 : 1))
  const length = tree.distance[start]
  const ends = `${nodeInWords(grid, start)} to ${nodeInWords(grid, end)}`
  const many = count < Infinity ? counted(count, 'shortest path') : 'over 10³⁰⁸ shortest paths'
  const sentence = (which: string): string =>
    count === 0
      ? `No path leads from ${which}: they are in different islands.`
      : `From ${which} is ${measured(length, unit)}, by ${many}.`
  const steps = paths.flatMap((path, at) => path.map((node, step) => ({ path: at + 1, step, node })))
  return {
    headline: sentence(ends),
    anonymous: sentence('one chosen node to the other'),
    notes: count > MOST_LISTED ? [`The first ${MOST_LISTED} are listed, and the map shows them all.`] : [],
    summary: {
      length: count ? length : null,
      unit,
      count,
      paths: paths.map((path) => path.map((node) => nodeId(grid, node))),
    },
    tables: () => [
      {
        id: 'paths',
        title: 'Paths, step by step',
        columns: [
          { key: 'path', title: 'Path', kind: 'number', values: steps.map(({ path }) => path) },
          { key: 'step', title: 'Step', kind: 'number', values: steps.map(({ step }) => step) },
          { key: 'node', title: 'Node', kind: 'node', values: Int32Array.from(steps, ({ node }) => node) },
          {
            key: 'distance',
            title: `Distance (${unit})`,
            kind: 'number',
            values: steps.map(({ node }) => length - tree.distance[node]),
          },
          {
            key: 'share',
            title: 'Paths through it',
            kind: 'number',
            format: 'percent',
            values: steps.map(({ node }) => share[node]),
          },
        ],
      },
    ],
    figures() {
      const { from, to, inService } = grid.lines
      const leads = (a: number, b: number): boolean =>
        share[a] > 0 && share[b] > 0 && tree.nextSteps(a).includes(b)
      const isUsed = (line: number): boolean =>
        inService[line] === 1 && (leads(from[line], to[line]) || leads(to[line], from[line]))
      const nodes = highlight(
        'Nodes',
        'Ends',
        'red',
        share.length,
        (node) => node === start || node === end,
        2.5,
      )
      return {
        charts: [],
        layers: [
          {
            id: 'paths',
            title: 'Shortest paths',
            focus: Int32Array.from([start, end, ...steps.map(({ node }) => node)]),
            nodes,
            lines: highlight('Lines', 'On a shortest path', 'blue', from.length, isUsed, 2.5),
          },
        ],
      }
    },
  }
}

function toLandmarks({ grid, graph, unit }: RouteGraph, landmarks: number[]): Outcome {
  const nearest = new Float64Array(graph.nodeCount).fill(NaN)
  const reaches = landmarks.map((landmark) => {
    const { distance, order } = shortestPathsTo(graph, landmark)
    for (const node of order) if (!(nearest[node] <= distance[node])) nearest[node] = distance[node]
    return {
      nodes: order,
      landmark: new Int32Array(order.length).fill(landmark),
      distance: gather(distance, order),
    }
  })
  const reached = nearest.filter(Number.isFinite).length
  const farthest = extent(nearest)[1]
  const distance = concatenate(
    Float64Array,
    reaches.map((reach) => reach.distance),
  )
  return {
    headline: `${formatNumber(reached)} of ${counted(graph.nodeCount, 'node')} can reach a landmark; the farthest is ${measured(farthest, unit)} from its nearest.`,
    summary: {
      landmarks: landmarks.map((node) => nodeId(grid, node)),
      pairs: distance.length,
      reached,
      farthest,
      unit,
    },
    tables: () => [
      {
        id: 'distances',
        title: 'Distances to landmarks',
        rank: { by: 'distance', descending: true },
        columns: [
          {
            key: 'node',
            title: 'Node',
            kind: 'node',
            values: concatenate(
              Int32Array,
              reaches.map(({ nodes }) => nodes),
            ),
          },
          {
            key: 'landmark',
            title: 'Landmark',
            kind: 'node',
            values: concatenate(
              Int32Array,
              reaches.map(({ landmark }) => landmark),
            ),
          },
          { key: 'distance', title: `Distance (${unit})`, kind: 'number', values: distance },
        ],
      },
    ],
    figures: () => ({
      charts: [],
      layers: [
        {
          id: 'distance',
          title: 'Distance to a landmark',
          nodes: {
            title: `To the nearest landmark (${unit})`,
            values: nearest,
            scale: { kind: 'sequential', min: 0, max: farthest },
          },
        },
      ],
    }),
  }
}

export default defineStudy({
  name: 'paths',
  title: 'Shortest paths',
  question: 'What are the shortest routes between two nodes, or to a few landmarks?',
  group: 'Structure',
  order: 5,
  example: 'grid --from A --to B --weight distance',
  method:
    'Dijkstra’s method finds the distances. All the shortest paths are counted, and the first 100 are listed in the order of their ids as text. Of parallel lines the shortest counts.',
  terms: {
    Hop: 'One line of a path, whatever its length.',
    Landmark: 'A node from which the distance to every other is measured.',
  },
  parameters: z.object({
    from: z
      .string()
      .optional()
      .meta({ label: 'From', help: 'The node at which the paths start.', picks: 'node' }),
    to: z.string().optional().meta({ label: 'To', help: 'The node at which they end.', picks: 'node' }),
    landmarks: z.array(z.string()).optional().meta({
      label: 'Landmarks',
      help: 'Instead of two ends: nodes to measure every distance to.',
      picks: 'nodes',
    }),
    weight: z.string().default('hops').meta({
      label: 'Length',
      help: '“hops”, “distance” in km, “reactance”, or “weight” or another column.',
    }),
  }),
  async run({ grid: load }, { from, to, landmarks, weight }) {
    const hasEnds = from !== undefined && to !== undefined
    if (landmarks ? (from ?? to) !== undefined : !hasEnds)
      throw new InputError(
        'Paths need either two ends or landmarks.',
        phrase`Give ${option('from')} and ${option('to')}, or ${option('landmarks')} alone.`,
      )
    const grid = await load()
    const { edges, by } = weightedLines(grid, 'length', weight)
    const network = { grid, graph: weightedGraph(edges, 'least'), unit: UNITS.get(by) ?? `in ${by}` }
    if (hasEnds) return between(network, nodesById(grid, [from], 'from')[0], nodesById(grid, [to], 'to')[0])
    return toLandmarks(network, [...new Set(nodesById(grid, landmarks ?? [], 'landmarks'))])
  },
})
