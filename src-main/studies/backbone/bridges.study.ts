import * as z from 'zod'
import { gather, indices } from '../../engine/arrays'
import { bridgeEnd, cutOffs } from '../../engine/graph/bridges'
import { sortedOrder } from '../../engine/sort'
import { lineLabel, nodeId } from '../../grid/lookup'
import { graphOf } from '../../grid/topology'
import type { Series } from '../../results/chart'
import type { Paint } from '../../results/layer'
import { nodeInWords } from '../../results/naming'
import { drawnSteps } from '../../results/series'
import { counted } from '../../results/wording'
import { defineStudy } from '../study'

const TOP_IN_SUMMARY = 10

/** The positions of the values above 0, greatest first. */
function ranked(values: Int32Array): Int32Array {
  const found = indices(values.length).filter((at) => values[at] > 0)
  return gather(found, sortedOrder(gather(values, found), true))
}

function rankSeries(name: string, nodes: Int32Array, cutOff: Int32Array): Series {
  const ranks = drawnSteps(nodes.length - 1)
  const drawn = gather(nodes, ranks)
  return { name, mark: 'dots', x: ranks.map((rank) => rank + 1), y: gather(cutOff, drawn), nodes: drawn }
}

export default defineStudy({
  name: 'bridges',
  title: 'Single points of failure',
  question: 'Which one line or node would split the grid, and what would it cut off?',
  group: 'Structure',
  order: 4,
  example: 'grid --out bridges.csv',
  method:
    'One depth-first search finds every bridge and cut vertex. What a loss cuts off is the nodes that it parts from the largest remaining piece of its island. Parallel circuits count as one line, and their number is listed.',
  terms: {
    Bridge: 'A line whose loss splits its island.',
    'Cut vertex': 'A node whose loss splits its island.',
  },
  parameters: z.object({}),
  async run({ grid: load }) {
    const grid = await load()
    const found = cutOffs(graphOf(grid))
    const { byNode, byBridge } = found
    const [ends, vertices] = [ranked(byBridge), ranked(byNode)]
    const { count, from, to, inService } = grid.lines
    const [lineAt, circuits] = [new Int32Array(byNode.length), new Int32Array(byNode.length)]
    const byLine = new Float64Array(count).fill(NaN)
    for (let line = count - 1; line >= 0; line--) {
      const end = inService[line] ? bridgeEnd(found, from[line], to[line]) : -1
      if (end < 0) continue
      lineAt[end] = line
      circuits[end]++
      byLine[line] = byBridge[end]
    }
    const lines = gather(lineAt, ends)
    const counts = `The grid has ${counted(ends.length, 'bridge')} and ${counted(vertices.length, 'cut vertex', 'cut vertices')}`
    const worst = Math.max(2, byNode[vertices[0]] ?? 0, byBridge[ends[0]] ?? 0)
    const paint = (values: ArrayLike<number>): Paint => ({
      title: 'Nodes cut off',
      values,
      scale: { kind: 'sequential', min: 1, max: worst, log: true, grow: true },
    })
    return {
      headline: vertices.length
        ? `${counts}; losing ${nodeInWords(grid, vertices[0])} would cut off ${counted(byNode[vertices[0]], 'other node')}.`
        : `${counts}.`,
      anonymous: `${counts}.`,
      notes: ends.length
        ? [
            `The worst bridge, ${lineLabel(grid, lines[0])}, would cut off ${counted(byBridge[ends[0]], 'node')}.`,
          ]
        : [],
      summary: {
        bridges: ends.length,
        cutVertices: vertices.length,
        topBridges: Array.from(lines.subarray(0, TOP_IN_SUMMARY), (line) => ({
          from: nodeId(grid, from[line]),
          to: nodeId(grid, to[line]),
          cutOff: byLine[line],
        })),
        topCutVertices: Array.from(vertices.subarray(0, TOP_IN_SUMMARY), (node) => ({
          node: nodeId(grid, node),
          cutOff: byNode[node],
        })),
      },
      tables: () => [
        {
          id: 'bridges',
          title: 'Bridges',
          columns: [
            {
              key: 'from',
              title: 'From',
              kind: 'node',
              values: lines.map((line) => Math.min(from[line], to[line])),
            },
            {
              key: 'to',
              title: 'To',
              kind: 'node',
              values: lines.map((line) => Math.max(from[line], to[line])),
            },
            { key: 'cut_off', title: 'Nodes cut off', kind: 'number', values: gather(byBridge, ends) },
            { key: 'circuits', title: 'Circuits', kind: 'number', values: gather(circuits, ends) },
            { key: 'branch', title: 'Line', kind: 'line', values: lines },
          ],
        },
        {
          id: 'cut-vertices',
          title: 'Cut vertices',
          columns: [
            { key: 'node', title: 'Node', kind: 'node', values: vertices },
            { key: 'cut_off', title: 'Nodes cut off', kind: 'number', values: gather(byNode, vertices) },
          ],
        },
      ],
      figures: () => ({
        layers: [
          {
            id: 'cut-off',
            title: 'Single points of failure',
            lines: paint(byLine),
            nodes: paint(Float64Array.from(byNode, (nodes) => nodes || NaN)),
          },
        ],
        charts:
          ends.length + vertices.length === 0
            ? []
            : [
                {
                  id: 'ranking',
                  title: 'What each would cut off',
                  x: { label: 'Rank', log: true },
                  y: { label: 'Nodes cut off', log: true },
                  series: [
                    rankSeries('Cut vertices', vertices, byNode),
                    rankSeries('Bridges', ends, byBridge),
                  ],
                },
              ],
      }),
    }
  },
})
