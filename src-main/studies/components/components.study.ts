import { findIslands } from '../../compute/tasks/islands'
import { graphOf } from '../../grid/topology'
import { TERMS } from '../shared/terms'
import { defineStudy } from '../study'
import { islandsBySize } from './analysis'
import { componentsFigures } from './figures'
import { componentsParameters } from './parameters'
import { componentsSentences } from './sentences'
import { componentsTables } from './tables'

export default defineStudy({
  name: 'components',
  title: 'Islands',
  question: 'Which parts of the grid have no line to the rest?',
  group: 'Structure',
  order: 3,
  example: 'grid --method star --out islands.csv',
  method:
    'Islands are the connected components of the lines in service, each named after its earliest node. Union-find, large-star and small-star rounds, and squaring the Boolean adjacency matrix all give the same answer.',
  terms: TERMS.island,
  parameters: componentsParameters,
  async run(context, { method }) {
    const grid = await context.grid()
    const { earliest, rounds } = await findIslands(context.compute, graphOf(grid), method)
    const found = islandsBySize(earliest)
    const { sizes, isolated } = found
    return {
      ...componentsSentences(found),
      summary: { components: sizes.length, largest: sizes[0], isolated, method, rounds },
      tables: () => componentsTables(found),
      figures: () => componentsFigures(grid, found),
    }
  },
})
