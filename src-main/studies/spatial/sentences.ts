import { FEWEST_FITTED_BINS } from '../../engine/spatial/decay'
import { CORRELATION_TOLERANCE } from '../../engine/spatial/sampled-correlation'
import type { Answer } from '../../results/result'
import { formatNumber } from '../../results/sentences/phrases'
import { EXACT_UP_TO } from '../shared/correlation/correlate'
import { isObserved } from '../shared/failed-set/failed-set'
import { failuresNoun, stormCaveat } from '../shared/failed-set/sentences'
import type { SpatialAnalysis } from './analysis'

function decayNote({ fit, powerLaw }: SpatialAnalysis): string {
  if (!fit)
    return `No power law was found: fewer than ${FEWEST_FITTED_BINS} distances show a positive correlation.`
  if (fit.exponent <= 0) return 'No power law was found: the correlation does not fall with distance.'
  const quality = `R² ${formatNumber(fit.rSquared, 2)}, from ${formatNumber(fit.fromKm)} to ${formatNumber(fit.toKm)} km`
  if (!powerLaw) return `No power law was found: the best one fits poorly (${quality}).`
  return `The correlation fades as a power law of distance, with exponent γ = ${formatNumber(fit.exponent, 2)} (${quality}).`
}

export function spatialSentences(analysis: SpatialAnalysis): Omit<Answer, 'summary'> {
  const { failed, isExact, reachKm } = analysis
  const notes = [decayNote(analysis), failed.note, ...stormCaveat(failed)]
  if (failed.repeats?.exposure.byNode)
    notes.push(
      `The counts are taken as they are, so the correlation also shows where nodes have more ${failed.repeats.exposure.unit}.`,
    )
  if (!isExact)
    notes.push(
      `With over ${formatNumber(EXACT_UP_TO)} nodes, pair counts are estimated, and the correlation is right to within ${CORRELATION_TOLERANCE}.`,
    )
  return {
    headline: reachKm
      ? `The ${failuresNoun(failed)} lie closer together than chance would put them, up to about ${formatNumber(reachKm)} km apart.`
      : `The ${failuresNoun(failed)} show no more clustering than chance would give.`,
    notes,
    observed: isObserved(failed) || undefined,
  }
}
