import * as z from 'zod'
import { extent } from '../../engine/arrays'
import { componentSizes } from '../../engine/graph/components'
import { degrees, edgeCount } from '../../engine/graph/graph'
import { componentsOf, graphOf, locatedNodes } from '../../grid/topology'
import type { Chart } from '../../results/charts/chart'
import { frequencies } from '../../results/charts/series'
import { counted, formatNumber, percent } from '../../results/sentences/phrases'
import type { Table } from '../../results/tables/table'
import { TERMS } from '../shared/terms'
import { defineStudy } from '../study'

interface Distribution {
  id: string
  title: string
  value: { key: string; title: string }
  count: { key: string; title: string }
  values: Int32Array
}

function distributionTable({ id, title, value, count, values }: Distribution): Table {
  const { x, y } = frequencies(values)
  return {
    id,
    title,
    columns: [
      { ...value, kind: 'number', values: x },
      { ...count, kind: 'number', values: y },
    ],
  }
}

function distributionChart({ id, title, value, count, values }: Distribution): Chart {
  return {
    id,
    title,
    caption: 'Both axes are logarithmic, so a power law would be a straight line.',
    x: { label: value.title, log: true },
    y: { label: count.title, log: true },
    series: [{ name: title, mark: 'dots', ...frequencies(values) }],
  }
}

export default defineStudy({
  name: 'info',
  title: 'Overview',
  question: 'How large is the grid, and in how many pieces?',
  group: 'Structure',
  order: 1,
  example: 'grid',
  method:
    'Counts are taken over the lines in service. Parallel lines count as one link, and a line from a node to itself as none.',
  terms: {
    ...TERMS.node,
    Link: 'A pair of nodes joined by one or more lines.',
    ...TERMS.degree,
    ...TERMS.island,
  },
  parameters: z.object({}),
  report: { rank: 90, usual: () => ({}), compared: true, showsGrid: true, leavesOut: ['degrees', 'sizes'] },
  async run(context) {
    const grid = await context.grid()
    const graph = graphOf(grid)
    const sizes = componentSizes(componentsOf(grid))
    const [nodes, edges, located] = [grid.nodes.count, edgeCount(graph), locatedNodes(grid).length]
    const largest = extent(sizes)[1]
    const loops = edges - nodes + sizes.length
    const pieces =
      sizes.length === 1
        ? 'all in one piece'
        : `in ${counted(sizes.length, 'island')}; the largest holds ${percent(largest / nodes)} of the nodes`
    const distributions = (): Distribution[] => [
      {
        id: 'degrees',
        title: 'Degree distribution',
        value: { key: 'degree', title: 'Degree (neighbours)' },
        count: { key: 'nodes', title: 'Nodes' },
        values: degrees(graph),
      },
      {
        id: 'sizes',
        title: 'Island sizes',
        value: { key: 'size', title: 'Island size (nodes)' },
        count: { key: 'components', title: 'Islands' },
        values: sizes,
      },
    ]
    return {
      headline: `The grid has ${counted(nodes, 'node')} and ${counted(edges, 'link')}, ${pieces}.`,
      notes: [
        loops === 0
          ? edges
            ? 'It is radial: there is never a second route between two nodes.'
            : 'Its line table may be missing.'
          : `It has ${counted(loops, 'independent loop')}, and a node has ${formatNumber((2 * edges) / nodes, 2)} neighbours on average.`,
        ...(located < nodes
          ? [located ? `${formatNumber(located)} of the nodes have a place.` : 'No node has a place.']
          : []),
      ],
      summary: {
        nodes,
        edges,
        lines: grid.lines.count,
        components: sizes.length,
        largestComponent: largest,
        loops,
        located,
        synthetic: grid.synthetic,
        credit: grid.credit,
        estimated: grid.estimated ? true : undefined,
        healthy: grid.health?.healthy ?? null,
      },
      findings: () => ({
        figures: [
          { label: 'Nodes', value: nodes },
          { label: 'Links', value: edges },
          { label: 'Islands', value: sizes.length },
        ],
      }),
      tables: () => distributions().map(distributionTable),
      figures: () => ({ charts: distributions().map(distributionChart), layers: [] }),
    }
  },
})
