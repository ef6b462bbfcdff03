import { concatenate, gather, indices } from '../../engine/arrays'
import { STAGES, UNCLASSIFIED } from '../../engine/insulator/classifier'
import type { TrainingSet } from '../../formats/insulator/training'
import type { Chart } from '../../results/charts/chart'
import type { Table } from '../../results/tables/table'
import { featureChart, thinned } from '../shared/insulator/feature-chart'
import { STAGE_COLOURS, STAGE_MEANINGS, stageName } from '../shared/insulator/sentences'
import type { ReadingTally } from './tally'

export function countTables({ counts, total, unclassified }: ReadingTally): Table[] {
  const stages: Table = {
    id: 'stages',
    title: 'Stages',
    columns: [
      { key: 'stage', title: 'Stage', kind: 'text', values: [...STAGES] },
      { key: 'meaning', title: 'Meaning', kind: 'text', values: STAGE_MEANINGS },
      { key: 'readings', title: 'Readings', kind: 'number', values: counts.slice(0, UNCLASSIFIED) },
      {
        key: 'share',
        title: 'Share',
        kind: 'number',
        format: 'percent',
        values: STAGES.map((_, stage) => counts[stage] / total),
      },
    ],
  }
  const left: Table = {
    id: 'unclassified',
    title: 'Unclassified',
    columns: [
      {
        key: 'id',
        title: 'Reading',
        kind: 'text',
        values: unclassified.map(({ id }) => id),
        sensitive: true,
      },
      { key: 'row', title: 'Row', kind: 'number', values: unclassified.map(({ row }) => row) },
      {
        key: 'feature',
        title: 'No number under',
        kind: 'text',
        values: unclassified.map(({ feature }) => feature),
      },
    ],
  }
  return unclassified.length ? [stages, left] : [stages]
}

export function stageCharts({ counts, drawn }: ReadingTally, training: TrainingSet): Chart[] {
  const all = training.names.map((_, at) =>
    concatenate(
      Float64Array,
      drawn.map((batch) => batch[at]),
    ),
  )
  const shown = thinned(indices(all[0].length))
  return [
    {
      id: 'stages',
      title: 'Readings by stage',
      caption: `${STAGES.map((_, stage) => stageName(stage)).join('; ')}.`,
      x: { label: 'Stage', categories: [...STAGES] },
      y: { label: 'Readings' },
      series: [
        {
          name: 'Readings',
          mark: 'bars',
          x: indices(STAGES.length),
          y: counts.slice(0, UNCLASSIFIED),
          colour: STAGE_COLOURS,
        },
      ],
    },
    featureChart(training, { 'Some readings': all.map((column) => gather(column, shown)) }),
  ]
}
