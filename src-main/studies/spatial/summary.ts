import type { Findings } from '../../results/findings'
import { keyFigure } from '../../results/key-figures'
import type { Answer } from '../../results/result'
import type { SpatialAnalysis } from './analysis'

export const spatialSummary = ({
  failed,
  isExact,
  fit,
  powerLaw,
  reachKm,
}: SpatialAnalysis): Answer['summary'] => ({
  failed: failed.count,
  failedNodes: failed.sets[0].length,
  located: failed.located.length,
  exact: isExact,
  clusteredUpToKm: reachKm ?? null,
  gamma: powerLaw?.exponent ?? null,
  fit: fit
    ? { exponent: fit.exponent, rSquared: fit.rSquared, fromKm: fit.fromKm, toKm: fit.toKm, bins: fit.bins }
    : null,
})

export const spatialFindings = ({ reachKm }: SpatialAnalysis): Findings => ({
  nothingFound: !reachKm,
  figures: [keyFigure('Clustering reaches (km)', reachKm ?? null, 'km')],
})
