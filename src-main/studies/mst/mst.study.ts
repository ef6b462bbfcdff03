import { defineStudy } from '../study'
import { findBackbone } from './analysis'
import { mstFigures } from './figures'
import { mstParameters } from './parameters'
import { mstSentences } from './sentences'
import { mstSummary } from './summary'
import { mstTable } from './tables'

/** No real grid has this many lines a node. A network equivalent does, and its weights are the strengths of its ties. */
const DENSE = 10

export default defineStudy({
  name: 'mst',
  title: 'Spanning backbone',
  question: 'Which lines hold the grid together at the least total weight?',
  group: 'Backbone',
  order: 1,
  example: 'grid --weight distance --out backbone.csv',
  method:
    'The backbone is the minimum spanning forest: one tree for each island. Of equal weights the earlier line wins, so every method gives the same forest. It keeps the nodes connected, but has no spare route and need not carry the load.',
  terms: { Backbone: 'The lines of least total weight that connect all that the whole grid connects.' },
  parameters: mstParameters,
  suggested: ({ nodes, lines }) =>
    lines.weight && lines.count > DENSE * nodes.count ? { keep: 'heaviest' as const } : {},
  async run(context, choices) {
    const backbone = await findBackbone(context, choices)
    return {
      grid: backbone.grid,
      ...mstSentences(backbone, choices),
      summary: mstSummary(backbone, choices),
      tables: () => [mstTable(backbone)],
      figures: () => mstFigures(backbone),
    }
  },
})
