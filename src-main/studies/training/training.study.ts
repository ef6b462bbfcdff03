import * as z from 'zod'
import { SCALINGS, STAGES } from '../../engine/insulator/classifier'
import {
  accuracy,
  alarmRecall,
  crossValidate,
  greatestK,
  recall,
  stratifiedFolds,
  type Score,
} from '../../engine/insulator/cross-validation'
import { Random } from '../../engine/random'
import { InputError } from '../../errors'
import { counted, listed, percent } from '../../results/sentences/phrases'
import type { Column, Table } from '../../results/tables/table'
import { trainingFor } from '../shared/insulator/checked-inputs'
import { featureChart } from '../shared/insulator/feature-chart'
import { alarmParameter, classifierParameters, trainParameter } from '../shared/insulator/parameters'
import { STAGE_TERMS, SYNTHETIC_NOTE } from '../shared/insulator/sentences'
import { defineStudy } from '../study'

const TRIED_KS = [1, 3, 5, 7, 9, 11, 15, 21, 31]
const FEW_SAMPLES = 10

const shares = (key: string, title: string, values: number[]): Column => ({
  key,
  title,
  kind: 'number',
  format: 'percent',
  values,
})
const orNull = (value: number): number | null => (Number.isNaN(value) ? null : value)

function tables(own: Score, ranked: Score[], alarm: number): Table[] {
  return [
    {
      id: 'confusion',
      title: 'Confusion matrix',
      columns: [
        { key: 'stage', title: 'True stage', kind: 'text', values: [...STAGES] },
        ...STAGES.map((letter, given): Column => ({
          key: `as_${letter.toLowerCase()}`,
          title: `Given ${letter}`,
          kind: 'number',
          values: own.confusion.map((row) => row[given]),
        })),
        shares(
          'recall',
          'Recall',
          STAGES.map((_, stage) => recall(own, stage)),
        ),
      ],
    },
    {
      id: 'settings',
      title: 'Settings, best first',
      columns: [
        { key: 'k', title: 'k', kind: 'number', values: ranked.map(({ k }) => k) },
        { key: 'scaling', title: 'Scaling', kind: 'text', values: ranked.map(({ scaling }) => scaling) },
        shares('accuracy', 'Accuracy', ranked.map(accuracy)),
        shares(
          'dangerous_recall',
          'Dangerous caught',
          ranked.map((score) => alarmRecall(score, alarm)),
        ),
      ],
    },
  ]
}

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
  parameters: z.object({ train: trainParameter, ...classifierParameters, alarm: alarmParameter }),
  async run(context, { train, k, scaling, features, alarm }) {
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
    const from = STAGES.indexOf(alarm)
    const own = scores.find((score) => score.k === k && score.scaling === scaling) as Score
    const ranked = [own, ...scores.filter((score) => score !== own)].sort(
      (a, b) => accuracy(b) - accuracy(a) || alarmRecall(b, from) - alarmRecall(a, from) || 0,
    )
    const [best] = ranked
    const caught = alarmRecall(own, from)
    const scarce = STAGES.filter(
      (_, stage) => training.stage.filter((label) => label === stage).length < FEW_SAMPLES,
    )
    return {
      headline: `With k = ${k}, ${percent(accuracy(own))} of ${counted(size, 'sample')} get their own stage${Number.isNaN(caught) ? '' : `, and ${percent(caught)} of those at ${alarm} or worse raise the alarm`}.`,
      notes: [
        best === own
          ? 'No other k or scaling that was tried does better.'
          : `Suggested: k = ${best.k} with ${best.scaling === 'none' ? 'no' : best.scaling} scaling, for an accuracy of ${percent(accuracy(best))}.`,
        ...(scarce.length
          ? [`There are fewer than ${FEW_SAMPLES} samples of stage ${listed(scarce)}, too few to judge.`]
          : []),
        ...(training.synthetic ? [SYNTHETIC_NOTE] : []),
      ],
      summary: {
        samples: size,
        k,
        scaling,
        accuracy: accuracy(own),
        dangerousRecall: orNull(caught),
        recall: Object.fromEntries(STAGES.map((letter, stage) => [letter, orNull(recall(own, stage))])),
        confusion: own.confusion,
        suggested: {
          k: best.k,
          scaling: best.scaling,
          accuracy: accuracy(best),
          dangerousRecall: orNull(alarmRecall(best, from)),
        },
      },
      tables: () => tables(own, ranked, from),
      figures: () => ({
        layers: [],
        charts: [
          {
            id: 'accuracy',
            title: 'Accuracy by k and scaling',
            x: { label: 'Neighbours, k' },
            y: { label: 'Cross-validated accuracy', percent: true },
            series: SCALINGS.map((name) => ({
              name: `Scaling: ${name}`,
              mark: 'line-dots',
              x: ks,
              y: scores.filter((score) => score.scaling === name).map(accuracy),
            })),
          },
          featureChart(training),
        ],
      }),
    }
  },
})
