import * as z from 'zod'
import { SCALINGS, STAGES } from '../../../engine/insulator/classifier'

export const classifierParameters = {
  k: z
    .int()
    .min(1)
    .default(5)
    .meta({ label: 'Neighbours, k', help: 'How many of the nearest training samples vote.', short: 'k' }),
  scaling: z.enum(SCALINGS).default('none').meta({
    label: 'Scaling',
    help: 'Distances are taken on the raw features, on their standard scores, or on their logarithms.',
    advanced: true,
  }),
  features: z.array(z.string()).optional().meta({
    label: 'Features',
    help: 'The columns to compare; by default the training table’s peak and harmonics.',
    advanced: true,
  }),
}

export const trainParameter = z.string().meta({
  label: 'Training set',
  help: 'A table of labelled samples: a “stage” column and the features.',
  picks: 'file',
})

export const alarmParameter = z
  .enum(STAGES)
  .default('D')
  .meta({ label: 'Alarm from stage', help: 'This stage and those after it count as dangerous.' })

export const waveParameters = {
  frequency: z
    .number()
    .min(10)
    .max(1000)
    .default(50)
    .meta({ label: 'Mains frequency', unit: 'Hz', help: 'The nominal one: 50 or 60.' }),
  sampleRate: z.number().gt(0).optional().meta({
    label: 'Sample rate',
    unit: 'Hz',
    help: 'For a table with a row for each waveform and no times.',
    advanced: true,
  }),
}
