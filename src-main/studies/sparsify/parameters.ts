import * as z from 'zod'
import { strengthParameter } from '../shared/backbone/parameters'

export const DEFAULT_EPSILON = 0.25

export const sparsifyParameters = z.object({
  epsilon: z
    .number()
    .gt(0)
    .lt(1)
    .optional()
    .meta({
      label: 'Error allowed, ε',
      help: `Between 0 and 1: how far any cut or eigenvalue may change, as a share. ${DEFAULT_EPSILON} unless a number of lines is given.`,
    }),
  edges: z
    .int()
    .min(1)
    .optional()
    .meta({ label: 'Lines to keep', help: 'Instead of ε: keep at most this many, and measure the error.' }),
  method: z.enum(['resistance', 'partition']).default('resistance').meta({
    label: 'Method',
    help: 'Sample by effective resistance, or by degree within parts of high conductance.',
  }),
  failureProbability: z.number().gt(0).lt(1).default(0.1).meta({
    label: 'Failure probability',
    help: 'For partition: a smaller one starts from a larger sample, which is less likely to miss ε.',
    advanced: true,
  }),
  weight: strengthParameter,
})

export type SparsifyChoices = z.output<typeof sparsifyParameters>
