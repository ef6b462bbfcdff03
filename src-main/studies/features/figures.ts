import { gather } from '../../engine/arrays'
import type { Chart } from '../../results/charts/chart'
import type { Figures } from '../../results/result'
import { drawnPositions } from '../shared/insulator/figures'
import type { FittedWaveforms } from './analysis'

function harmonicsChart([peak, ...harmonics]: Float64Array[], frequency: number): Chart {
  const shown = drawnPositions(peak.length)
  return {
    id: 'harmonics',
    title: 'Harmonics against the peak',
    caption: 'Arcing distorts the current, which raises the third and fifth harmonics.',
    x: { label: 'Peak (mA)', log: true },
    y: { label: 'Amplitude (mA)', log: true },
    series: [1, 3, 5].map((order, at) => ({
      name: `${order * frequency} Hz`,
      mark: 'dots',
      x: gather(peak, shown),
      y: gather(harmonics[at], shown),
    })),
  }
}

export const featuresFigures = ({
  choices: { frequency, sampleRate },
  columns,
}: FittedWaveforms): Figures => ({
  layers: [],
  charts: [harmonicsChart(columns, frequency)],
  actions: [
    {
      label: 'Classify these readings',
      study: 'classify',
      parameters: { sampleRate: sampleRate ?? null },
      tables: { readings: 'features' },
    },
  ],
})
