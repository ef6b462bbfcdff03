import * as z from 'zod'
import { classifierParameters, waveParameters } from '../shared/insulator/parameters'

const file = (label: string, help: string): z.ZodOptional<z.ZodString> =>
  z.string().optional().meta({ label, help, picks: 'file' })

export const readingParameters = z.object({
  id: z.string().meta({ label: 'Reading', help: 'The id of the reading.' }),
  readings: file('Readings', 'A table with an id and the features.'),
  train: file('Training set', 'Labelled samples, to show the neighbours.'),
  waveforms: file('Waveforms', 'The raw waveforms, to show this one and its spectrum.'),
  ...classifierParameters,
  ...waveParameters,
})

export type ReadingChoices = z.output<typeof readingParameters>
