import * as z from 'zod'
import { loss, LOSS, number, sometimes } from '../schema'

const LOSSES_FIELDS = {
  ...LOSS,
  feeder: loss('The part that is lost in the feeders.'),
  ...sometimes({
    energyNotServedMwh: number('With `--crews`, the energy not served.').nullable(),
    customerHours: number('The hours without supply, summed over customers.').nullable(),
    hours: number('The hours until the network’s last repair.'),
    crewHours: number('The hours that the crews work.'),
  }),
}

export const RISK_FIELDS = {
  expected: z
    .object({
      ...LOSSES_FIELDS,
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
    .object(LOSSES_FIELDS)
    .meta({ title: 'hazard’s `standardError`', description: 'The sampling error of each of those means.' }),
}
