import * as z from 'zod'
import { withMeta } from '../../parameters'
import { hazardParameters, WINDS, type HazardChoices } from '../../shared/events/parameters'
import { financingParameters } from '../financing'
import { feederWorkParameters } from './feeder-work'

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
  feeders: z.int().min(0).max(500).optional().meta({
    label: 'Regions whose feeders to treat',
    help: 'Against wind: the most regions in which to strengthen or bury feeders. A node that lies in no region counts as one.',
    onlyWith: EVENT_KEYS,
    forEvents: WINDS,
  }),
  ...withMeta(feederWorkParameters, { onlyWith: ['feeders', 'budget'], forEvents: WINDS, advanced: true }),
  rebuild: z.int().min(0).max(500).optional().meta({
    label: 'Links to rebuild',
    help: 'Against an event: the most links to rebuild or bury, so that they cannot fail. A link is all the lines between two sites.',
    onlyWith: EVENT_KEYS,
  }),
  rebuildCostPerKm: z
    .number()
    .positive()
    .optional()
    .meta({
      label: 'Cost per km rebuilt',
      fold: 'Prices',
      help: 'Of rebuilding or burying a link.',
      ...forEvent,
    }),
  ...withMeta(financingParameters, forEvent),
  curveRange: z
    .boolean()
    .default(true)
    .meta({
      label: 'Range over published curves',
      help: 'Also judge the plan by the other published curves for this hazard.',
      ...forEvent,
    }),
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
