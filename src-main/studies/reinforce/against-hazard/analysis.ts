// Searches for the measures that cut a hazard's expected loss most, and judges them.
import { sampleRunner } from '../../../compute/tasks/hazard'
import { lineOptions, type LineOption } from '../../../engine/planning/hazard/line-options'
import { searchHazardPlan } from '../../../engine/planning/hazard/search'
import { InputError } from '../../../errors'
import { riskModel, risksOf, usualRuns, type RiskModel } from '../../shared/risk/risk-model'
import { missesGrid } from '../../shared/risk/sentences'
import type { StudyContext } from '../../study'
import { judgePlan, type HazardPlan } from './judging'
import { mostOfEachKind, PlanMeasures } from './measures'
import { withLines } from './new-lines'
import type { HazardPlanChoices } from './parameters'

const USUAL_MAX_KM = 100

export interface HazardPlanAnalysis {
  model: RiskModel
  choices: HazardPlanChoices
  /** All the measures that the search could take. */
  offered: PlanMeasures
  plan: HazardPlan
}

async function newLinesToOffer(model: RiskModel, runs: number, maxKm = USUAL_MAX_KM): Promise<LineOption[]> {
  const [today] = await risksOf(model, [{ runs, byNode: true }])
  return lineOptions(model.assets, model.sampling, today.share, maxKm)
}

export async function analyseHazardPlan(
  context: StudyContext,
  choices: HazardPlanChoices,
): Promise<HazardPlanAnalysis> {
  const most = mostOfEachKind(choices)
  const model = await riskModel(context, choices, false)
  if (!model.peak.some((intensity) => intensity > 0))
    throw new InputError(
      `${missesGrid(model.set)}, so there is nothing to plan against.`,
      'Check that the two cover the same ground.',
    )
  const runs = choices.runs ?? usualRuns(model, undefined)
  const isSlowToSample = !!model.sampling.network.flows || model.set.isSet
  const searchRuns = isSlowToSample ? Math.ceil(runs / 2) : runs
  const options = most.new > 0 ? await newLinesToOffer(model, searchRuns, choices.maxKm) : []
  const offered = new PlanMeasures(model, options, choices)
  const runSamples = sampleRunner(context.compute, 'Choosing the measures')
  const groups = await searchHazardPlan(withLines(model, options, 'offered'), offered, searchRuns, runSamples)
  const chosen = groups.map((group) => offered.at(group))
  return { model, choices, offered, plan: await judgePlan(model, chosen, offered, choices, runs) }
}
