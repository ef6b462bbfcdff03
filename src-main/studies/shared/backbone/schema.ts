import { count, number } from '../schema'

export const CUT_FIELDS = {
  nodes: count('The nodes inside the cut.'),
  volume: number('The sum of their weighted degrees.'),
  cut: number('The weight of the lines that leave them.'),
  conductance: number('The cut over the smaller side’s volume; null if that is 0.').nullable(),
}
