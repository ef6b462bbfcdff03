import * as z from 'zod'
import { failedParameters } from '../shared/failed-set/parameters'

export const hotspotsParameters = z.object({
  ...failedParameters,
  cellKm: z.number().positive().optional().meta({
    label: 'Cell edge',
    unit: 'km',
    help: 'The nearest H3 cell size is used; by default a hundredth of the grid’s extent.',
    advanced: true,
  }),
})

export type HotspotsChoices = z.output<typeof hotspotsParameters>
