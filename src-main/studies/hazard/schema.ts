import { RISK_FIELDS } from '../shared/risk/schema'
import { count, keyed, loss, number, rows, sometimes, text, truth } from '../shared/schema'
import { CUSTOMERS_ESTIMATED_FIELD, SUPPLY_MODEL_FIELD, WHERE_LOST_FIELDS } from '../shared/supply/schema'

export default {
  event: text('The event’s name.'),
  events: count('The events in the set.'),
  perYear: truth('Whether losses are those of an average year.'),
  missesGrid: truth('Whether the event touches no asset.'),
  peakIntensity: number('The greatest intensity at any asset.'),
  fragility: text('The curves used.'),
  model: SUPPLY_MODEL_FIELD,
  runs: count('The samples of each event.'),
  exact: truth('Whether the means are exact, as on a radial grid.'),
  customersEstimated: CUSTOMERS_ESTIMATED_FIELD,
  ...RISK_FIELDS,
  intact: loss('What the grid lacks before any event. For one event, `expected` includes it.'),
  added: loss('What the event is expected to add to that; for an event set, in an average year.'),
  ...sometimes({
    percentiles: keyed('The loss at percentiles `5`, `50` and `95`.', loss('')),
    curveRange: rows('The loss by each set of published curves.', {
      curves: text('Their name.'),
      ...RISK_FIELDS,
    }),
    returnPeriods: rows('For an event set, loss against return period.', {
      years: number('The return period.'),
      loss: number('The loss that is reached so often.'),
    }),
    observed: rows('With `--observed`, each region’s outage.', {
      region: text('Its name.'),
      observed: number('As observed.'),
      modelled: number('As modelled.'),
    }),
  }),
  ...WHERE_LOST_FIELDS,
}
