import * as z from 'zod'

export const pathsParameters = z.object({
  from: z
    .string()
    .optional()
    .meta({ label: 'From', help: 'The node at which the paths start.', picks: 'node' }),
  to: z.string().optional().meta({ label: 'To', help: 'The node at which they end.', picks: 'node' }),
  landmarks: z.array(z.string()).optional().meta({
    label: 'Landmarks',
    help: 'Instead of two ends: nodes to measure every distance to.',
    picks: 'nodes',
  }),
  weight: z.string().default('hops').meta({
    label: 'Length',
    help: '“hops”, “distance” in km, “reactance”, or “weight” or another column.',
  }),
})

export type PathsChoices = z.output<typeof pathsParameters>
