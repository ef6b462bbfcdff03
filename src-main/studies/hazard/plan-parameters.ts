import * as z from 'zod'
import { hazardParameters, type HazardChoices } from './parameters'

const folded = <Shape extends Record<string, z.ZodType>>(shape: Shape): Shape =>
  Object.fromEntries(
    Object.entries(shape).map(([key, type]) => [key, type.meta({ ...type.meta(), advanced: true })]),
  ) as Shape

/** What `reinforce` takes for planning against a hazard, beside its counts and costs. */
export const hazardPlanParameters = {
  ...folded(hazardParameters),
  event: hazardParameters.event.meta({
    label: 'Against this event',
    help: 'A hazard file. The plan then cuts its expected loss, instead of answering an attack.',
    picks: 'files',
  }),
  rebuild: z.int().min(0).max(500).optional().meta({
    label: 'Lines to rebuild',
    help: 'Against an event: the most corridors to rebuild or bury, so that they cannot fail.',
  }),
  rebuildCostPerKm: z
    .number()
    .positive()
    .optional()
    .meta({ label: 'Cost per km rebuilt', help: 'Of rebuilding or burying a corridor.', advanced: true }),
  lifetime: z
    .number()
    .min(1)
    .max(200)
    .optional()
    .meta({ label: 'Life of a measure', unit: 'years', help: 'By default an assumed 40.', advanced: true }),
  discountRate: z
    .number()
    .min(0)
    .max(0.5)
    .optional()
    .meta({ label: 'Discount rate', help: 'A yearly share; by default an assumed 0.05.', advanced: true }),
}

export type HazardPlanChoices = HazardChoices &
  z.output<z.ZodObject<typeof hazardPlanParameters>> & {
    nodes?: number
    lines?: number
    maxKm?: number
    budget?: number
    costPerKm?: number
    costPerNode?: number
  }
