import { gather, indices } from '../../engine/arrays'
import { STAGES, type Classifier } from '../../engine/insulator/classifier'
import { amplitudeSpectrum, cyclesIn, sampleRate, type Waveform } from '../../engine/insulator/harmonics'
import type { TrainingSet } from '../../formats/insulator/training'
import type { Chart } from '../../results/charts/chart'
import type { Column, Table } from '../../results/tables/table'
import { featureChart } from '../shared/insulator/feature-chart'
import { featureTitle } from '../shared/insulator/sentences'

const CYCLES_DRAWN = 5
const MOST_IN_SPECTRUM = 20_000

export function waveCharts(wave: Waveform, frequency: number): Chart[] {
  const { time, current } = wave
  const drawn = Math.ceil((time.length * CYCLES_DRAWN) / cyclesIn(wave, frequency))
  const samples = indices(Math.min(time.length, drawn)).filter(
    (sample) => sample % Math.ceil(drawn / 3000) === 0,
  )
  const top = Math.min(10 * frequency, sampleRate(wave) / 2)
  const frequencies = Array.from({ length: 500 }, (_, step) => (top * (step + 1)) / 500)
  const start = { time: time.subarray(0, MOST_IN_SPECTRUM), current: current.subarray(0, MOST_IN_SPECTRUM) }
  return [
    {
      id: 'waveform',
      title: 'Waveform',
      x: { label: 'Time (ms)' },
      y: { label: 'Current (mA)' },
      series: [
        {
          name: 'Current',
          mark: 'line',
          x: gather(time, samples).map((seconds) => 1000 * (seconds - time[0])),
          y: gather(current, samples),
        },
      ],
    },
    {
      id: 'spectrum',
      title: 'Spectrum',
      x: { label: 'Frequency (Hz)' },
      y: { label: 'Amplitude (mA)' },
      series: [{ name: 'Amplitude', mark: 'line', x: frequencies, y: amplitudeSpectrum(start, frequencies) }],
    },
  ]
}

export function neighbourTable({ names, features, stage, row }: TrainingSet, { tree }: Classifier): Table {
  return {
    id: 'neighbours',
    title: 'Nearest training samples',
    columns: [
      { key: 'row', title: 'Row', kind: 'number', values: gather(row, tree.nearest) },
      {
        key: 'stage',
        title: 'Stage',
        kind: 'category',
        values: gather(stage, tree.nearest),
        labels: [...STAGES],
      },
      { key: 'distance', title: 'Distance', kind: 'number', values: tree.squared.map(Math.sqrt) },
      ...names.map((key, at): Column => ({
        key,
        title: featureTitle(key),
        kind: 'number',
        values: gather(features[at], tree.nearest),
      })),
    ],
  }
}

export function neighbourChart(training: TrainingSet, { tree }: Classifier, own: Float64Array[]): Chart {
  const neighbours = training.features.map((column) => gather(column, tree.nearest))
  return featureChart(training, {}, { Neighbours: neighbours, 'This reading': own })
}

export function featureTable(names: string[], own: Float64Array[]): Table {
  const columns = names.map((key, at): Column => ({
    key,
    title: featureTitle(key),
    kind: 'number',
    values: own[at],
  }))
  return { id: 'features', title: 'Features', raw: true, columns }
}
