import * as z from 'zod'
import { failedParameters } from '../shared/failed-set/parameters'

export const spatialParameters = z.object({
  ...failedParameters,
  bins: z
    .array(z.number().min(0))
    .min(2)
    .max(201)
    .refine(
      (edges) => edges.every((edge, i) => i === 0 || edge > edges[i - 1]),
      'Give the edges in rising order.',
    )
    .optional()
    .meta({
      label: 'Bin edges',
      unit: 'km',
      help: 'Rising distances, such as 0,10,25. Logarithmic by default.',
      advanced: true,
    }),
})

export type SpatialChoices = z.output<typeof spatialParameters>
