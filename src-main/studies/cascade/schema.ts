import { count, number, sometimes, text } from '../shared/schema'

export default {
  model: text('The model used.'),
  failed: count(
    'The nodes or branches lost, with those tripped. Of a ranking, this and the next five are the worst trip’s.',
  ),
  rounds: count('The rounds after the trip itself.'),
  ...sometimes({
    shedMw: number('The load shed, in the `dc` model.'),
    addedShedMw: number('That, less what is shed with no trip.'),
    customersOut: number('The customers without supply.'),
    unservedMw: number('In the `betweenness` model, the load of the nodes that fail.'),
    trips: count('The trips that were ranked.'),
    cascading: count('The trips that spread.'),
    worst: text('The worst, as `--trip` takes it.'),
    worstName: text('Its name in the user’s list.'),
  }),
}
