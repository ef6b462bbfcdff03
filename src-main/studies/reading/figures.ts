import { gather, indices } from '../../engine/arrays'
import { amplitudeSpectrum, cyclesIn, sampleRate, type Waveform } from '../../engine/insulator/harmonics'
import type { Chart } from '../../results/charts/chart'
import { featureChart } from '../shared/insulator/figures'
import type { ExplainedReading } from './analysis'

const CYCLES_DRAWN = 5
const MOST_SAMPLES_DRAWN = 3000
const MOST_IN_SPECTRUM = 20_000
const SPECTRUM_POINTS = 500

function waveformChart(wave: Waveform, frequency: number): Chart {
  const { time, current } = wave
  const drawn = Math.ceil((time.length * CYCLES_DRAWN) / cyclesIn(wave, frequency))
  const stride = Math.ceil(drawn / MOST_SAMPLES_DRAWN)
  const samples = indices(Math.min(time.length, drawn)).filter((sample) => sample % stride === 0)
  return {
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
  }
}

/** The spectrum of the waveform's start, up to the tenth harmonic or half the sample rate. */
function spectrumChart(wave: Waveform, frequency: number): Chart {
  const { time, current } = wave
  const top = Math.min(10 * frequency, sampleRate(wave) / 2)
  const frequencies = Array.from(
    { length: SPECTRUM_POINTS },
    (_, step) => (top * (step + 1)) / SPECTRUM_POINTS,
  )
  const start = { time: time.subarray(0, MOST_IN_SPECTRUM), current: current.subarray(0, MOST_IN_SPECTRUM) }
  return {
    id: 'spectrum',
    title: 'Spectrum',
    x: { label: 'Frequency (Hz)' },
    y: { label: 'Amplitude (mA)' },
    series: [{ name: 'Amplitude', mark: 'line', x: frequencies, y: amplitudeSpectrum(start, frequencies) }],
  }
}

export function readingCharts({
  choices: { frequency },
  features,
  wave,
  neighbours,
}: ExplainedReading): Chart[] {
  const charts = wave ? [waveformChart(wave, frequency), spectrumChart(wave, frequency)] : []
  if (!neighbours) return charts
  const { training, samples } = neighbours
  const over = {
    Neighbours: training.features.map((column) => gather(column, samples)),
    'This reading': features.map((value) => Float64Array.of(value)),
  }
  return [...charts, featureChart(training, {}, over)]
}
