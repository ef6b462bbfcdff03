import * as z from 'zod'
import { strengthParameter } from '../shared/backbone/parameters'

export const sumParameters = z.object({
  grids: z.array(z.string()).min(1).meta({
    label: 'Grids',
    help: 'The grids to add, a file or folder each. One alone is added to the open grid.',
    picks: 'files',
  }),
  weight: strengthParameter,
})

export type SumChoices = z.output<typeof sumParameters>
