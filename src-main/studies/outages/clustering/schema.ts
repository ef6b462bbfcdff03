import { count, number, object, PLACE, rows, text } from '../../shared/schema'

const PATTERN = {
  clusteredUpToKm: number('How far the clustering exceeds chance; null if nowhere.').nullable(),
  gamma: number('The exponent of its decay; null unless a power law fits well.').nullable(),
  rSquared: number('How well the best power law fits; null if none can be fitted.').nullable(),
}

export const CLUSTERING_FIELD = object(
  'With `--clustering`, how the cells’ counts of interruptions cluster.',
  {
    cells: count('The cells that ever had an outage.'),
    stormDays: count('The major event days.'),
    storms: object('On those days.', PATTERN),
    calm: object('On all other days.', PATTERN),
    stormAreas: rows('The ten clearest areas that storms hit harder than their calm weather explains.', {
      ...PLACE,
      inStorms: count('Its interruptions on major event days.'),
      inCalm: count('Those on other days.'),
      giStar: number('Its Gi* statistic.'),
    }),
    test: object('The areas of the earlier storms, tried on the later; null with too few.', {
      from: text('The first day of the later storms.'),
      before: number(
        'Their storm interruptions for each calm one until then, over those of the rest of the map.',
      ),
      after: number('The same from then on.'),
    }).nullable(),
  },
).optional()
