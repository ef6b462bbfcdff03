import { binDistance } from '../../../engine/spatial/correlation'
import {
  clusteredUpToKm,
  fitDecay,
  followsPowerLaw,
  type CorrelationDecay,
  type DistanceBin,
} from '../../../engine/spatial/decay'
import type { MarkedPoints } from '../../../engine/spatial/scored-points'
import type { StudyContext } from '../../study'
import { correlate, EXACT_UP_TO } from './correlate'

export interface Correlogram {
  /** Whether every pair was counted. */
  isExact: boolean
  bins: DistanceBin[]
  /** The best power law, and the same again only if it is good enough to report. */
  fit?: CorrelationDecay
  powerLaw?: CorrelationDecay
  /** The distance up to which the failures cluster, if they do. */
  reachKm?: number
}

/** A bin in which no pair falls is dropped, unless `keepsEmpty`, as for the user's own bins. */
export async function correlogramOf(
  points: MarkedPoints,
  edges: number[],
  context: StudyContext,
  keepsEmpty = false,
): Promise<Correlogram> {
  const correlations = await correlate(points, edges, context)
  const all = correlations.map((bin, i): DistanceBin => ({
    ...bin,
    fromKm: edges[i],
    toKm: edges[i + 1],
    km: binDistance(edges[i], edges[i + 1]),
  }))
  const bins = keepsEmpty ? all : all.filter(({ pairs }) => pairs > 0)
  const fit = fitDecay(bins)
  return {
    isExact: points.count <= EXACT_UP_TO,
    bins,
    fit,
    powerLaw: fit && followsPowerLaw(fit) ? fit : undefined,
    reachKm: clusteredUpToKm(bins),
  }
}
