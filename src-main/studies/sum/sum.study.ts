import { total } from '../../engine/arrays'
import { edgeTable } from '../shared/backbone/tables'
import { defineStudy } from '../study'
import { sumGrids } from './analysis'
import { sumParameters } from './parameters'
import { sumHeadline } from './sentences'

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
  parameters: sumParameters,
  async run(context, choices) {
    const sum = await sumGrids(context, choices)
    const { grid, edges, derived, merged } = sum
    return {
      grid,
      headline: sumHeadline(sum),
      summary: { nodes: grid.nodes.count, edges: edges.from.length, merged, weight: total(edges.weight) },
      tables: () => [edgeTable('sum', 'Lines of the sum', edges)],
      figures: () => ({ charts: [], layers: [], derived }),
    }
  },
})
