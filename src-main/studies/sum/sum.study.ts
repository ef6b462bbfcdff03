import * as z from 'zod'
import { concatenate, sharedArray } from '../../engine/arrays'
import { edgesOf, weightedGraph } from '../../engine/graph/weighted'
import { InputError } from '../../errors'
import { readGrid } from '../../formats/import/read-grid'
import { textColumn } from '../../grid/columns/text-builder'
import { textAt } from '../../grid/columns/text-column'
import { derivedGrid } from '../../grid/derived-grid'
import type { Grid, Nodes } from '../../grid/grid'
import { counted, formatNumber, listed } from '../../results/sentences/phrases'
import { edgeTable } from '../shared/backbone/edge-views'
import { strengthParameter, strengths } from '../shared/backbone/strengths'
import { defineStudy } from '../study'

/** The nodes of all the grids, matched by id, and where each grid's nodes are among them. */
function unitedNodes(grids: Grid[]): { nodes: Nodes; positions: Int32Array[] } {
  const byId = new Map<string, number>()
  const positions = grids.map(({ nodes }) =>
    Int32Array.from({ length: nodes.count }, (_, node) => {
      const id = textAt(nodes.id, node)
      if (!byId.has(id)) byId.set(id, byId.size)
      return byId.get(id) as number
    }),
  )
  const [lon, lat] = (['lon', 'lat'] as const).map((axis) => {
    const values = sharedArray(Float64Array, byId.size).fill(NaN)
    grids.forEach(({ nodes }, grid) =>
      positions[grid].forEach((at, node) => Number.isNaN(values[at]) && (values[at] = nodes[axis][node])),
    )
    return values
  })
  return {
    nodes: { count: byId.size, id: textColumn([...byId.keys()]), lon, lat, attributes: [] },
    positions,
  }
}

export default defineStudy({
  name: 'sum',
  title: 'Sum of grids',
  question: 'What do two grids make when laid over each other?',
  group: 'Backbone',
  order: 5,
  example: 'first.csv second.csv --out sum.csv',
  method:
    'Nodes are matched by id, and the strengths between each pair of nodes add up, as those of parallel lines do. This is the sum of the grids’ Laplacians.',
  inputsFill: 'grids',
  parameters: z.object({
    grids: z.array(z.string()).min(1).meta({
      label: 'Grids',
      help: 'The grids to add, a file or folder each. One alone is added to the open grid.',
      picks: 'files',
    }),
    weight: strengthParameter,
  }),
  async run({ grid: load, hasGrid, readOptions, compute, warn }, { grids: paths, weight }) {
    if (paths.length === 1 && !hasGrid)
      throw new InputError('A sum needs two grids.', 'Name a second file or folder.')
    const grids = paths.length === 1 ? [await load()] : []
    for (const path of paths) {
      const grid = await readGrid([path], readOptions, compute)
      for (const { severity, message } of grid.findings) if (severity === 'warning') warn(message)
      grids.push(grid)
    }
    const { nodes, positions } = unitedNodes(grids)
    const terms = grids.map((grid) => strengths(grid, weight))
    const [from, to] = (['from', 'to'] as const).map((end) =>
      concatenate(
        Int32Array,
        terms.map((term, grid) => term[end].map((node) => positions[grid][node])),
      ),
    )
    const edges = edgesOf(
      weightedGraph({
        nodeCount: nodes.count,
        from,
        to,
        weight: concatenate(
          Float64Array,
          terms.map((term) => term.weight),
        ),
      }),
    )
    const derived = {
      name: grids.map(({ name }) => name).join(' + '),
      from: edges.from,
      to: edges.to,
      weight: edges.weight,
    }
    const merged = from.length - edges.from.length
    return {
      grid: derivedGrid(
        {
          nodes,
          synthetic: grids.some(({ synthetic }) => synthetic),
          credit: grids.find(({ credit }) => credit)?.credit,
        },
        derived,
      ),
      headline: `The sum of ${listed(
        grids.map(({ name }) => name),
        4,
      )} has ${counted(nodes.count, 'node')} and ${counted(edges.from.length, 'line')}; ${formatNumber(merged)} more merged into them.`,
      summary: {
        nodes: nodes.count,
        edges: edges.from.length,
        merged,
        weight: edges.weight.reduce((sum, value) => sum + value, 0),
      },
      tables: () => [edgeTable('sum', 'Lines of the sum', edges)],
      figures: () => ({ charts: [], layers: [], derived }),
    }
  },
})
