import { expect, test } from 'vitest'
import { clusteredUpToKm, fitDecay, followsPowerLaw } from '../../../src-main/engine/spatial/decay'
import { noPairs } from '../../../src-main/engine/spatial/pair-counts'
import {
  CORRELATION_TOLERANCE,
  sampledCorrelations,
} from '../../../src-main/engine/spatial/sampled-correlation'

/** Bins that double in width from 1 km, where chance reaches 0.05. A bin of NaN has no pairs. */
const binsOf = (correlations: number[]) =>
  correlations.map((correlation, at) => ({
    fromKm: 2 ** at,
    toKm: 2 ** (at + 1),
    km: 2 ** (at + 0.5),
    pairs: Number.isNaN(correlation) ? 0 : 100,
    failedPairs: 0,
    correlation,
    standardError: 0,
    chanceLow: -0.05,
    chanceHigh: 0.05,
  }))

test('a correlation that halves as the distance doubles has exponent 1, whatever the bins below zero', () => {
  const decay = fitDecay(binsOf([-0.1, 0.8, 0.4, 0, 0.1, 0.05, -0.02]))!
  expect(decay).toMatchObject({ exponent: expect.closeTo(1, 10), fromKm: 2, toKm: 64, bins: 4 })
  expect(followsPowerLaw(decay)).toBe(true)
})

test('too few bins, a rising correlation and a poor fit are no power law', () => {
  expect(fitDecay(binsOf([0.8, 0.4, 0.2, -0.1]))).toBeUndefined()
  expect(followsPowerLaw(fitDecay(binsOf([0.1, 0.2, 0.4, 0.8]))!)).toBe(false)
  expect(followsPowerLaw(fitDecay(binsOf([0.8, 0.01, 0.8, 0.01]))!)).toBe(false)
})

test.each([
  [[0.3, 0.2, 0.1, 0, 0.2, 0.2], 8],
  [[0.3, 0, 0.2, 0.2], 16],
  [[0.3, NaN, 0.2, 0], 8],
  [[0.3, 0, 0.2, 0], undefined],
])('with correlations %j, clustering reaches %s km', (correlations, km) =>
  expect(clusteredUpToKm(binsOf(correlations))).toBe(km),
)

test('a sample that is too noisy is refined until the tolerance holds', async () => {
  // Half of the points fail, so the 10⁹ pairs with none, one or both failed are as 1 : 2 : 1.
  const pairs = [0.25e9, 0.5e9, 0.25e9]
  const errors: number[] = []
  async function count(strides: Float64Array) {
    const counts = noPairs(1)
    counts.pairs.set(pairs)
    counts.variance.set(pairs.map((size, kind) => size * (strides[kind] - 1)))
    counts.one.fill(pairs[1])
    counts.both.fill(pairs[2])
    errors.push(Math.sqrt(counts.variance.reduce((sum, value) => sum + value)) / 1e9)
    return counts
  }
  const [bin] = await sampledCorrelations(count, 1, { count: 50_000, failedCount: 25_000 })
  const allowed = CORRELATION_TOLERANCE / 4.5
  expect(errors.at(-2)).toBeGreaterThan(allowed)
  expect(bin).toMatchObject({ correlation: 0, standardError: expect.closeTo(errors.at(-1)!, 12) })
  expect(bin.standardError).toBeLessThan(allowed)
})
