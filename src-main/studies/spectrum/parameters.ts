import * as z from 'zod'
import { strengthParameter } from '../shared/backbone/parameters'

export const spectrumParameters = z.object({
  count: z
    .int()
    .min(1)
    .max(50)
    .default(10)
    .meta({ label: 'Eigenvalues', help: 'How many to find, above the one that is 0.' }),
  normalised: z.boolean().default(false).meta({
    label: 'Normalised Laplacian',
    help: 'Weigh each node by its weighted degree.',
    advanced: true,
  }),
  weight: strengthParameter,
})

export type SpectrumChoices = z.output<typeof spectrumParameters>
