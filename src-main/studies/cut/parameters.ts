import * as z from 'zod'
import { strengthParameter } from '../shared/backbone/parameters'

export const cutParameters = z.object({
  nodes: z
    .array(z.string())
    .min(1)
    .meta({ label: 'Area', help: 'The nodes of the area; draw round them on the map.', picks: 'nodes' }),
  weight: strengthParameter,
})
