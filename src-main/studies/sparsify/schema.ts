import { count, number, text } from '../shared/schema'

export default {
  edgesBefore: count('The links of the grid.'),
  edgesAfter: count('The links kept.'),
  measuredEpsilon: number('The error that was measured.').nullable(),
  epsilon: number('The error that was allowed.').nullish(),
  method: text('The method used.'),
  parts: count('The parts of the `partition` method.').nullish(),
}
