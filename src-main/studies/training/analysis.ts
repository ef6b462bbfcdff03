import { SCALINGS, STAGES } from '../../engine/insulator/classifier'
import {
  accuracy,
  alarmRecall,
  crossValidate,
  greatestK,
  stratifiedFolds,
  type Score,
} from '../../engine/insulator/cross-validation'
import { Random } from '../../engine/random'
import { InputError } from '../../errors'
import type { TrainingSet } from '../../formats/insulator/training'
import { counted } from '../../results/sentences/phrases'
import { trainingFor } from '../shared/insulator/checked-inputs'
import type { StudyContext } from '../study'
import type { TrainingChoices } from './parameters'

const TRIED_KS = [1, 3, 5, 7, 9, 11, 15, 21, 31]

export interface JudgedTraining {
  training: TrainingSet
  /** The least stage that is an alarm. */
  alarm: number
  /** The values of k that were tried, and the score of each with each scaling. */
  ks: number[]
  scores: Score[]
  /** The score of the user's own k and scaling. */
  own: Score
  /** All the scores, best first. The user's own wins a tie. */
  ranked: Score[]
}

export async function judgeTraining(
  context: StudyContext,
  choices: TrainingChoices,
): Promise<JudgedTraining> {
  const { train, k, scaling, features } = choices
  const training = await trainingFor(context, train, k, features)
  const size = training.stage.length
  const most = greatestK(size)
  if (k > most)
    throw new InputError(
      `With a fold held out of ${counted(size, 'sample')}, ${most} are left to vote.`,
      most ? `Give -k of at most ${most}.` : 'Add samples.',
      { file: train },
    )
  const ks = [...new Set([k, ...TRIED_KS])].filter((tried) => tried <= most).sort((a, b) => a - b)
  const folds = stratifiedFolds(training, new Random(context.seed))
  const scores = SCALINGS.flatMap((tried) => crossValidate(training, folds, ks, tried))
  const alarm = STAGES.indexOf(choices.alarm)
  const own = scores.find((score) => score.k === k && score.scaling === scaling) as Score
  // The recall is NaN where no sample is dangerous, which counts as a tie.
  const ranked = [own, ...scores.filter((score) => score !== own)].sort(
    (a, b) => accuracy(b) - accuracy(a) || alarmRecall(b, alarm) - alarmRecall(a, alarm) || 0,
  )
  return { training, alarm, ks, scores, own, ranked }
}
