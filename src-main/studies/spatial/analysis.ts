import { binDistance, logarithmicEdges } from '../../engine/spatial/correlation'
import {
  clusteredUpToKm,
  fitDecay,
  followsPowerLaw,
  type CorrelationDecay,
  type DistanceBin,
} from '../../engine/spatial/decay'
import { greatestExtentKm } from '../../engine/spatial/extent'
import { labelledPoints } from '../../engine/spatial/labelled-points'
import { InputError } from '../../errors'
import { failedSet, type FailedSet } from '../shared/attack/failed-set'
import type { StudyContext } from '../study'
import { correlate, EXACT_UP_TO } from './correlate'
import type { SpatialChoices } from './parameters'

export interface SpatialAnalysis {
  failed: FailedSet
  /** Whether every pair of nodes was counted. */
  isExact: boolean
  bins: DistanceBin[]
  /** The best power law, and the same again only if it is good enough to report. */
  fit?: CorrelationDecay
  powerLaw?: CorrelationDecay
  /** The distance up to which the failures cluster, if they do. */
  reachKm?: number
}

export async function analyseSpatial(
  context: StudyContext,
  choices: SpatialChoices,
): Promise<SpatialAnalysis> {
  const { nodes } = await context.grid()
  const failed = await failedSet(context, choices)
  const { located, isFailed, count, adjective } = failed
  if (count === 0 || count === located.length)
    throw new InputError(
      `${count ? 'Every' : 'No'} located node is ${adjective}, so there is no pattern to measure.`,
      'Give another list of nodes, or another loss level.',
    )
  const edges = choices.bins ?? logarithmicEdges(greatestExtentKm(nodes, located))
  const points = labelledPoints(nodes, located, isFailed, context.seed)
  const correlations = await correlate(points, edges, context)
  const all = correlations.map((bin, i): DistanceBin => ({
    ...bin,
    fromKm: edges[i],
    toKm: edges[i + 1],
    km: binDistance(edges[i], edges[i + 1]),
  }))
  // The user's own bins are all shown, but a default bin is dropped if no pair falls in it.
  const bins = choices.bins ? all : all.filter(({ pairs }) => pairs > 0)
  const fit = fitDecay(bins)
  return {
    failed,
    isExact: located.length <= EXACT_UP_TO,
    bins,
    fit,
    powerLaw: fit && followsPowerLaw(fit) ? fit : undefined,
    reachKm: clusteredUpToKm(bins),
  }
}
