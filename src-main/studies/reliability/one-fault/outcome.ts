import type { Outcome, StudyContext } from '../../study'
import type { ReliabilityChoices } from '../parameters'
import { analyseFault } from './analysis'
import { faultFigures } from './figures'
import { faultSentences } from './sentences'
import { faultFindings, faultSummary } from './summary'
import { faultTables } from './tables'

export async function watchFault(context: StudyContext, choices: ReliabilityChoices): Promise<Outcome> {
  const analysis = await analyseFault(context, choices)
  return {
    ...faultSentences(analysis),
    summary: faultSummary(analysis),
    findings: () => faultFindings(analysis),
    tables: () => faultTables(analysis),
    figures: () => faultFigures(analysis),
  }
}
