import { total } from '../../engine/arrays'
import { cutOf } from '../../engine/spectral/cuts'
import { nodeFlags, nodesById } from '../../grid/lookup'
import { cutLayer } from '../shared/backbone/figures'
import { crossingEdges, strengthEdges } from '../shared/backbone/strengths'
import { cutTable } from '../shared/backbone/tables'
import { CUT_TERMS } from '../shared/backbone/terms'
import { defineStudy } from '../study'
import { cutParameters } from './parameters'
import { cutSentences } from './sentences'

export default defineStudy({
  name: 'cut',
  title: 'Cut round an area',
  question: 'How strongly is an area tied to the rest of the grid?',
  group: 'Backbone',
  order: 4,
  example: 'grid --nodes E,F,G',
  method:
    'A line’s weight is its strength, and parallel lines add. The figures describe how the area is wired, not the power that its ties can carry.',
  terms: CUT_TERMS,
  parameters: cutParameters,
  async run(context, { nodes, weight }) {
    const grid = await context.grid()
    const inside = nodeFlags(grid, nodesById(grid, nodes, 'nodes'))
    const size = total(inside)
    const edges = strengthEdges(grid, weight)
    const found = cutOf(edges, inside)
    const { volume, cut, conductance } = found
    return {
      ...cutSentences(size, found),
      summary: { nodes: size, volume, cut, conductance: Number.isNaN(conductance) ? null : conductance },
      tables: () => [cutTable(crossingEdges(edges, inside))],
      figures: () => ({ charts: [], layers: [cutLayer(grid, inside, 'In the area')] }),
    }
  },
})
