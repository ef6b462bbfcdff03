import { defineStudy } from '../study'
import { fitWaveforms } from './analysis'
import { featuresFigures } from './figures'
import { featuresParameters } from './parameters'
import { featuresSentences, poorFitWarning } from './sentences'
import { featuresTable } from './tables'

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
  parameters: featuresParameters,
  async run(context, choices) {
    const fitted = await fitWaveforms(context, choices)
    const { waves, names, greatestPeak, poorFits } = fitted
    if (poorFits.length > 0) context.warn(poorFitWarning(fitted))
    return {
      ...featuresSentences(fitted),
      summary: {
        waveforms: waves.length,
        frequency: choices.frequency,
        features: names,
        greatestPeakMa: greatestPeak,
        poorFits: poorFits.length,
      },
      tables: () => [featuresTable(fitted)],
      figures: () => featuresFigures(fitted),
    }
  },
})
