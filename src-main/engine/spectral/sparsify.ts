import type { Edges } from '../graph/weighted'
import type { EdgeSampler } from './sampler'
import { spectralError } from './spectral-error'

const GROWTH = 1.15
/** Lanczos approaches the error from below, so a sample must pass with this much to spare. */
const MARGIN = 1.005

export interface SparsifierTrial {
  rate: number
  kept: Edges
  error: number
}

/**
 * A sample at this rate, and its error. Measuring stops early once the error passes `enough`, and then gives a
 * lower bound.
 */
export function trialAt(sampler: EdgeSampler, rate: number, enough?: number): SparsifierTrial {
  const kept = sampler.sample(rate)
  const isWhole = kept.from.length === sampler.edges.from.length
  return { rate, kept, error: isWhole ? 0 : spectralError(sampler.edges, kept, enough) }
}

/** Yields trials in small steps from the `first` rate: up until one is within ε, or down while there is room. */
export function* trialsFor(
  sampler: EdgeSampler,
  epsilon: number,
  rates: { first: number; least: number },
): Generator<SparsifierTrial & { passes: boolean }> {
  const allowed = epsilon / MARGIN
  const judge = (rate: number): SparsifierTrial & { passes: boolean } => {
    const trial = trialAt(sampler, rate, allowed)
    return { ...trial, passes: trial.error <= allowed }
  }
  let trial = judge(rates.first)
  yield trial
  if (!trial.passes) {
    while (!trial.passes) {
      trial = judge(trial.rate * GROWTH)
      yield trial
    }
    return
  }
  // The error falls with the root of the rate, which says when a smaller sample is not worth measuring.
  while (trial.error * Math.sqrt(GROWTH) <= allowed && trial.rate / GROWTH >= rates.least) {
    trial = judge(trial.rate / GROWTH)
    yield trial
  }
}
