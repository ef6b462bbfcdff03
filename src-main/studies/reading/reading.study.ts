import { STAGE_TERMS } from '../shared/insulator/terms'
import { defineStudy } from '../study'
import { explainReading } from './analysis'
import { readingCharts } from './figures'
import { readingParameters } from './parameters'
import { readingSentences } from './sentences'
import { readingSummary } from './summary'
import { readingTables } from './tables'

export default defineStudy({
  name: 'reading',
  title: 'One reading',
  question: 'Why was this reading given its stage?',
  group: 'Insulators',
  order: 4,
  example: 'readings.csv --id T12-A --train train.csv --waveforms waveforms.csv',
  method:
    'It shows the training samples that vote on one reading and, where its waveform is given, that and its spectrum under a Hann window. Of several readings with one id, the worst is shown.',
  terms: STAGE_TERMS,
  inputsFill: 'readings',
  parameters: readingParameters,
  async run(context, choices) {
    const reading = await explainReading(context, choices)
    return {
      ...readingSentences(reading),
      summary: readingSummary(reading),
      tables: () => readingTables(reading),
      figures: () => ({ layers: [], charts: readingCharts(reading) }),
    }
  },
})
