import * as z from 'zod'
import { pooledBetweenness } from '../../compute/tasks/betweenness'
import { extent, gather, indices } from '../../engine/arrays'
import { rankNodes } from '../../engine/attack/ranking'
import { degrees } from '../../engine/graph/graph'
import { nodeId } from '../../grid/lookup'
import { componentsOf, graphOf } from '../../grid/topology'
import { drawnSteps } from '../../results/charts/series'
import type { Layer } from '../../results/layer'
import { withCapitalNode, nodeInWords } from '../../results/sentences/names'
import { counted, formatNumber, percent } from '../../results/sentences/phrases'
import { TERMS } from '../shared/terms'
import { defineStudy } from '../study'

const TOP_IN_SUMMARY = 10

function nodeLayer(id: string, title: string, unit: string, values: ArrayLike<number>): Layer {
  const scale = { kind: 'sequential', min: 0, max: extent(values)[1], grow: true } as const
  return { id, title, nodes: { title: `${title} (${unit})`, values, scale } }
}

export default defineStudy({
  name: 'centrality',
  title: 'Central nodes',
  question: 'Which nodes do most routes pass through?',
  group: 'Structure',
  order: 2,
  example: 'grid --out centrality.csv',
  method:
    'Betweenness is exact, by the method of Brandes: routes are counted in hops, each pair of nodes once, without its ends. It describes the layout of the grid, not the power that flows in it.',
  terms: { ...TERMS.degree, ...TERMS.betweenness },
  parameters: z.object({}),
  report: { rank: 100, usual: () => ({}) },
  async run({ grid: load, compute }) {
    const grid = await load()
    const graph = graphOf(grid)
    const degree = degrees(graph)
    const score = await pooledBetweenness(compute, graph)
    const ranked = rankNodes(score, degree)
    const [top] = ranked
    const { componentOf, offsets } = componentsOf(grid)
    const others = offsets[componentOf[top] + 1] - offsets[componentOf[top]] - 1
    const hub = degree.indexOf(extent(degree)[1])
    const named = (node: number): string => withCapitalNode(nodeInWords(grid, node))
    const finding = (subject: string): string =>
      score[top] > 0
        ? `${subject} lies on ${percent(score[top] / ((others * (others - 1)) / 2))} of the shortest routes in its island.`
        : 'No shortest route passes through any node.'
    return {
      headline: finding(`${named(top)}, the most central node,`),
      anonymous: finding('The most central node'),
      notes: [
        `${named(hub)} has the most neighbours (${formatNumber(degree[hub])}), and ${counted(score.filter((value) => value === 0).length, 'node lies', 'nodes lie')} on no route between others.`,
      ],
      summary: {
        nodes: graph.nodeCount,
        top: Array.from(ranked.subarray(0, TOP_IN_SUMMARY), (node) => ({
          node: nodeId(grid, node),
          degree: degree[node],
          betweenness: score[node],
        })),
      },
      tables: () => [
        {
          id: 'nodes',
          title: 'Nodes by betweenness',
          rank: { by: 'betweenness', descending: true },
          columns: [
            { key: 'node', title: 'Node', kind: 'node', values: indices(graph.nodeCount) },
            { key: 'degree', title: 'Degree', kind: 'number', values: degree },
            { key: 'betweenness', title: 'Betweenness (pairs)', kind: 'number', values: score },
          ],
        },
      ],
      figures() {
        const ranks = drawnSteps(ranked.length - 1)
        const nodes = gather(ranked, ranks)
        return {
          layers: [
            nodeLayer('betweenness', 'Betweenness', 'pairs', score),
            nodeLayer('degree', 'Degree', 'neighbours', degree),
          ],
          charts: [
            {
              id: 'ranking',
              title: 'Betweenness by rank',
              caption: 'The steeper the fall, the more the grid leans on a few nodes.',
              x: { label: 'Rank of the node', log: true },
              y: { label: 'Betweenness (pairs)' },
              series: [
                {
                  name: 'Betweenness',
                  mark: 'dots',
                  x: ranks.map((rank) => rank + 1),
                  y: gather(score, nodes),
                  nodes,
                },
              ],
            },
          ],
        }
      },
    }
  },
})
