import * as z from 'zod'
import { withMeta } from '../../parameters'
import { hazardParameters, type HazardChoices } from '../../shared/events/parameters'
import { financingParameters } from '../financing'

/** The parameters that give the hazard. */
export const EVENT_KEYS = ['event', 'drawn']

const forEvent = { onlyWith: EVENT_KEYS, advanced: true }

/** What `reinforce` takes for planning against a hazard, beside its counts and costs. */
export const hazardPlanParameters = {
  ...withMeta(hazardParameters, forEvent),
  ...withMeta({ drawn: hazardParameters.drawn }, { advanced: true }),
  event: hazardParameters.event.meta({
    label: 'Against this event',
    help: 'A hazard file. The plan then cuts its expected loss, instead of answering an attack.',
    picks: 'files',
  }),
  rebuild: z.int().min(0).max(500).optional().meta({
    label: 'Links to rebuild',
    help: 'Against an event: the most links to rebuild or bury, so that they cannot fail. A link is all the lines between two sites.',
    onlyWith: EVENT_KEYS,
  }),
  rebuildCostPerKm: z
    .number()
    .positive()
    .optional()
    .meta({ label: 'Cost per km rebuilt', help: 'Of rebuilding or burying a link.', ...forEvent }),
  ...withMeta(financingParameters, forEvent),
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
