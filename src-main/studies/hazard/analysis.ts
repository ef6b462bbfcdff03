// All that the hazard study works out, before it is put into words, tables and maps.
import { extent, products } from '../../engine/arrays'
import { intactSupply } from '../../engine/hazard/risk/assess'
import { lossSquares, type LossSquare } from '../../engine/hazard/risk/loss-squares'
import { lossByReturnPeriod, type LossByPeriod } from '../../engine/hazard/risk/return-periods'
import type { Risk } from '../../engine/hazard/risk/risk'
import { onceFor } from '../../engine/once'
import type { Loss } from '../../engine/supply/network'
import { loadTowns } from '../../formats/gis/atlas'
import { nearestTown, toldApart } from '../../grid/atlas'
import { option, phrase } from '../../messages'
import { inWords } from '../../results/amounts'
import { percent } from '../../results/sentences/phrases'
import { RANGE_SHARE, riskModel, risksOf, usualRuns, type RiskModel } from '../shared/risk/risk-model'
import { periodOf } from '../shared/risk/sentences'
import { regionReport, shareAdded, type RegionReport } from '../shared/supply/by-region'
import { priorityReport } from '../shared/supply/priority-sites'
import type { StudyContext } from '../study'
import { lossBeyondGrid, type BeyondGridLoss } from './beyond-grid'
import { besideModel, readObserved, type ObservedOutages } from './observed'
import type { HazardStudyChoices } from './parameters'
import { overHours, tollOf, type Toll } from './toll'
import { typicalSample } from './typical-sample'

/** The other curves and the assets' shares of the loss need fewer samples than the main figure. */
const MOST_SIDE_RUNS = 300

export interface HazardAnalysis {
  model: RiskModel
  choices: HazardStudyChoices
  runs: number
  /** The risk by the curves in use. */
  risk: Risk
  /** The risk by each of the model's sets of curves, the one in use first. */
  risks: Risk[]
  /** What the grid lacks before any event. */
  intact: Loss
  toll: Toll
  /** Each node's share that the event cuts off, without what it lacked before. */
  addedShare: Float64Array
  /** The greatest intensity on the grid, which is 0 if the event misses it. */
  peak: number
  regions?: RegionReport
  beyondGrid?: BeyondGridLoss
  priority: ReturnType<typeof priorityReport>
  observed?: ObservedOutages
  periods?: LossByPeriod
}

export async function analyseHazard(
  context: StudyContext,
  choices: HazardStudyChoices,
): Promise<HazardAnalysis> {
  const model = await riskModel(context, choices, choices.curveRange)
  const { setting, set, curves } = model
  const { crews } = choices
  if (choices.bypassHours !== undefined && !crews)
    context.warn(
      phrase`Without ${option('crews')} no hours are worked out, so ${option('bypassHours')} changes nothing.`,
    )
  const observedPeaks = choices.observed
    ? await readObserved(context, choices.observed, setting, set.title)
    : undefined
  const runs = choices.runs ?? usualRuns(model, crews)
  const sideRuns = Math.min(
    runs,
    MOST_SIDE_RUNS,
    Math.max(3, Math.round(RANGE_SHARE * usualRuns(model, undefined))),
  )
  const risks = await risksOf(model, [
    { runs, crews, byNode: true, spread: true, gainRuns: MOST_SIDE_RUNS },
    ...curves.slice(1).map((_, rival) => ({ curves: rival + 1, runs: sideRuns })),
  ])
  const [risk] = risks
  const { share, hoursOut } = risk
  const { share: intactShare, ...intact } = await intactSupply(model.sampling.network)
  const [, peak] = extent([0, ...model.peak])
  const toll = tollOf(model, choices, risk, intact)
  const shareBefore = set.isSet ? undefined : intactShare
  const addedShare = shareAdded(share, shareBefore)
  const beyondGrid = await lossBeyondGrid(model)
  const siteInWords = (node: number): string =>
    `${percent(share[node])} of its supply${hoursOut ? `, ${inWords(overHours(toll, hoursOut[node], 'hours'))}` : ''}${periodOf(set)}`
  return {
    model,
    choices,
    runs,
    risk,
    risks,
    intact,
    toll,
    addedShare,
    beyondGrid,
    peak,
    regions: regionReport(setting, share, hoursOut, shareBefore),
    priority: priorityReport(setting, share, siteInWords, hoursOut),
    observed: observedPeaks && besideModel(setting, observedPeaks, addedShare, beyondGrid),
    periods: set.isSet && peak > 0 ? lossByReturnPeriod(set, risk) : undefined,
  }
}

export const sampleOf = onceFor(({ model, risk }: HazardAnalysis) => typicalSample(model, risk))

export type RiskHotspot = LossSquare & { name: string }

/** The squares with the most expected loss, each named after its nearest town. */
export const hotspotsOf = onceFor(({ model, addedShare: share }: HazardAnalysis): RiskHotspot[] => {
  const { grid, network } = model.setting
  const customersOut = network.customers && products(network.customers, share)
  const squares = lossSquares(grid.nodes, products(network.load, share), customersOut)
  return toldApart(
    squares.map((square) => ({ name: nearestTown(loadTowns(), square.lon, square.lat).name, ...square })),
  )
})
