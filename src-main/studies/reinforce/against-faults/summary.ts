import { lineOfEnd, nodeAtEnd } from '../../../engine/feeders/devices'
import type { FeederMeasure } from '../../../engine/planning/feeder/measures'
import type { Grid } from '../../../grid/grid'
import { nodeId } from '../../../grid/lookup'
import type { Findings } from '../../../results/findings'
import type { Json } from '../../../results/json'
import { keyFigure, withThePlan } from '../../../results/key-figures'
import type { Answer } from '../../../results/result'
import { basisOfRates, isAssumed } from '../../shared/feeders/rates'
import { indexFigures, indicesJson } from '../../shared/feeders/summary'
import type { FaultPlanAnalysis } from './analysis'
import { faultPlanContext } from './sentences'

function placeJson(grid: Grid, measure: FeederMeasure): Record<string, Json> {
  if (measure.kind === 'tie')
    return { from: nodeId(grid, measure.from), to: nodeId(grid, measure.to), km: measure.km }
  return { line: lineOfEnd(measure.end) + 1, at: nodeId(grid, nodeAtEnd(grid.lines, measure.end)) }
}

export const faultPlanSummary = ({
  setting,
  plan,
  isBest,
  trials,
}: FaultPlanAnalysis): Answer['summary'] => ({
  before: indicesJson(plan.before),
  after: indicesJson(plan.after),
  measures: plan.measures.map((measure) => ({
    kind: measure.kind,
    ...placeJson(setting.grid, measure),
    cost: measure.cost,
    gain: measure.saidiHours,
    benefit: measure.benefit,
    benefitOverCost: measure.ratio,
  })),
  cost: plan.cost,
  benefit: plan.benefit,
  benefitOverCost: plan.ratio,
  saidiSaved: { hours: plan.saidiHours, ...plan.range },
  bestOfAllPlans: isBest,
  candidatesTried: trials,
})

export function faultPlanFindings(analysis: FaultPlanAnalysis): Findings {
  const { plan, rates } = analysis
  const source = isAssumed(rates) ? 'assumed failure rates' : 'the failure rates that were given'
  return {
    figures: [
      ...withThePlan(indexFigures(plan.after, basisOfRates(rates))),
      keyFigure('Cost', plan.cost, '', { isRough: true, tile: false }),
    ],
    context: faultPlanContext(analysis),
    measures: plan.changes,
    nothingFound: plan.measures.length === 0,
    confidence: `The minutes saved follow from ${source}, and the money from the prices. Check both, and the grading of the protection, before deciding.`,
    evidence: { layer: 'plan', chart: 'gain', table: 'gains' },
  }
}
