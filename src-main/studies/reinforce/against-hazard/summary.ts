import { nodeId } from '../../../grid/lookup'
import type { Findings } from '../../../results/findings'
import type { Json } from '../../../results/json'
import { keyFigure, withThePlan } from '../../../results/key-figures'
import type { Answer } from '../../../results/result'
import { curvesTitle } from '../../shared/events/curves/choice'
import type { RiskModel } from '../../shared/risk/risk-model'
import { riskJson } from '../../shared/risk/summary'
import { lossFigures, lossJson } from '../../shared/supply/summary'
import type { HazardPlanAnalysis } from './analysis'
import type { WorthByCurves } from './curve-range'
import { lossSaved, mayPay, savedRange } from './judging'
import { planChanges, type PlanMeasure } from './measures'
import { curveRangeNotes } from './sentences/by-curves'
import { hazardPlanContext } from './sentences/sentences'

const COST = 'Cost'

const curvesJson = ({ setting }: RiskModel, worth: WorthByCurves): Json => ({
  curves: curvesTitle(worth.curves),
  runs: worth.runs,
  gain: { ...lossJson(setting, lossSaved(worth)), standardError: worth.error },
  benefit: worth.benefit,
  benefitError: worth.benefitError,
  benefitOverCost: worth.ratio,
})

const feederJson = ({ change, customers }: NonNullable<PlanMeasure['feeders']>): Record<string, Json> => ({
  region: change.region ?? null,
  work: change.work,
  share: change.share,
  factor: change.work === 'strengthen' ? change.factor : null,
  customersTreated: customers,
})

export function hazardPlanSummary({
  model,
  plan,
  choices,
  curveRange,
}: HazardPlanAnalysis): Answer['summary'] {
  const { setting, set } = model
  const withoutCrews = { ...choices, crews: undefined }
  const range = savedRange(model, plan)
  return {
    event: set.title,
    perYear: set.isSet,
    model: setting.model,
    runs: plan.runs,
    before: riskJson(model, plan.before, withoutCrews),
    after: riskJson(model, plan.after, withoutCrews),
    gain: { ...lossJson(setting, lossSaved(plan)), standardError: plan.error },
    gainRange: range && { low: lossJson(setting, range.low), high: lossJson(setting, range.high) },
    cost: plan.cost,
    benefit: plan.benefit,
    benefitError: plan.benefitError,
    benefitOverCost: plan.ratio,
    curveRange: curveRange.length > 0 ? curveRange.map((worth) => curvesJson(model, worth)) : undefined,
    measures: plan.measures.map(
      ({ kind, nodes, lines, option, feeders, km, cost, gain, customers, error, benefit, ratio }) => ({
        kind,
        nodes: (option ? [option.from, option.to] : Array.from(nodes)).map((node) =>
          nodeId(setting.grid, node),
        ),
        lines: Array.from(lines, (line) => line + 1),
        ...(feeders && feederJson(feeders)),
        km,
        cost,
        gain,
        customersSaved: setting.network.customers ? customers : null,
        standardError: error,
        benefit,
        benefitOverCost: ratio,
      }),
    ),
  }
}

export function hazardPlanFindings(analysis: HazardPlanAnalysis): Findings {
  const { model, plan, curveRange } = analysis
  const losses = lossFigures(model.setting, plan.after.mean).map((figure) => ({ ...figure, isRough: true }))
  return {
    figures: [...withThePlan(losses), keyFigure(COST, plan.cost, '', { isRough: true, tile: false })],
    context: hazardPlanContext(analysis),
    measures: planChanges(model.setting.grid, plan.measures),
    nothingFound: ![plan, ...plan.measures].some(mayPay),
    confidence: [
      'The gain rests on uncertain curves of how easily equipment fails, and other curves can change what pays.',
      ...curveRangeNotes(model, curveRange),
      `Check the prices${plan.measures.some(({ feeders }) => feeders) ? ', and the effect of the work on feeders,' : ''} before deciding.`,
    ].join(' '),
    evidence: { layer: 'plan', chart: Number.isNaN(plan.benefit) ? 'gain' : 'payback', table: 'measures' },
  }
}
