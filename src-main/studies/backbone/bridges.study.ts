import * as z from 'zod'
import { gather, indices } from '../../engine/arrays'
import { bridgeEnd, cutOffs } from '../../engine/graph/bridges'
import { sortedOrder } from '../../engine/sort'
import type { Grid } from '../../grid/grid'
import { lineLabel, nodeId } from '../../grid/lookup'
import { graphOf } from '../../grid/topology'
import type { Series } from '../../results/chart'
import type { Layer, Paint } from '../../results/layer'
import { nodeInWords } from '../../results/naming'
import { drawnSteps } from '../../results/series'
import type { Column, Table } from '../../results/table'
import { counted } from '../../results/wording'
import { defineStudy } from '../study'
import { amountPaint, lossColumns, lossInWords, lossJson, lossTitle } from '../supply/loss-report'
import { singleLossOf, type SingleLoss } from '../supply/single-loss'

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

/** The first of the items with the greatest loss. */
const costliest = (items: Int32Array, lost: Float64Array): number =>
  items.reduce((worst, item) => (lost[item] > lost[worst] ? item : worst), items[0])

/** With what each row's node or line would cost, by which people then see it ranked. */
function withLoss(
  table: Table,
  loss: SingleLoss | undefined,
  kind: 'nodes' | 'lines',
  items: Int32Array,
): Table {
  if (!loss) return table
  const { unserved, customersOut } = loss[kind]
  const columns = lossColumns(loss.units, gather(unserved, items), gather(customersOut, items))
  return { ...table, columns: [...table.columns, ...columns], rank: { by: columns[0].key, descending: true } }
}

function lossLayer({ lines: { count } }: Grid, { units, nodes, lines }: SingleLoss): Layer {
  const byNode = amountPaint(lossTitle(units), nodes.unserved)
  const byLine = lines.unserved.subarray(0, count).map((lost) => lost || NaN)
  return {
    id: 'unserved',
    title: 'Supply that each would cut',
    nodes: byNode,
    lines: { ...byNode, values: byLine },
  }
}

export default defineStudy({
  name: 'bridges',
  title: 'Single points of failure',
  question: 'Which one line or node would split the grid, and what would it cut off?',
  group: 'Structure',
  order: 4,
  example: 'grid --out bridges.csv',
  method:
    'One depth-first search finds every bridge and cut vertex. What a loss cuts off is the nodes that it parts from the largest remaining piece of its island. A double circuit is no bridge, and is listed apart. Where the grid has sources and demand, the loss of supply is what the islands that are left cannot cover, with a lost node’s own load; ratings are not checked.',
  terms: {
    Bridge: 'A line whose loss splits its island.',
    'Cut vertex': 'A node whose loss splits its island.',
  },
  parameters: z.object({}),
  async run({ grid: load }) {
    const grid = await load()
    const found = cutOffs(graphOf(grid))
    const { byNode, byBridge } = found
    const { count, from, to, inService } = grid.lines
    const lineAt = new Int32Array(byNode.length)
    const circuits = new Int32Array(byNode.length)
    for (let line = count - 1; line >= 0; line--) {
      const end = inService[line] ? bridgeEnd(found, from[line], to[line]) : -1
      if (end < 0) continue
      lineAt[end] = line
      circuits[end]++
    }
    const corridors = ranked(byBridge)
    const ends = corridors.filter((end) => circuits[end] === 1)
    const doubled = corridors.filter((end) => circuits[end] > 1)
    const vertices = ranked(byNode)
    const lines = gather(lineAt, ends)
    const byLine = new Float64Array(count).fill(NaN)
    for (const end of ends) byLine[lineAt[end]] = byBridge[end]

    const loss = singleLossOf(grid)
    const lossOf = (kind: 'nodes' | 'lines', item: number): Record<string, number | null> | undefined =>
      loss && lossJson(loss.units, loss.of(kind, item))
    const costs = (kind: 'nodes' | 'lines', item: number): string | undefined =>
      loss && loss[kind].unserved[item] > 0
        ? `cut supply to ${lossInWords(loss.units, loss.of(kind, item))}`
        : undefined
    const worstVertex = loss ? costliest(vertices, loss.nodes.unserved) : vertices[0]
    const worstLine = loss ? costliest(lines, loss.lines.unserved) : lines[0]
    const worstNode = loss ? costliest(indices(byNode.length), loss.nodes.unserved) : worstVertex
    const counts = `The grid has ${counted(ends.length, 'bridge')} and ${counted(vertices.length, 'cut vertex', 'cut vertices')}`
    const vertexLoss =
      costs('nodes', worstVertex) ?? `cut off ${counted(byNode[worstVertex] ?? 0, 'other node')}`
    const worst = Math.max(2, byNode[vertices[0]] ?? 0, byBridge[ends[0]] ?? 0)
    const paint = (values: ArrayLike<number>): Paint => ({
      title: 'Nodes cut off',
      values,
      scale: { kind: 'sequential', min: 1, max: worst, log: true, grow: true },
    })
    const lineColumns = (ends: Int32Array): Column[] => {
      const lines = gather(lineAt, ends)
      return [
        {
          key: 'from',
          title: 'From',
          kind: 'node',
          values: lines.map((line) => Math.min(from[line], to[line])),
        },
        { key: 'to', title: 'To', kind: 'node', values: lines.map((line) => Math.max(from[line], to[line])) },
        { key: 'cut_off', title: 'Nodes cut off', kind: 'number', values: gather(byBridge, ends) },
        { key: 'circuits', title: 'Circuits', kind: 'number', values: gather(circuits, ends) },
        { key: 'branch', title: 'Line', kind: 'line', values: lines },
      ]
    }
    return {
      headline: vertices.length
        ? `${counts}; losing ${nodeInWords(grid, worstVertex)} would ${vertexLoss}.`
        : `${counts}.`,
      anonymous: vertices.length ? `${counts}; losing the worst would ${vertexLoss}.` : `${counts}.`,
      notes: [
        ...(ends.length
          ? [
              `The worst bridge, ${lineLabel(grid, worstLine)}, would ${costs('lines', worstLine) ?? `cut off ${counted(byLine[worstLine], 'node')}`}.`,
            ]
          : []),
        ...(loss && loss.nodes.unserved[worstNode] > (loss.nodes.unserved[worstVertex] ?? 0)
          ? [`Losing ${nodeInWords(grid, worstNode)} splits nothing, but would ${costs('nodes', worstNode)}.`]
          : []),
        ...(doubled.length
          ? [
              `${counted(doubled.length, 'more link has', 'more links have')} parallel circuits, and would split the grid only if all failed together, as on shared towers.`,
            ]
          : []),
      ],
      summary: {
        bridges: ends.length,
        cutVertices: vertices.length,
        doubleCircuits: doubled.length,
        topBridges: Array.from(lines.subarray(0, TOP_IN_SUMMARY), (line) => ({
          from: nodeId(grid, from[line]),
          to: nodeId(grid, to[line]),
          cutOff: byLine[line],
          ...lossOf('lines', line),
        })),
        topCutVertices: Array.from(vertices.subarray(0, TOP_IN_SUMMARY), (node) => ({
          node: nodeId(grid, node),
          cutOff: byNode[node],
          ...lossOf('nodes', node),
        })),
      },
      findings: () => ({
        figures: [
          { label: 'Bridges', value: ends.length },
          { label: 'Cut vertices', value: vertices.length },
          ...(loss
            ? [
                {
                  label: `Worst single loss: ${lossTitle(loss.units)}`,
                  value: loss.nodes.unserved[worstNode],
                },
              ]
            : []),
        ],
      }),
      tables: () => [
        withLoss({ id: 'bridges', title: 'Bridges', columns: lineColumns(ends) }, loss, 'lines', lines),
        withLoss(
          {
            id: 'cut-vertices',
            title: 'Cut vertices',
            columns: [
              { key: 'node', title: 'Node', kind: 'node', values: vertices },
              { key: 'cut_off', title: 'Nodes cut off', kind: 'number', values: gather(byNode, vertices) },
            ],
          },
          loss,
          'nodes',
          vertices,
        ),
        { id: 'double-circuits', title: 'Double circuits', columns: lineColumns(doubled) },
      ],
      figures: () => ({
        layers: [
          {
            id: 'cut-off',
            title: 'Single points of failure',
            lines: paint(byLine),
            nodes: paint(Float64Array.from(byNode, (nodes) => nodes || NaN)),
          },
          ...(loss ? [lossLayer(grid, loss)] : []),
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
