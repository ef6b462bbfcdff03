// `reinforce --event`: the measures that cut a hazard's expected loss most.
import { sortedOrder } from '../../../engine/sort'
import { InputError } from '../../../errors'
import { nodeId } from '../../../grid/lookup'
import type { Answer, Figures } from '../../../results/result'
import { capitalised } from '../../../results/sentences/phrases'
import { riskJson, rounded } from '../../hazard/sentences'
import { footprintPaint, intensityTitle } from '../../shared/events/footprint-layer'
import { assessRisk } from '../../shared/risk/risk'
import { riskModel, usualRuns, type RiskModel } from '../../shared/risk/risk-model'
import { withSolver } from '../../shared/supply/setting'
import { lossFigures } from '../../shared/supply/summary'
import { lossJson } from '../../shared/supply/summary'
import type { Outcome, StudyContext } from '../../study'
import { gainChart, measureTable, paybackChart, planLayer, planTable } from './figures'
import { judgePlan, type HazardPlan } from './judging'
import { mostOfEachKind, PlanMeasures } from './measures'
import { lineOptions, withLines } from './new-line-options'
import type { HazardPlanChoices } from './parameters'
import { searchHazardPlan } from './search'
import { mayPay, hazardPlanSentences } from './sentences'

const USUAL_MAX_KM = 100

function planSummary(model: RiskModel, plan: HazardPlan, choices: HazardPlanChoices): Answer['summary'] {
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

async function planFigures(
  model: RiskModel,
  { measures, before, course, benefit }: HazardPlan,
): Promise<Figures> {
  const { set, bounds } = model
  const [worst] = sortedOrder(
    before.events.map(({ mean }, event) => mean.unserved * set.events[event].rate),
    true,
  )
  const { footprint, title } = set.events[worst]
  const field = `${set.isSet ? `${title}: ` : ''}${intensityTitle(set.unit)}`
  return {
    layers: [planLayer(model, measures, await footprintPaint(footprint, field, bounds))],
    charts: [
      ...(Number.isNaN(benefit) ? [] : [paybackChart(model, measures)]),
      ...(measures.length > 0 ? [gainChart(model, course)] : []),
    ],
  }
}

async function plannedOutcome(context: StudyContext, choices: HazardPlanChoices): Promise<Outcome> {
  const most = mostOfEachKind(choices)
  const model = await riskModel(context, choices, false)
  const { setting, set, peak } = model
  if (!peak.some((intensity) => intensity > 0))
    throw new InputError(
      `${capitalised(set.title)} ${set.isSet ? 'miss' : 'misses'} the grid, so there is nothing to plan against.`,
      'Check that the two cover the same ground.',
    )
  const runs = choices.runs ?? usualRuns(model, undefined)
  const searchRuns = model.sampling.network.flows || set.isSet ? Math.ceil(runs / 2) : runs
  const [today] = most.new > 0 ? await assessRisk(model, [{ runs: searchRuns, byNode: true }]) : []
  const options = today ? lineOptions(model, today, choices.maxKm ?? USUAL_MAX_KM) : []
  const offered = new PlanMeasures(model, options, choices)
  const draws = await searchHazardPlan(withLines(model, options, true), offered, searchRuns)
  const chosen = draws.map((draw) => offered.at(draw))
  const plan = await judgePlan(model, chosen, offered, choices, runs)
  return {
    ...hazardPlanSentences(model, plan, offered, choices),
    summary: planSummary(model, plan, choices),
    findings: () => ({
      figures: [...lossFigures(setting, plan.after.mean), { label: 'Cost', value: plan.cost }].map(
        ({ label, value }) => ({ label, value: rounded(value ?? NaN) }),
      ),
      measures: offered.changes(chosen),
      nothingFound: ![plan, ...plan.measures].some(mayPay),
      confidence:
        'The gain rests on uncertain curves of how easily equipment fails, and other curves can change what pays. Check the prices before deciding.',
      evidence: { layer: 'plan', chart: Number.isNaN(plan.benefit) ? 'gain' : 'payback', table: 'measures' },
    }),
    tables: () => [planTable(chosen), measureTable(model, plan.measures)],
    figures: () => planFigures(model, plan),
  }
}

export const planAgainstHazard = (context: StudyContext, choices: HazardPlanChoices): Promise<Outcome> =>
  withSolver(() => plannedOutcome(context, choices))
