import type { Outcome, StudyContext } from '../../study'
import { analyseFaultPlan } from './analysis'
import { faultPlanFigures } from './figures'
import type { FaultPlanChoices } from './parameters'
import { faultPlanSentences } from './sentences'
import { faultPlanFindings, faultPlanSummary } from './summary'
import { faultPlanTables } from './tables'

export async function planAgainstFaults(context: StudyContext, choices: FaultPlanChoices): Promise<Outcome> {
  const analysis = await analyseFaultPlan(context, choices)
  return {
    ...faultPlanSentences(analysis),
    summary: faultPlanSummary(analysis),
    findings: () => faultPlanFindings(analysis),
    tables: () => faultPlanTables(analysis),
    figures: () => faultPlanFigures(analysis),
  }
}
