import { SCALINGS } from '../../engine/insulator/classifier'
import { accuracy } from '../../engine/insulator/cross-validation'
import type { Chart } from '../../results/charts/chart'
import type { Figures } from '../../results/result'
import { featureChart } from '../shared/insulator/figures'
import type { JudgedTraining } from './analysis'

const accuracyChart = ({ ks, scores }: JudgedTraining): Chart => ({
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
})

export const trainingFigures = (judged: JudgedTraining): Figures => ({
  layers: [],
  charts: [accuracyChart(judged), featureChart(judged.training)],
})
