import type { Outcome, StudyContext } from '../../study'
import { analyseAttackPlan } from './analysis'
import { planCharts, planLayers } from './figures'
import type { AttackPlanChoices } from './parameters'
import { attackPlanSentences } from './sentences'
import { attackPlanFindings, attackPlanSummary } from './summary'
import { attackPlanTables } from './tables'

export async function planAgainstAttack(context: StudyContext, choices: AttackPlanChoices): Promise<Outcome> {
  const analysis = await analyseAttackPlan(context, choices)
  return {
    ...attackPlanSentences(analysis),
    summary: attackPlanSummary(analysis),
    findings: () => attackPlanFindings(analysis),
    tables: () => attackPlanTables(analysis),
    figures: () => ({ charts: planCharts(analysis.judged), layers: planLayers(analysis.judged) }),
  }
}
