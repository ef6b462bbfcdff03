import * as z from 'zod'
import { count, list, number, object, sometimes, text } from './fields'

const CUT = {
  nodes: count('The nodes inside the cut.'),
  volume: number('The sum of their weighted degrees.'),
  cut: number('The weight of the lines that leave them.'),
  conductance: number('The cut over the smaller side’s volume; null if that is 0.').nullable(),
}

export const BACKBONE = {
  mst: {
    edges: count('The lines of the forest.'),
    trees: count('Its trees, one for each island.'),
    weight: number('Its weight.'),
    weightedBy: text('What the weights are.'),
    method: text('The method used.'),
    edgesBefore: count('The lines that it was chosen from.'),
    rounds: count('The rounds of a partitioned method.'),
    edgesLeft: list('The lines left after each round.', z.int()),
    ...sometimes({
      lengthKm: number('The forest’s length.'),
      gridLengthKm: number('The whole grid’s length.'),
    }),
  },
  sparsify: {
    edgesBefore: count('The links of the grid.'),
    edgesAfter: count('The links kept.'),
    measuredEpsilon: number('The error that was measured.').nullable(),
    epsilon: number('The error that was allowed.').nullish(),
    method: text('The method used.'),
    parts: count('The parts of the `partition` method.').nullish(),
  },
  spectrum: {
    eigenvalues: list('The lowest eigenvalues of the largest island’s Laplacian.', z.number()),
    islandNodes: count('That island’s nodes.'),
    weakestCut: object('The weakest cut found.', { ...CUT, lines: count('The lines that cross it.') }),
  },
  cut: CUT,
  sum: {
    nodes: count('The nodes of the sum.'),
    edges: count('Its links.'),
    merged: count('The links that were added to another between the same nodes.'),
    weight: number('Its whole weight.'),
  },
}
