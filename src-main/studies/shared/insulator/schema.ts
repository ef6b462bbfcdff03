import * as z from 'zod'
import { count, list, number, text } from '../schema'

export const CLASSIFIER_FIELDS = {
  k: count('The neighbours that vote.'),
  scaling: text('How the features are scaled.'),
}

export const FEATURE_NAMES_FIELD = list('The names of the features.', z.string())

export const SCORE_FIELDS = {
  accuracy: number('The share of samples that get their own stage when left out of the training.'),
  dangerousRecall: number('The share of dangerous samples that raise an alarm.').nullable(),
}
