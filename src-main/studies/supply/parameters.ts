import * as z from 'zod'
import { supplyParameters } from '../shared/supply/parameters'

export const supplyStudyParameters = z.object({
  ...supplyParameters,
  damage: z.string().optional().meta({
    label: 'Damage',
    help: 'A table of nodes and lines that are out, beside those that are switched off.',
    picks: 'file',
  }),
})

export type SupplyStudyChoices = z.output<typeof supplyStudyParameters>
