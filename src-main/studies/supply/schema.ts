import * as z from 'zod'
import { list, loss, LOSS, number, sometimes } from '../shared/schema'
import { CUSTOMERS_ESTIMATED_FIELD, SUPPLY_MODEL_FIELD, WHERE_LOST_FIELDS } from '../shared/supply/schema'

export default {
  model: SUPPLY_MODEL_FIELD,
  ...LOSS,
  loadMw: number('The whole load.').nullable(),
  customers: number('All customers.').nullable(),
  customersEstimated: CUSTOMERS_ESTIMATED_FIELD,
  intact: loss('What the grid lacks with nothing out.'),
  added: loss('What the outages add to that.'),
  ...sometimes({
    raisedMw: number('In the `dispatch` model, the generation raised.'),
    loweredMw: number('The generation lowered.'),
    bindingLines: list('The rows of the lines whose ratings bind.', z.int()),
  }),
  ...WHERE_LOST_FIELDS,
}
