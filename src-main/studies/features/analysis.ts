import { featuresOfWaves } from '../../compute/tasks/waveforms'
import { extent } from '../../engine/arrays'
import { inBatches } from '../../engine/batches'
import { DRIFT_HZ } from '../../engine/insulator/harmonics'
import { featureNames } from '../../formats/insulator/training'
import { readWaveforms, type Recording } from '../../formats/insulator/waveforms'
import { checkWaveform } from '../shared/insulator/checked-inputs'
import { tableSettings, type StudyContext } from '../study'
import type { FeaturesChoices } from './parameters'

const SAMPLES_PER_PART = 500_000
/** A fit is poor if the harmonics explain less than this share of the waveform. */
const LEAST_EXPLAINED = 0.5

export interface FittedWaveforms {
  choices: FeaturesChoices
  waves: Recording[]
  /** The names of the columns that tie a waveform to a site. */
  siteColumns: string[]
  synthetic: boolean
  /** The features' names, and a column of values for each. The first is the peak. */
  names: string[]
  columns: Float64Array[]
  greatestPeak: number
  /** The ids of the waveforms that the harmonics fit poorly. */
  poorFits: string[]
}

export async function fitWaveforms(
  context: StudyContext,
  choices: FeaturesChoices,
): Promise<FittedWaveforms> {
  const { waveforms, frequency, sampleRate } = choices
  const { waves, siteColumns, synthetic } = await readWaveforms(waveforms, sampleRate, tableSettings(context))
  for (const wave of waves) checkWaveform(wave, frequency)
  const parts = inBatches(waves, ({ time }) => time.length, SAMPLES_PER_PART)
  const fitsByPart = await context.compute.map(featuresOfWaves, { frequency }, parts, {
    label: 'Fitting harmonics',
  })
  const fits = fitsByPart.flat()
  const names = featureNames(frequency)
  const columns = names.map((_, at) => Float64Array.from(fits, ({ features }) => features[at]))
  const isPoor = fits.map(
    (fit) => fit.explained < LEAST_EXPLAINED || Math.abs(fit.frequency - frequency) >= DRIFT_HZ,
  )
  const poorFits = waves.filter((_, at) => isPoor[at]).map(({ id }) => id)
  return {
    choices,
    waves,
    siteColumns,
    synthetic,
    names,
    columns,
    greatestPeak: extent(columns[0])[1],
    poorFits,
  }
}
