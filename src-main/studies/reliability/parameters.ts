import * as z from 'zod'
import { withMeta } from '../parameters'
import { feederParameters } from '../shared/feeders/parameters'
import { recordParameters } from '../shared/record/matching/parameters'

export const reliabilityParameters = z.object({
  ...feederParameters,
  faultLine: z.string().optional().meta({
    label: 'Watch a fault on line',
    help: 'Its row, from 1. The result is then that one fault, from its trip to its repair.',
    excludes: 'faultNode',
    advanced: true,
  }),
  faultNode: z.string().optional().meta({
    label: 'Watch a fault at node',
    help: 'The same for a node, by its id.',
    picks: 'node',
    excludes: 'faultLine',
    advanced: true,
  }),
  cellKm: z.number().positive().optional().meta({
    label: 'Hotspot cell',
    unit: 'km',
    help: 'The edge of the hexagons in which minutes are added up. By default a fortieth of the grid’s extent.',
    advanced: true,
  }),
  ...withMeta(recordParameters, { advanced: true }),
})

export type ReliabilityChoices = z.output<typeof reliabilityParameters>
