import { CUT_TERMS } from '../shared/backbone/terms'
import { lacksLines } from '../shared/needs'
import { defineStudy } from '../study'
import { analyseSpectrum } from './analysis'
import { spectrumFigures } from './figures'
import { spectrumParameters } from './parameters'
import { spectrumSentences } from './sentences'
import { spectrumTables } from './tables'

export default defineStudy({
  name: 'spectrum',
  title: 'Weakest cut',
  question: 'Where would the grid part most easily?',
  group: 'Backbone',
  order: 3,
  example: 'grid --count 10 --out cut.csv',
  method:
    'Lanczos’s method gives the lowest eigenvalues of the Laplacian of the largest island. The nodes are sorted by the Fiedler vector, and the split of least conductance in that order is the weakest cut. A weaker one may exist outside that order.',
  terms: {
    ...CUT_TERMS,
    Eigenvalue:
      'A measure of how firmly the grid holds together: the nearer the lowest is to 0, the weaker its weakest cut.',
    'Fiedler vector':
      'The eigenvector of the lowest eigenvalue above 0. Nodes with like values are well tied to each other.',
  },
  parameters: spectrumParameters,
  lacks: lacksLines,
  async run(context, choices) {
    const analysis = await analyseSpectrum(context, choices)
    const { eigenvalues, islandNodes, weakestCut } = analysis
    return {
      ...spectrumSentences(analysis),
      summary: { eigenvalues, islandNodes: islandNodes.length, weakestCut },
      tables: () => spectrumTables(analysis),
      figures: () => spectrumFigures(analysis),
    }
  },
})
