import { nodeId } from '../../../grid/lookup'
import type { Findings } from '../../../results/findings'
import type { Answer } from '../../../results/result'
import { toThreeDigits } from '../../shared/risk/sentences'
import { riskJson } from '../../shared/risk/summary'
import { lossFigures, lossJson } from '../../shared/supply/summary'
import type { HazardPlanAnalysis } from './analysis'
import { mayPay } from './judging'

export function hazardPlanSummary({ model, plan, choices }: HazardPlanAnalysis): Answer['summary'] {
  const { setting, set } = model
  const withoutCrews = { ...choices, crews: undefined }
  return {
    event: set.title,
    perYear: set.isSet,
    model: setting.model,
    runs: plan.runs,
    before: riskJson(model, plan.before, withoutCrews),
    after: riskJson(model, plan.after, withoutCrews),
    gain: { ...lossJson(setting, plan.saved), standardError: plan.error },
    cost: plan.cost,
    benefit: plan.benefit,
    benefitError: plan.benefitError,
    benefitOverCost: plan.ratio,
    measures: plan.measures.map(({ kind, nodes, lines, option, km, cost, gain, error, benefit, ratio }) => ({
      kind,
      nodes: (option ? [option.from, option.to] : Array.from(nodes)).map((node) =>
        nodeId(setting.grid, node),
      ),
      lines: Array.from(lines, (line) => line + 1),
      km,
      cost,
      gain,
      standardError: error,
      benefit,
      benefitOverCost: ratio,
    })),
  }
}

export function hazardPlanFindings({ model, plan, offered }: HazardPlanAnalysis): Findings {
  const figures = [...lossFigures(model.setting, plan.after.mean), { label: 'Cost', value: plan.cost }]
  return {
    figures: figures.map(({ label, value }) => ({ label, value: toThreeDigits(value ?? NaN) })),
    measures: offered.changes(plan.measures),
    nothingFound: ![plan, ...plan.measures].some(mayPay),
    confidence:
      'The gain rests on uncertain curves of how easily equipment fails, and other curves can change what pays. Check the prices before deciding.',
    evidence: { layer: 'plan', chart: Number.isNaN(plan.benefit) ? 'gain' : 'payback', table: 'measures' },
  }
}
