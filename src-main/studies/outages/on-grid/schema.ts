import { count, number, object } from '../../shared/schema'

export const RATES_FIELD = object('With a grid, what the table `rates` rests on.', {
  years: number('The years over which the faults are spread.'),
  matched: count('The interruptions that were matched to a line.'),
  matchedByPlace: count('Those of them that were matched by their place.'),
  unmatched: count('The interruptions that are in no line’s count.'),
  failuresPerKm: number('The faults a year of a km of line; null without lengths.').nullable(),
  repairHours: number('The mean duration of an interruption.'),
  fit: object('The negative binomial of the lines with a length; null without lengths.', {
    a: number('The faults of a line of 1 km, over all the years; null if too large to write.').nullable(),
    b: number('The power of the length with which they grow.'),
    k: number('The shape; null if lines differ no more than by chance.').nullable(),
  }).nullable(),
}).optional()
