import { concatenate, gather, indices } from '../../engine/arrays'
import { STAGES, UNCLASSIFIED } from '../../engine/insulator/classifier'
import type { TrainingSet } from '../../formats/insulator/training'
import type { Grid } from '../../grid/grid'
import type { Chart } from '../../results/charts/chart'
import type { Layer, Paint } from '../../results/layer'
import type { Action, Figures } from '../../results/result'
import { drawnPositions, featureChart, STAGE_COLOURS } from '../shared/insulator/figures'
import { stageName } from '../shared/insulator/sentences'
import { classifierChoices, type ClassifiedReadings } from './analysis'
import type { InsulatorSite } from './sites'
import type { ReadingTally } from './tally'

function stageLayer(grid: Grid, sites: InsulatorSite[]): Layer {
  const classes = STAGES.map((_, stage) => ({
    label: stageName(stage),
    colour: STAGE_COLOURS[stage],
    weight: [0.8, 1, 1.2, 1.8, 2.2][stage],
  }))
  function paint(count: number, kind: 'node' | 'line'): Paint | undefined {
    const own = sites.filter((site) => site[kind] >= 0)
    const values = new Float32Array(count).fill(NaN)
    for (const site of own) values[site[kind]] = site.stage
    return own.length ? { title: 'Worst stage', values, scale: { kind: 'classes', classes } } : undefined
  }
  return {
    id: 'stages',
    title: 'Worst stage',
    nodes: paint(grid.nodes.count, 'node'),
    lines: paint(grid.lines.count, 'line'),
  }
}

const stageChart = ({ counts }: ReadingTally): Chart => ({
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
})

/** Some of the readings, under the training set. */
function readingsChart({ drawn }: ReadingTally, training: TrainingSet): Chart {
  const columns = training.names.map((_, feature) => {
    const batches = drawn.map((batch) => batch[feature])
    return concatenate(Float64Array, batches)
  })
  const shown = drawnPositions(columns[0].length)
  return featureChart(training, { 'Some readings': columns.map((column) => gather(column, shown)) })
}

function consequenceActions(grid: Grid): Action[] {
  const tables = { outageFile: 'outages' }
  return [
    ...(grid.electrical ? [{ label: 'Lose each in turn', study: 'contingency', tables }] : []),
    { label: 'Trip them all', study: 'cascade', tables },
    ...(grid.nodes.lon.some(Number.isFinite)
      ? [{ label: 'Find hotspots', study: 'hotspots', tables: { failed: 'failed' } }]
      : []),
  ]
}

export function classifyFigures({
  choices,
  training,
  grid,
  tally,
  sites,
  alarmSites,
}: ClassifiedReadings): Figures {
  const parameters = { ...classifierChoices(choices), alarm: choices.alarm }
  return {
    layers: grid && tally.tied > 0 ? [stageLayer(grid, sites)] : [],
    charts: [stageChart(tally), readingsChart(tally, training)],
    actions: [
      ...(grid && alarmSites.length > 0 ? consequenceActions(grid) : []),
      { label: 'Judge the training set', study: 'training', parameters },
    ],
  }
}
