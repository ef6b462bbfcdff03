import * as z from 'zod'
import { count, keyed, number, object, PLACE, rows, sometimes, text, truth } from './fields'

export const REMOVED_FOR = keyed(
  'The removals needed, by level of loss, such as `0.6`; null if it is never reached.',
  z.number().nullable(),
)

const SIGNIFICANT = truth('Whether it lies in a significant hotspot.')

export const FAILURE = {
  attack: {
    nodes: count('All nodes.'),
    measure: text('How lost connections are counted.'),
    targets: text('What is removed.'),
    aim: text('What the attack tries to cut.'),
    scenarios: keyed(
      'Each attack that was run, by name.',
      z.object({ removedFor: REMOVED_FOR, runs: count('The random runs behind a mean.').optional() }),
    ),
    ...sometimes({
      loadMw: number('The whole load.'),
      unservedMw: number('The load that the leading attack cuts off at the first level.'),
      customersOut: number('The customers that it cuts off there.'),
    }),
  },
  hotspots: {
    failed: count('The nodes studied.'),
    resolution: count('The H3 resolution of the cells.'),
    cellEdgeKm: number('The length of a cell’s edge.'),
    hotspots: rows('The significant hotspots, strongest first.', {
      ...PLACE,
      giStar: number('Its Gi* statistic.'),
      pValue: number('How often chance would put as many there.'),
      failed: count('The studied nodes in it.'),
      nodes: count('All nodes in it.'),
      expected: number('The studied nodes that chance would put there.'),
      cells: count('Its cells.'),
    }),
    sets: count('The sets of nodes that were mapped.'),
    corridors: rows('For the optimised attack, the areas that its near-best sets cross.', {
      ...PLACE,
      share: number('The share of the sets that cross it.'),
      meanNodes: number('The nodes that a set takes there, on average.'),
      significant: SIGNIFICANT,
    }).optional(),
    concentrations: rows('Otherwise, the areas with the most studied nodes.', {
      ...PLACE,
      failed: number('The studied nodes in it.'),
      significant: SIGNIFICANT,
    }).optional(),
  },
  spatial: {
    failed: count('The nodes studied.'),
    located: count('All nodes that have a place.'),
    exact: truth('False if distant pairs were sampled.'),
    clusteredUpToKm: number('How far the clustering exceeds chance; null if nowhere.').nullable(),
    gamma: number('The exponent of its decay; null unless a power law fits well.').nullable(),
    fit: object('The best power law, good or not; null if none can be fitted.', {
      exponent: number('Its exponent.'),
      rSquared: number('How well it fits.'),
      fromKm: number('The least distance fitted.'),
      toKm: number('The greatest distance fitted.'),
      bins: count('The bins fitted.'),
    }).nullable(),
  },
  cascade: {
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
  },
}
