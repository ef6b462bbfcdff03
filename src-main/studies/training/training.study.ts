import { STAGE_TERMS } from '../shared/insulator/terms'
import { defineStudy } from '../study'
import { judgeTraining } from './analysis'
import { trainingFigures } from './figures'
import { trainingParameters } from './parameters'
import { trainingSentences } from './sentences'
import { trainingSummary } from './summary'
import { trainingTables } from './tables'

export default defineStudy({
  name: 'training',
  title: 'Judge a training set',
  question: 'How often would this training set give the right stage?',
  group: 'Insulators',
  order: 3,
  example: 'train.csv -k 5',
  method:
    'The samples are dealt into ten folds, stage by stage, and each fold is classified by the other nine. The suggested k and scaling are those with the best accuracy, whose score is therefore a little flattering. So are all the scores, if samples from one insulator or test are near copies.',
  terms: { ...STAGE_TERMS, Recall: 'The share of a stage’s samples that are given that stage.' },
  inputsFill: 'train',
  parameters: trainingParameters,
  async run(context, choices) {
    const judged = await judgeTraining(context, choices)
    return {
      ...trainingSentences(judged),
      summary: trainingSummary(judged),
      tables: () => trainingTables(judged),
      figures: () => trainingFigures(judged),
    }
  },
})
