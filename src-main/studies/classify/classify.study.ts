import { STAGE_TERMS } from '../shared/insulator/terms'
import { defineStudy } from '../study'
import { classifyReadings } from './analysis'
import { classifyFigures } from './figures'
import { classifyParameters } from './parameters'
import { classifySentences, unclassifiedWarning } from './sentences'
import { classifyFindings, classifySummary } from './summary'
import { classifyTables } from './tables'

export default defineStudy({
  name: 'classify',
  title: 'Flashover risk',
  question: 'Which insulators are close to flashover, and what would their loss cut off?',
  group: 'Insulators',
  order: 1,
  example: 'readings.csv --train train.csv -k 5 --grid grid --out stages.csv',
  method:
    'The k nearest training samples, found exactly in a k-d tree, vote on each reading’s stage; a tied vote goes to the stage with the nearest member. Sites are ranked by their worst stage, and then by the nodes that their loss would cut off. The stages are only as good as the training set, and Gridscope ships none from the field.',
  terms: { ...STAGE_TERMS, Far: 'A reading unlike any training sample, whose stage is therefore a guess.' },
  inputsFill: 'readings',
  parameters: classifyParameters,
  parallel: true,
  report: {
    rank: 20,
    topic: 'Insulators close to flashover',
    caveat:
      'Each reading is judged by its likeness to the training samples, and is only as sound as those are.',
  },
  async run(context, choices) {
    const found = await classifyReadings(context, choices)
    if (found.tally.unclassified.length > 0) context.warn(unclassifiedWarning(found))
    return {
      ...classifySentences(found),
      summary: classifySummary(found),
      findings: () => classifyFindings(found),
      tables: () => classifyTables(found),
      figures: () => classifyFigures(found),
    }
  },
})
