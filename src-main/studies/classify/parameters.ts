import * as z from 'zod'
import {
  alarmParameter,
  classifierParameters,
  trainParameter,
  waveParameters,
} from '../shared/insulator/parameters'

export const classifyParameters = z.object({
  readings: z.string().meta({
    label: 'Readings',
    help: 'A table with an id and the features; “node”, “line”, “branch” or “lon” and “lat” tie it to the grid.',
    picks: 'file',
  }),
  train: trainParameter,
  ...classifierParameters,
  alarm: alarmParameter,
  maxKm: z.number().gt(0).max(100).default(2).meta({
    label: 'Greatest distance',
    unit: 'km',
    help: 'A reading with only a place belongs to the nearest node or line within this.',
    advanced: true,
  }),
  waveforms: z.string().optional().meta({
    label: 'Waveforms',
    help: 'The raw waveforms, to show when a reading is chosen.',
    picks: 'file',
    advanced: true,
  }),
  sampleRate: waveParameters.sampleRate,
})

export type ClassifyChoices = z.output<typeof classifyParameters>
