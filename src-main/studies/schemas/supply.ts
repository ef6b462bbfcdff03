import * as z from 'zod'
import { count, keyed, list, loss, LOSS, number, rows, sometimes, text, truth } from './fields'

const MODEL = text('The supply model used.')
const CUSTOMERS_ESTIMATED = truth('Whether customers were spread from regions.')

const PLACES = sometimes({
  regions: rows('The regions that lose most.', { region: text('Its name.'), ...LOSS }),
  prioritySites: rows('The priority sites that lose supply.', {
    node: text('Its id.'),
    share: number('The share of its supply that it loses.'),
    hoursOut: number('For how long; null without repairs.').nullable(),
  }),
})

const MEASURES = {
  ...LOSS,
  feeder: loss('The part that is lost in the feeders.'),
  ...sometimes({
    energyNotServedMwh: number('With `--crews`, the energy not served.').nullable(),
    customerHours: number('The hours without supply, summed over customers.').nullable(),
    hours: number('The hours until the network’s last repair.'),
    crewHours: number('The hours that the crews work.'),
  }),
}

export const RISK = {
  expected: z
    .object({
      ...MEASURES,
      network: loss('The part that is lost in the network.'),
      failedNodes: number('The nodes that fail.'),
      failedLines: number('The lines that fail.'),
      cost: number('The price of the lost energy and the repairs.').optional(),
    })
    .meta({
      title: 'hazard’s `expected`',
      description: 'The mean loss; for an event set, the sum over an average year.',
    }),
  standardError: z
    .object(MEASURES)
    .meta({ title: 'hazard’s `standardError`', description: 'The sampling error of each of those means.' }),
}

export const SUPPLY = {
  supply: {
    model: MODEL,
    ...LOSS,
    loadMw: number('The whole load.').nullable(),
    customers: number('All customers.').nullable(),
    customersEstimated: CUSTOMERS_ESTIMATED,
    intact: loss('What the grid lacks with nothing out.'),
    ...sometimes({
      raisedMw: number('In the `dispatch` model, the generation raised.'),
      loweredMw: number('The generation lowered.'),
      bindingLines: list('The rows of the lines whose ratings bind.', z.int()),
    }),
    ...PLACES,
  },
  restore: {
    model: MODEL,
    jobs: count('The repairs.'),
    crews: count('The crews.'),
    energyNotServedMwh: number('The energy not served; null on a grid without MW.').nullable(),
    customerHours: number('The hours without supply, summed over customers.').nullable(),
    nodeHours: number('The same over nodes, on a grid without loads or customers.').optional(),
    hours: number('The hours until the last repair.'),
    hoursUntilSupplied: number('The hours until supply is back.'),
    atFirst: loss('The loss before any repair.'),
    bestOfAllOrders: truth('Whether every order of repairs was tried.'),
    shortestFirstMwh: number('The energy not served if the shortest jobs went first.').nullable(),
    savedByOneMoreCrewMwh: number('The energy that one more crew would save.').nullable(),
    cost: number('The price of the lost energy and the repairs.').nullish(),
    ...PLACES,
  },
  hazard: {
    event: text('The event’s name.'),
    events: count('The events in the set.'),
    perYear: truth('Whether losses are those of an average year.'),
    missesGrid: truth('Whether the event touches no asset.'),
    peakIntensity: number('The greatest intensity at any asset.'),
    fragility: text('The curves used.'),
    model: MODEL,
    runs: count('The samples of each event.'),
    exact: truth('Whether the means are exact, as on a radial grid.'),
    customersEstimated: CUSTOMERS_ESTIMATED,
    ...RISK,
    ...sometimes({
      percentiles: keyed('The loss at percentiles `5`, `50` and `95`.', loss('')),
      curveRange: rows('The loss by each set of published curves.', { curves: text('Their name.'), ...RISK }),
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
    ...PLACES,
  },
}
