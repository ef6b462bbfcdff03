import * as z from 'zod'
import { count, keyed, list, loss, number, object, sometimes, text, truth } from './fields'

const MODEL = { k: count('The neighbours that vote.'), scaling: text('How the features are scaled.') }
const FEATURES = list('The names of the features.', z.string())
const SCORES = {
  accuracy: number('The share of samples that get their own stage when left out of the training.'),
  dangerousRecall: number('The share of dangerous samples that raise an alarm.').nullable(),
}

export const INSULATORS = {
  classify: {
    readings: count('All readings.'),
    counts: keyed('The readings at each stage, `A` to `E`.', z.int()),
    unclassified: count('The readings that lack a feature.'),
    unclassifiedRows: list('The first of their rows.', z.int()),
    far: count('The readings unlike any training sample.'),
    ...MODEL,
    features: FEATURES,
    ...sometimes({
      sites: count('With a grid, its nodes and lines that have a reading.'),
      alarmSites: count('Those with an alarm.'),
      unmatched: count('The readings that match no node or line.'),
      costliestAlarm: loss('What the loss of the costliest site with an alarm would cut off.'),
    }),
  },
  features: {
    waveforms: count('All waveforms.'),
    frequency: number('The nominal mains frequency, in Hz.'),
    features: FEATURES,
    greatestPeakMa: number('The greatest current.'),
    poorFits: count('The waveforms that the harmonics fit poorly.'),
  },
  training: {
    samples: count('The training samples.'),
    ...MODEL,
    ...SCORES,
    recall: keyed('The share of each stage’s samples that get it.', z.number().nullable()),
    confusion: list('A row for each true stage, with its samples by the stage given.', z.array(z.int())),
    suggested: object('The settings that did best.', { ...MODEL, ...SCORES }),
  },
  reading: {
    id: text('The reading’s id.'),
    features: keyed('Its features, by name.', z.number().nullable()),
    stage: text('Its stage; null if it has none.').nullable(),
    ...sometimes({
      voteShare: number('The share of the neighbours that voted for that stage.'),
      far: truth('Whether it is unlike any training sample.'),
      frequency: number('The mains frequency that fits its waveform best, in Hz.'),
    }),
  },
}
