import * as z from 'zod'
import { waveParameters } from '../shared/insulator/parameters'

export const featuresParameters = z.object({
  waveforms: z.string().meta({
    label: 'Waveforms',
    help: 'A table of id, time_s and current_ma, or one with a column or a row for each waveform.',
    picks: 'file',
  }),
  ...waveParameters,
})

export type FeaturesChoices = z.output<typeof featuresParameters>
