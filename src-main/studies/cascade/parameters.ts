import * as z from 'zod'
import { flagParameter } from '../parameters'

export const cascadeParameters = z.object({
  model: z.enum(['betweenness', 'dc']).optional().meta({
    label: 'Model',
    help: 'By default, dc for an electrical case, and betweenness for an OpenDSS feeder or any other grid.',
  }),
  trip: z.array(z.string()).optional().meta({
    label: 'Trip',
    help: 'Such as “node 7” or “branch 12”; a bare number is a branch in the dc model. Without any, every trip is ranked.',
    picks: 'elements',
    excludes: 'outageFile',
  }),
  baseOverloads: z.enum(['trip', 'exempt', 'relieve']).default('trip').meta({
    label: 'Already overloaded',
    help: 'In the dc model, what becomes of a branch that is over its rating before any trip: it trips, it is exempt, or generation is moved to relieve it.',
  }),
  tolerance: z.number().min(0).max(1000).default(0.2).meta({
    label: 'Tolerance',
    help: 'A node’s spare capacity in the betweenness model, as a share of its load.',
  }),
  outageFile: z.string().optional().meta({
    label: 'Trip list',
    help: 'A PSS/E .con file, or a table with a “node” or “branch” column.',
    picks: 'file',
  }),
  sweep: flagParameter('One at a time', 'Rank the given trips singly, instead of tripping them together.'),
})

export type CascadeChoices = z.output<typeof cascadeParameters>
