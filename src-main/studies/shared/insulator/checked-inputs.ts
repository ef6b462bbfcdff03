import { cyclesIn, sampleRate } from '../../../engine/insulator/harmonics'
import { InputError } from '../../../errors'
import { readTraining, type TrainingSet } from '../../../formats/insulator/training'
import type { Recording } from '../../../formats/insulator/waveforms'
import { counted, formatNumber } from '../../../results/sentences/phrases'
import { tableSettings, type StudyContext } from '../../study'

/** Reads a training set, which must have at least `k` samples. */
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
  const rate = sampleRate(wave)
  const needed = Math.round(10 * HEADROOM * frequency)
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
