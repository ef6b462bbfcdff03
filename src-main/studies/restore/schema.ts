import { count, loss, LOSS, number, object, truth } from '../shared/schema'
import { SUPPLY_MODEL_FIELD, WHERE_LOST_FIELDS } from '../shared/supply/schema'
import { FLOW_CHECK_FIELD } from '../shared/switching/schema'

export default {
  model: SUPPLY_MODEL_FIELD,
  jobs: count('The repairs.'),
  crews: count('The crews.'),
  energyNotServedMwh: number('The energy not served; null on a grid without MW.').nullable(),
  customerHours: number('The hours without supply, summed over customers.').nullable(),
  nodeHours: number('The same over nodes, on a grid without loads or customers.').optional(),
  hours: number('The hours until the last repair.'),
  hoursUntilSupplied: number('The hours until supply is back.'),
  atFirst: loss('The loss before any repair.'),
  added: object('What the damage adds to whatever the repaired grid lacks.', {
    ...LOSS,
    energyNotServedMwh: number('The energy not served; null on a grid without MW.').nullable(),
  }),
  bestOfAllOrders: truth('Whether every order of repairs was tried.'),
  shortestFirstMwh: number('The energy not served if the shortest jobs went first.').nullable(),
  savedByOneMoreCrewMwh: number('The energy that one more crew would save.').nullable(),
  cost: number('The price of the lost energy and the repairs.').nullish(),
  switching: object('On a grid with ties, their use.', {
    operations: count('How often a device is opened or closed.'),
    firstHour: number('When a tie first brings anybody back; null if none does.').nullable(),
    powerFlow: FLOW_CHECK_FIELD,
  }).optional(),
  ...WHERE_LOST_FIELDS,
}
