import * as z from 'zod'
import { CLASSIFIER_FIELDS, SCORE_FIELDS } from '../shared/insulator/schema'
import { count, keyed, list, object } from '../shared/schema'

export default {
  samples: count('The training samples.'),
  ...CLASSIFIER_FIELDS,
  ...SCORE_FIELDS,
  recall: keyed('The share of each stage’s samples that get it.', z.number().nullable()),
  confusion: list('A row for each true stage, with its samples by the stage given.', z.array(z.int())),
  suggested: object('The settings that did best.', { ...CLASSIFIER_FIELDS, ...SCORE_FIELDS }),
}
