import * as z from 'zod'
import { REMOVED_FOR_FIELD } from '../shared/attack/schema'
import { count, keyed, number, object, sometimes, text } from '../shared/schema'

const COUNTS = z.object({
  removedFor: REMOVED_FOR_FIELD,
  runs: count('The random runs behind a mean.').optional(),
})

export default {
  nodes: count('All nodes.'),
  measure: text('How lost connections are counted.'),
  targets: text('What is removed.'),
  aim: text('What the attack tries to cut.'),
  strategies: keyed('Each strategy that was run, by name.', COUNTS),
  scenarios: keyed('The same as `strategies`, under their former name.', COUNTS),
  ...sometimes({
    loadMw: number('The whole load.'),
    unservedMw: number('The load without supply once the leading attack reaches the first level.'),
    customersOut: number('The customers without supply there.'),
    added: object(
      'The part of those that had supply before the attack.',
      sometimes({ unservedMw: number('The load.'), customersOut: number('The customers.') }),
    ),
  }),
}
