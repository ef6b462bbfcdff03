import { LOSS, number, rows, sometimes, text, truth } from '../schema'

export const SUPPLY_MODEL_FIELD = text('The supply model used.')

export const CUSTOMERS_ESTIMATED_FIELD = truth('Whether customers were spread from regions.')

export const WHERE_LOST_FIELDS = sometimes({
  regions: rows('The regions that lose most.', { region: text('Its name.'), ...LOSS }),
  prioritySites: rows('Every priority site, the worst hit first.', {
    node: text('Its id.'),
    share: number('The share of its supply that it loses.'),
    hoursOut: number('For how long; null without repairs.').nullable(),
  }),
})
