import { STAGES } from '../../engine/insulator/classifier'
import { accuracy, alarmRecall, recall } from '../../engine/insulator/cross-validation'
import { orNull } from '../../results/json'
import type { Answer } from '../../results/result'
import type { JudgedTraining } from './analysis'

export const trainingSummary = ({
  training,
  alarm,
  own,
  ranked: [best],
}: JudgedTraining): Answer['summary'] => ({
  samples: training.stage.length,
  k: own.k,
  scaling: own.scaling,
  accuracy: accuracy(own),
  dangerousRecall: orNull(alarmRecall(own, alarm)),
  recall: Object.fromEntries(STAGES.map((letter, stage) => [letter, orNull(recall(own, stage))])),
  confusion: own.confusion,
  suggested: {
    k: best.k,
    scaling: best.scaling,
    accuracy: accuracy(best),
    dangerousRecall: orNull(alarmRecall(best, alarm)),
  },
})
