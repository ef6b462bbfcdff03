import * as z from 'zod'
import { limitParameters, modelParameters } from '../shared/power/parameters'

export const MOST_SVD_BUSES = 300

export const powerflowParameters = z.object({
  ...modelParameters,
  ...limitParameters,
  solver: z
    .enum(['lu', 'svd'])
    .default('lu')
    .meta({
      label: 'Solver',
      help: `Sparse LU, or dense SVD for near-singular cases of up to ${MOST_SVD_BUSES} buses.`,
      advanced: true,
    }),
  outage: z.array(z.string()).optional().meta({
    label: 'Outage',
    help: 'What to lose and compare with the base case: branch rows, buses and circuit as in 4-9:1, or “bus 7”, “generator 3”, “dc line 1”.',
    picks: 'elements',
  }),
})

export type PowerflowChoices = z.output<typeof powerflowParameters>
