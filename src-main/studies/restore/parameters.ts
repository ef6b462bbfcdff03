import * as z from 'zod'
import { LONGEST_REPAIR_H } from '../../formats/hazard/damage-table'
import { switchHours } from '../shared/feeders/parameters'
import { priceParameters, supplyParameters } from '../shared/supply/parameters'

export const restoreParameters = z.object({
  damage: z.string().optional().meta({
    label: 'Damage',
    help: 'A table with “node” or “line” (its row, from 1), and “repair_h”. By default, whatever is switched off.',
    picks: 'file',
  }),
  crews: z
    .int()
    .min(1)
    .max(100_000)
    .default(1)
    .meta({ label: 'Crews', help: 'How many repairs can go on at once.' }),
  repairHours: z.number().min(0).max(LONGEST_REPAIR_H).optional().meta({
    label: 'Repair time',
    unit: 'h',
    help: 'For damage without a time of its own. What is switched off takes an assumed 24 hours by default.',
  }),
  switchHours,
  ...supplyParameters,
  ...priceParameters,
})

export type RestoreChoices = z.output<typeof restoreParameters>
