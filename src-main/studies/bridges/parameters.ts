import * as z from 'zod'
import { currencyParameters } from '../shared/currency'

const price = z.number().positive().optional()

export const bridgesParameters = z.object({
  costPerNode: price.meta({
    label: 'Cost per site',
    fold: 'Prices',
    help: 'Of protecting one, for the advice. By default an assumed 5 million.',
    advanced: true,
  }),
  costPerKm: price.meta({
    label: 'Cost per km',
    fold: 'Prices',
    help: 'Of a second circuit, for the advice. By default an assumed 1.5 million.',
    advanced: true,
  }),
  ...currencyParameters,
})

export type BridgesChoices = z.output<typeof bridgesParameters>
