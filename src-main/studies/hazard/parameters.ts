import * as z from 'zod'
import { hazardParameters } from '../shared/events/parameters'

export const hazardStudyParameters = z.object({
  ...hazardParameters,
  observed: z.string().optional().meta({
    label: 'Observed outages',
    help: 'A table of regions and their customers out, to lay beside the model’s.',
    picks: 'file',
    advanced: true,
  }),
  curveRange: z.boolean().default(true).meta({
    label: 'Range over published curves',
    help: 'Also work out the loss by the other published curves for this hazard.',
    advanced: true,
  }),
})

export type HazardStudyChoices = z.output<typeof hazardStudyParameters>
