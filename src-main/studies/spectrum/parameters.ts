import * as z from 'zod'
import { flagParameter } from '../parameters'
import { strengthParameter } from '../shared/backbone/parameters'

export const spectrumParameters = z.object({
  count: z
    .int()
    .min(1)
    .max(50)
    .default(10)
    .meta({ label: 'Eigenvalues', help: 'How many to find, above the one that is 0.' }),
  normalised: flagParameter('Normalised Laplacian', 'Weigh each node by its weighted degree.', true),
  weight: strengthParameter,
})

export type SpectrumChoices = z.output<typeof spectrumParameters>
