import * as z from 'zod'
import { withMeta } from '../../parameters'

const day = z.iso.date('Write a day as 2024-07-08.').optional()

/** Which rows of an outage log count. */
export const logParameters = withMeta(
  {
    from: day.meta({ label: 'From', help: 'The first day to show, as 2024-07-08.', picks: 'date' }),
    to: day.meta({ label: 'To', help: 'The last day to show.', picks: 'date' }),
    weather: z.enum(['all', 'storms', 'calm']).default('all').meta({
      label: 'Weather',
      help: 'Storms are the major event days, and calm is all other days.',
    }),
    withoutCauses: z.array(z.string()).optional().meta({
      label: 'Causes that do not count',
      help: 'Such as planned work. They play no part in anything, not even in finding the major event days.',
      picks: 'causes',
    }),
    causes: z.array(z.string()).optional().meta({
      label: 'Show only these causes',
      help: 'The major event days stay those of all the causes that count.',
      picks: 'causes',
    }),
    momentaryMinutes: z.number().min(0).default(5).meta({
      label: 'Momentary up to',
      unit: 'min',
      help: 'An outage that lasts no longer than this is counted apart.',
      advanced: true,
    }),
  },
  { filtersLog: true },
)

export type LogChoices = z.output<z.ZodObject<typeof logParameters>>
