import * as z from 'zod'
import { featuresOfWaves } from '../../compute/tasks/waveforms'
import { extent, gather, indices } from '../../engine/arrays'
import { inBatches } from '../../engine/batches'
import { DRIFT_HZ } from '../../engine/insulator/harmonics'
import { featureNames } from '../../formats/insulator/training'
import { readWaveforms } from '../../formats/insulator/waveforms'
import { option, phrase } from '../../messages'
import type { Chart } from '../../results/charts/chart'
import { counted, formatNumber, listed } from '../../results/sentences/phrases'
import type { Column } from '../../results/tables/table'
import { checkWaveform } from '../shared/insulator/checked-inputs'
import { thinned } from '../shared/insulator/feature-chart'
import { waveParameters } from '../shared/insulator/parameters'
import { featureTitle, SYNTHETIC_NOTE } from '../shared/insulator/sentences'
import { defineStudy, tableSettings } from '../study'

const SAMPLES_PER_PART = 500_000

function harmonicsChart([peak, ...harmonics]: Float64Array[], frequency: number): Chart {
  const shown = thinned(indices(peak.length))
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

export default defineStudy({
  name: 'features',
  title: 'Waveform features',
  question: 'What are the peak and the harmonics of each leakage current?',
  group: 'Insulators',
  order: 2,
  example: 'waveforms.csv --frequency 60 --out readings.csv',
  method:
    'The peak is the greatest absolute current. The amplitudes come from a least-squares fit of the harmonics at the mains frequency that fits best, so a record need not hold a whole number of cycles.',
  inputsFill: 'waveforms',
  parameters: z.object({
    waveforms: z.string().meta({
      label: 'Waveforms',
      help: 'A table of id, time_s and current_ma, or one with a column or a row for each waveform.',
      picks: 'file',
    }),
    ...waveParameters,
  }),
  async run(context, { waveforms, frequency, sampleRate }) {
    const { waves, siteColumns, synthetic } = await readWaveforms(
      waveforms,
      sampleRate,
      tableSettings(context),
    )
    for (const wave of waves) checkWaveform(wave, frequency)
    const parts = inBatches(waves, ({ time }) => time.length, SAMPLES_PER_PART)
    const found = (
      await context.compute.map(featuresOfWaves, { frequency }, parts, { label: 'Fitting harmonics' })
    ).flat()
    const names = featureNames(frequency)
    const columns = names.map((_, at) => Float64Array.from(found, ({ features }) => features[at]))
    const ids = waves.map(({ id }) => id)
    const poor = ids.filter(
      (_, at) => found[at].explained < 0.5 || Math.abs(found[at].frequency - frequency) >= DRIFT_HZ,
    )
    if (poor.length > 0)
      context.warn(
        phrase`Harmonics of about ${frequency} Hz are a poor fit for ${listed(poor, 3)}. Check ${option('frequency')}, and the unit of the times.`,
      )
    const peak = extent(columns[0])[1]
    const sentence = `The greatest current in ${counted(waves.length, 'waveform')} is ${formatNumber(peak)} mA`
    const number = (key: string, title: string, values: ArrayLike<number>): Column => ({
      key,
      title,
      kind: 'number',
      values,
    })
    return {
      headline: `${sentence}, in reading ${ids[columns[0].indexOf(peak)]}.`,
      anonymous: `${sentence}.`,
      notes: synthetic ? [SYNTHETIC_NOTE] : [],
      summary: {
        waveforms: waves.length,
        frequency,
        features: names,
        greatestPeakMa: peak,
        poorFits: poor.length,
      },
      tables: () => [
        {
          id: 'features',
          title: 'Features',
          rank: { by: names[0], descending: true },
          drill: {
            study: 'reading',
            parameters: { frequency, sampleRate: sampleRate ?? null },
            fromRow: { id: 'id' },
          },
          columns: [
            { key: 'id', title: 'Reading', kind: 'text', values: ids, sensitive: true },
            ...names.map((name, at) => number(name, featureTitle(name), columns[at])),
            ...siteColumns.map((key, at): Column => ({
              key,
              title: key,
              kind: 'text',
              values: waves.map(({ site }) => site[at]),
              sensitive: true,
            })),
          ],
        },
      ],
      figures: () => ({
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
      }),
    }
  },
})
