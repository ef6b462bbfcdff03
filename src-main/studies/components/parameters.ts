import * as z from 'zod'
import { ISLAND_METHODS } from '../../engine/graph/islands'

export const componentsParameters = z.object({
  method: z.enum(ISLAND_METHODS).default('union-find').meta({
    label: 'Method',
    help: 'Union-find is the quickest on one machine. The other two work in parts; matrix takes up to 15,000 nodes.',
  }),
})
