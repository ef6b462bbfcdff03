import * as z from 'zod'
import { count, list, number, sometimes, text } from '../shared/schema'

export default {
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
}
