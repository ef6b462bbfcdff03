// Everything that `hazard` and `reinforce --event` start from.
import type { ExposedAssets } from '../../../engine/hazard/exposure/exposure'
import { boundsOf, type Bounds } from '../../../engine/hazard/exposure/footprint'
import { drawsOf } from '../../../engine/hazard/risk/failure-groups'
import { radialGrid, type RadialGrid } from '../../../engine/hazard/risk/radial'
import type { SampleModel } from '../../../engine/hazard/risk/sampler'
import { redispatched } from '../../../engine/supply/solver'
import { InputError } from '../../../errors'
import { nodeId } from '../../../grid/lookup'
import type { Compute } from '../../../task'
import type { HazardChoices } from '../../hazard/parameters'
import type { StudyContext } from '../../study'
import { assetsOf, warnOfUnexposed } from '../events/assets'
import { curvesFor, rivalCurves, type Curves } from '../events/curves'
import { eventsOf, type Events } from '../events/events'
import { exposeAssets, type Exposed } from '../events/exposures'
import { lacksPlaces } from '../needs'
import { supplySetting, type Setting } from '../supply/setting'

interface ExposedGrid extends Exposed {
  assets: ExposedAssets
  sampling: SampleModel
  /** Set where the loss can be worked out exactly. */
  radial?: RadialGrid
}

export interface RiskModel extends ExposedGrid {
  setting: Setting
  bounds: Bounds
  set: Events
  /** The chosen curves, then any others for the range. */
  curves: Curves[]
  compute: Compute
}

type Basis = Pick<RiskModel, 'setting' | 'set' | 'curves' | 'compute'>

async function exposeGrid(
  { setting, set, curves, compute }: Basis,
  choices: HazardChoices,
  seed: number,
): Promise<ExposedGrid> {
  const { grid, network: given } = setting
  const assets = assetsOf(grid, given, set.unit === 'm/s', choices)
  const [exposed, network] = await Promise.all([
    exposeAssets(compute, assets, set.events, curves),
    redispatched(given),
  ])
  const wet = exposed.nodeIntensity.findIndex(Number.isNaN)
  if (wet >= 0)
    throw new InputError(
      `Node “${nodeId(grid, wet)}” lies under water, and its ground height is empty.`,
      'Fill it in, since a level alone gives no depth.',
    )
  const { nodeKv, lineKv } = assets
  const table = { rows: curves[0].rows, factor: curves[0].factor }
  const draws = drawsOf(assets, choices.independentCircuits)
  return {
    ...exposed,
    assets,
    radial: radialGrid(network),
    sampling: { network, draws, seed, table, nodeKv, lineKv },
  }
}

export async function riskModel(
  context: StudyContext,
  choices: HazardChoices,
  withRange: boolean,
): Promise<RiskModel> {
  const grid = await context.grid()
  const bounds = boundsOf(grid.nodes, grid.lines.routes)
  if (!bounds) throw new InputError(lacksPlaces(grid) ?? '', '')
  const set = await eventsOf(context, choices, bounds)
  const chosen = await curvesFor(context, choices, set)
  const setting = await supplySetting(context, choices)
  const rivals = withRange
    ? rivalCurves(set.unit).filter(({ rows, factor }) => rows !== chosen.rows || factor !== chosen.factor)
    : []
  const basis = { setting, set, curves: [chosen, ...rivals], compute: context.compute }
  const exposed = await exposeGrid(basis, choices, context.seed)
  warnOfUnexposed(grid, exposed.assets, chosen, context.warn)
  return { ...basis, ...exposed, bounds }
}

/** Enough samples for an error of a few per cent, as far as that takes seconds. */
export function usualRuns({ sampling: { network }, set }: RiskModel, crews: number | undefined): number {
  const forModel = network.flows ? (crews ? 40 : 200) : crews ? 300 : 1000
  const forSize =
    ((network.flows ? 1.2e6 : 6e7) / (network.load.length + network.from.length)) * (crews ? 0.25 : 1)
  return Math.max(10, Math.round(Math.min(forModel, forSize) / Math.max(1, set.events.length / 5)))
}
