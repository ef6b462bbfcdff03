import { gather, indices, total } from '../arrays'
import type { Random } from '../random'
import { Classifier, searchRow, STAGES, type Scaling, type Training } from './classifier'

const FOLDS = 10

export interface Score {
  k: number
  scaling: Scaling
  /** `confusion[a][b]` counts the samples of stage a that were classified as stage b. */
  confusion: number[][]
}

/** Each sample's fold. Every stage is dealt out evenly. */
export function stratifiedFolds({ stage }: Training, random: Random): Uint8Array {
  const folds = new Uint8Array(stage.length)
  const dealt = random.shuffle(indices(stage.length)).sort((a, b) => stage[a] - stage[b])
  for (let turn = 0; turn < dealt.length; turn++) folds[dealt[turn]] = turn % FOLDS
  return folds
}

/** The fewest samples that any fold is judged against, and so the greatest k that can be scored. */
export const greatestK = (samples: number): number => samples - Math.ceil(samples / FOLDS)

/** Classifies each fold by the others, for every k at once. The scaling is fitted without the fold. */
export function crossValidate(
  training: Training,
  folds: Uint8Array,
  ks: number[],
  scaling: Scaling,
): Score[] {
  const scores = ks.map((k) => ({ k, scaling, confusion: STAGES.map(() => STAGES.map(() => 0)) }))
  const samples = indices(folds.length)
  for (const fold of new Set(folds)) {
    const rest = samples.filter((sample) => folds[sample] !== fold)
    const known = {
      features: training.features.map((column) => gather(column, rest)),
      stage: gather(training.stage, rest),
    }
    const classifier = new Classifier(known, Math.max(...ks), scaling)
    const columns = classifier.scale(training.features)
    for (const sample of samples.filter((sample) => folds[sample] === fold)) {
      searchRow(classifier.tree, columns, sample)
      for (const { k, confusion } of scores) confusion[training.stage[sample]][classifier.vote(k)]++
    }
  }
  return scores
}

export const accuracy = ({ confusion }: Score): number =>
  total(confusion.map((row, stage) => row[stage])) / total(confusion.flat())

/** The share of a stage's samples that were classified as that stage; NaN if it has none. */
export const recall = ({ confusion }: Score, stage: number): number =>
  confusion[stage][stage] / total(confusion[stage])

/** The share of the samples at this stage or worse that would raise an alarm set there. */
export function alarmRecall({ confusion }: Score, stage: number): number {
  const dangerous = confusion.slice(stage)
  return total(dangerous.flatMap((row) => row.slice(stage))) / total(dangerous.flat())
}
