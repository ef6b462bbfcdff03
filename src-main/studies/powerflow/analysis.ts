import type { Admittances } from '../../engine/power/network/admittances'
import type { Network } from '../../engine/power/network/case'
import { assessor, type FlowAssessment } from '../../engine/power/outages/assessment'
import { withOutage, type Outage } from '../../engine/power/outages/outage'
import { flowState } from '../../engine/power/outages/outage-state'
import { powerFlow, type PowerFlow } from '../../engine/power/power-flow'
import type { BlockSolver } from '../../engine/sparse/block-lu'
import { InputError } from '../../errors'
import { outageOf } from '../../grid/changes/outages'
import type { Grid } from '../../grid/grid'
import { electricalModel } from '../../grid/supply/electrical-model'
import { option, phrase } from '../../messages'
import { formatNumber } from '../../results/sentences/phrases'
import { parseOutage } from '../shared/outages/notation'
import { withLimits, type Limits } from '../shared/power/limits'
import type { modelParameters } from '../shared/power/parameters'
import type { StudyContext } from '../study'
import { earlierSnapshot, flowChangesSince, snapshotOf, type FlowChanges } from './flow-changes'
import { MOST_SVD_BUSES, type PowerflowChoices } from './parameters'

export interface FlowAnalysis {
  grid: Grid
  model: Pick<PowerflowChoices, keyof typeof modelParameters>
  rating: Limits['rating']
  /** The intact network, with the chosen limits. */
  network: Network
  /** The solution before the outage. Without an outage, it is `flow` itself. */
  intact: PowerFlow
  hasOutage: boolean
  outage: Outage
  flow: PowerFlow
  assessment: FlowAssessment
  /** The same for the grid before the outage; absent without an outage. */
  intactAssessment?: FlowAssessment
  /** What differs from the base case or, without an outage, from the last run. */
  changes?: FlowChanges
}

async function denseSolver({ graph }: Admittances): Promise<BlockSolver> {
  if (graph.nodeCount > MOST_SVD_BUSES)
    throw new InputError(
      `The SVD solver takes up to ${MOST_SVD_BUSES} buses, and this case has ${formatNumber(graph.nodeCount)}.`,
      phrase`Use ${option('solver', 'lu')}.`,
    )
  const { svdSolver } = await import('../../engine/power/ac/svd-solver')
  return svdSolver(graph)
}

export async function analyseFlow(
  context: StudyContext,
  { solver, outage: lost, rating, vmin, vmax, ...model }: PowerflowChoices,
): Promise<FlowAnalysis> {
  const grid = await context.grid()
  const { network: normal, admittances } = electricalModel(grid)
  const network = withLimits(normal, { rating, vmin, vmax }, context.warn)
  const { dc } = model
  const options = { ...model, solver: solver === 'svd' && !dc ? await denseSolver(admittances) : undefined }
  const hasOutage = lost !== undefined
  const outage = outageOf(
    grid,
    lost?.flatMap((text) => parseOutage(grid, text, { inOption: 'outage' })) ?? [],
  )
  const intact = powerFlow(network, admittances, options)
  const base = intact.unsolved.length === 0 ? intact : undefined
  const flow = hasOutage
    ? powerFlow(withOutage(intact.network, outage), intact.admittances, { ...options, from: base })
    : intact
  const assessment = assessor(network)(flowState(flow, dc))
  const intactAssessment = hasOutage ? assessor(network)(flowState(intact, dc)) : undefined
  const before = hasOutage ? base && snapshotOf(base) : earlierSnapshot(context.previous, grid, dc)
  const changes = before && assessment.converged ? flowChangesSince(before, flow) : undefined
  return {
    grid,
    model,
    rating,
    network,
    intact,
    hasOutage,
    outage,
    flow,
    assessment,
    intactAssessment,
    changes,
  }
}
