import * as z from 'zod'
import { count, list, loss, LOSS, number, object, rows, sometimes, text, truth } from '../shared/schema'
import { CUSTOMERS_ESTIMATED_FIELD, SUPPLY_MODEL_FIELD, WHERE_LOST_FIELDS } from '../shared/supply/schema'
import { FLOW_CHECK_FIELD } from '../shared/switching/schema'

export default {
  model: SUPPLY_MODEL_FIELD,
  ...LOSS,
  loadMw: number('The whole load.').nullable(),
  customers: number('All customers.').nullable(),
  customersEstimated: CUSTOMERS_ESTIMATED_FIELD,
  intact: loss('What the grid lacks with nothing out.'),
  added: loss('What the outages add to that.'),
  afterSwitching: loss('What is left of the whole loss once ties are closed within their ratings.'),
  ...sometimes({
    switching: object('Where a tie could bring anybody back, the plan.', {
      transfers: rows('In order.', {
        open: rows('The devices to open first.', {
          line: count('Its line’s row.'),
          at: text('The node at its end.'),
        }),
        close: count('The row of the tie to close then.'),
        restoredMw: number('The load that this brings back; null on a grid without MW.').nullable(),
      }),
      best: truth('Whether it is known that no other switching brings back more within the same limits.'),
      powerFlow: FLOW_CHECK_FIELD,
    }),
    raisedMw: number('In the `dispatch` model, the generation raised.'),
    loweredMw: number('The generation lowered.'),
    bindingLines: list('The rows of the lines whose ratings bind.', z.int()),
  }),
  ...WHERE_LOST_FIELDS,
}
