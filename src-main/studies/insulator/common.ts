import * as z from 'zod'
import { gather, indices } from '../../engine/arrays'
import { SCALINGS, STAGES } from '../../engine/insulator/classifier'
import { cyclesIn, sampleRate } from '../../engine/insulator/harmonics'
import { InputError } from '../../errors'
import { readTraining, type TrainingSet } from '../../formats/insulator/training'
import type { Recording } from '../../formats/insulator/waveforms'
import type { Chart, Series } from '../../results/chart'
import type { Colour } from '../../results/palette'
import { counted, formatNumber } from '../../results/wording'
import { tableSettings, type StudyContext } from '../study'

export const STAGE_MEANINGS = [
  'faint discharge',
  'point discharges',
  'weak local arcs',
  'stronger arcs',
  'flashover',
]
export const STAGE_COLOURS: Colour[] = ['sky', 'green', 'yellow', 'red', 'ink']
export const stageName = (stage: number): string => `${STAGES[stage]}: ${STAGE_MEANINGS[stage]}`
export const SYNTHETIC_NOTE = 'These data are synthetic, and say nothing about real insulators.'

export const STAGE_TERMS = {
  Stage:
    'How close an insulator is to flashover, from A (faint discharge, nothing visible) through B (visible point discharges), C (weak local arcs) and D (intermittent, stronger arcs) to E (flashover).',
}

export const modelParameters = {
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

export async function trainingFor(
  context: StudyContext,
  path: string,
  k: number,
  features?: string[],
): Promise<TrainingSet> {
  const training = await readTraining(path, features, tableSettings(context))
  const size = training.stage.length
  if (k <= size) return training
  throw new InputError(
    `k is ${k}, but there ${size === 1 ? 'is' : 'are'} only ${counted(size, 'training sample')}.`,
    `Give -k of at most ${size}.`,
    { file: path },
  )
}

/** The fifth harmonic must stay under half the sample rate, with the mains this much above its nominal frequency. */
const HEADROOM = 1.02

export function checkWaveform(wave: Recording, frequency: number): void {
  const [rate, needed] = [sampleRate(wave), Math.round(10 * HEADROOM * frequency)]
  if (wave.time.length > 1 && rate < needed)
    throw new InputError(
      `The waveform “${wave.id}” has a sample rate of ${formatNumber(rate)} Hz, too low for the fifth harmonic at ${5 * frequency} Hz.`,
      `Record at ${needed} Hz or more, and check the unit of its times.`,
      wave.where,
    )
  if (!(cyclesIn(wave, frequency) >= 0.999))
    throw new InputError(
      `The waveform “${wave.id}” is shorter than one cycle at ${frequency} Hz.`,
      'Record several cycles.',
      wave.where,
    )
}

/** `h150_ma` as "150 Hz (mA)". */
export const featureTitle = (name: string): string =>
  name.replace(/^peak_ma$/, 'Peak (mA)').replace(/^h([\d.]+)_ma$/, '$1 Hz (mA)')

const MOST_DRAWN = 1500

/** At most a chartful of these positions, evenly spread. */
export function thinned(positions: Int32Array): Int32Array {
  return positions.filter((_, at) => at % Math.ceil(positions.length / MOST_DRAWN) === 0)
}

/** The training set by stage on two features, with other points given as a column for each feature. */
export function featureChart(
  { names, features, stage }: TrainingSet,
  under: Record<string, Float64Array[]> = {},
  over: Record<string, Float64Array[]> = {},
): Chart {
  const across = Math.min(2, names.length - 1)
  const dots = (name: string, columns: Float64Array[], colour: Colour): Series => ({
    name,
    mark: 'dots',
    x: columns[0],
    y: columns[across],
    colour,
  })
  const shown = thinned(indices(stage.length))
  const stages = STAGES.map((letter, at) =>
    dots(
      `Training ${letter}`,
      features.map((column) =>
        gather(
          column,
          shown.filter((sample) => stage[sample] === at),
        ),
      ),
      STAGE_COLOURS[at],
    ),
  )
  const axis = (at: number): Chart['x'] => ({
    label: featureTitle(names[at]),
    log: features[at].every((value) => value > 0),
  })
  return {
    id: 'features',
    title: 'Features',
    x: axis(0),
    y: axis(across),
    series: [
      ...Object.entries(under).map(([name, columns]) => dots(name, columns, 'grey')),
      ...stages.filter(({ x }) => x.length > 0),
      ...Object.entries(over).map(([name, columns], at) => dots(name, columns, at ? 'purple' : 'blue')),
    ],
  }
}
