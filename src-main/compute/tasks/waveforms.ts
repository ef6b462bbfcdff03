import { waveFeatures, type Waveform } from '../../engine/insulator/harmonics'
import { defineTask } from '../../task'

export const featuresOfWaves = defineTask(
  'waveforms.featuresOfWaves',
  ({ frequency }: { frequency: number }, waves: Waveform[]) =>
    waves.map((wave) => waveFeatures(wave, frequency)),
)
