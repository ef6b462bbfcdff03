import * as z from 'zod'
import { extent, indices } from '../../engine/arrays'
import type { Grid } from '../../grid/grid'
import { lineLabel, nodeId } from '../../grid/lookup'
import type { KeyFigure } from '../../results/findings'
import { nodeInWords } from '../../results/sentences/names'
import { counted } from '../../results/sentences/phrases'
import { lossInWords } from '../shared/supply/sentences'
import { lossJson } from '../shared/supply/summary'
import { lossTitle } from '../shared/supply/units'
import { defineStudy, type Outcome } from '../study'
import { bridgeFigures, bridgeTables } from './figures'
import { singlePointsOf, type SinglePoints } from './single-points'

const TOP_IN_SUMMARY = 10

/** The first of the items with the greatest loss. */
const costliest = (items: Int32Array, lost: Float64Array): number =>
  items.reduce((worst, item) => (lost[item] > lost[worst] ? item : worst), items[0])

function sentencesOf(grid: Grid, points: SinglePoints): Pick<Outcome, 'headline' | 'anonymous' | 'notes'> {
  const { byNode, byLine, ends, lines, doubled, vertices, loss } = points
  const costs = (kind: 'nodes' | 'lines', item: number): string | undefined =>
    loss && loss[kind].unserved[item] > 0
      ? `cut off ${lossInWords(loss.units, loss.of(kind, item))}`
      : undefined
  const worstVertex = loss ? costliest(vertices, loss.nodes.unserved) : vertices[0]
  const worstLine = loss ? costliest(lines, loss.lines.unserved) : lines[0]
  const worstNode = loss ? costliest(indices(byNode.length), loss.nodes.unserved) : worstVertex
  const counts = `The grid has ${counted(ends.length, 'bridge')} and ${counted(vertices.length, 'cut vertex', 'cut vertices')}`
  const vertexLoss =
    costs('nodes', worstVertex) ?? `cut off ${counted(byNode[worstVertex] ?? 0, 'other node')}`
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
  }
}

function summaryOf(grid: Grid, points: SinglePoints): Outcome['summary'] {
  const { byNode, byLine, ends, lines, doubled, vertices, loss } = points
  const { from, to } = grid.lines
  const lossOf = (kind: 'nodes' | 'lines', item: number): Record<string, number | null> | undefined =>
    loss && lossJson(loss.units, loss.of(kind, item))
  return {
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
  }
}

function keyFigures({ ends, vertices, loss }: SinglePoints): KeyFigure[] {
  const counts = [
    { label: 'Bridges', value: ends.length },
    { label: 'Cut vertices', value: vertices.length },
  ]
  if (!loss) return counts
  const [, worst] = extent(loss.nodes.unserved)
  return [...counts, { label: `Worst single loss: ${lossTitle(loss.units)}`, value: worst }]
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
    const points = singlePointsOf(grid)
    return {
      ...sentencesOf(grid, points),
      summary: summaryOf(grid, points),
      findings: () => ({ figures: keyFigures(points) }),
      tables: () => bridgeTables(grid, points),
      figures: () => bridgeFigures(grid, points),
    }
  },
})
