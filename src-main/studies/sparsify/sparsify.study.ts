import { edgeTable } from '../shared/backbone/tables'
import { lacksLines } from '../shared/needs'
import { defineStudy } from '../study'
import { sparsifyGrid } from './analysis'
import { sparsifyFigures } from './figures'
import { sparsifyParameters } from './parameters'
import { sparsifySentences } from './sentences'

export default defineStudy({
  name: 'sparsify',
  title: 'Sparsify',
  question: 'How few lines, reweighted, behave like the whole grid?',
  group: 'Backbone',
  order: 2,
  example: 'dense.csv --epsilon 0.25 --out sparse.csv',
  method:
    'Lines are kept at random, by effective resistance (Spielman and Srivastava) or by degree within parts of high conductance (Spielman and Teng), and rescaled to restore each node’s weighted degree. The error is measured by Lanczos’s method, and the sample grows until it is within ε. The result is a smaller model, not a list of lines that could be removed.',
  terms: {
    ε: 'The error: the greatest relative change in the power lost in the lines, over all patterns of voltage. Every cut and eigenvalue changes by no more.',
  },
  parameters: sparsifyParameters,
  lacks: lacksLines,
  async run(context, choices) {
    const found = await sparsifyGrid(context, choices)
    const { chosen, before, after, epsilon, parts } = found
    const { method } = choices
    return {
      ...sparsifySentences(found),
      summary: {
        edgesBefore: before,
        edgesAfter: after,
        measuredEpsilon: chosen.error,
        epsilon,
        method,
        parts,
      },
      tables: () => [edgeTable('sparsifier', 'Lines of the sparsifier', chosen.kept, 'New weight')],
      figures: () => sparsifyFigures(found),
    }
  },
})
