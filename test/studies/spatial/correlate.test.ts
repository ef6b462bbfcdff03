import fc from 'fast-check'
import { expect, test } from 'vitest'
import { computeOn, thisThread } from '../../../src-main/compute/compute'
import { indices, total } from '../../../src-main/engine/arrays'
import { Random } from '../../../src-main/engine/random'
import { fitPowerLaw, logarithmicEdges } from '../../../src-main/engine/spatial/correlation'
import { labelledPoints } from '../../../src-main/engine/spatial/labelled-points'
import { scoredPoints } from '../../../src-main/engine/spatial/scored-points'
import { distanceKm, greatCircleKm } from '../../../src-main/engine/spatial/sphere'
import { correlate } from '../../../src-main/studies/shared/correlation/correlate'
import { SEEDED } from '../../support/graphs'

const compute = computeOn(thisThread)

/** Towns astride the 180th meridian, some nodes at one place, and failures commoner in the first town. */
function scatter(count: number, seed: number, share: number) {
  const random = new Random(seed)
  const [lon, lat, failed] = [new Float64Array(count), new Float64Array(count), new Uint8Array(count)]
  for (let i = 0; i < count; i++) {
    const [town, spread] = [i % 7, i % 11 ? 0.1 : 0]
    lon[i] = ((359 + 0.4 * town + spread * random.normal()) % 360) - 180
    lat[i] = -17 + 0.3 * (town % 3) + spread * random.normal()
    failed[i] = Number(i === 0 || (i > 1 && random.next() < (town === 0 ? 5 * share : share)))
  }
  return { places: { lon, lat }, failed, points: labelledPoints({ lon, lat }, indices(count), failed, seed) }
}

test('London to Paris is 343.5 km', () => {
  expect(greatCircleKm(-0.1278, 51.5074, 2.3522, 48.8566)).toBeCloseTo(343.56, 1)
})

test('pair counts and correlations equal those of a loop over all pairs', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.integer({ min: 2, max: 300 }),
      fc.nat(),
      fc.constantFrom(0, 3),
      async (count, seed, first) => {
        const { places, failed, points } = scatter(count, seed, 0.15)
        const edges = [first, 10, 25, 60, 150]
        const mean = points.failedCount / count
        const wanted = edges.slice(1).map(() => ({ pairs: 0, failedPairs: 0, sum: 0 }))
        for (let i = 0; i < count; i++)
          for (let j = 0; j < i; j++) {
            const bin = wanted[edges.findLastIndex((edge) => distanceKm(places, i, j) >= edge)]
            if (!bin) continue
            bin.pairs++
            bin.failedPairs += failed[i] & failed[j]
            bin.sum += (failed[i] - mean) * (failed[j] - mean)
          }
        const bins = await correlate(points, edges, { compute, seed })
        wanted.forEach(({ pairs, failedPairs, sum }, bin) => {
          expect(bins[bin]).toMatchObject({ pairs, failedPairs, standardError: 0 })
          if (pairs) expect(bins[bin].correlation).toBeCloseTo(sum / pairs / (mean * (1 - mean)), 10)
        })
      },
    ),
    { ...SEEDED, numRuns: 25 },
  )
})

test.each([0.1, 0.002])(
  'with %d of the nodes failing, the estimate is within 0.005 of the exact value',
  async (share) => {
    const { points } = scatter(4500, 3, share)
    const edges = logarithmicEdges(300)
    const exact = await correlate(points, edges, { compute, seed: 1 })
    const estimated = await correlate(points, edges, { compute, seed: 1, exactUpTo: 0 })
    expect(estimated.some(({ standardError }) => standardError > 0)).toBe(true)
    for (const [bin, { pairs, correlation }] of exact.entries())
      if (pairs > 0) expect(Math.abs(estimated[bin].correlation - correlation)).toBeLessThan(0.005)
  },
)

/** The same towns, whose failed nodes fail up to nine times, and the first node 200 times. */
function repeated(count: number, seed: number) {
  const { places, failed } = scatter(count, seed, 0.15)
  const counts = Float64Array.from(failed, (isFailed, node) => (node ? isFailed * (1 + (node % 9)) : 200))
  return { places, counts, points: scoredPoints(places, indices(count), counts, seed) }
}

test('the correlation of counts equals that of a loop over all pairs', async () => {
  const property = fc.asyncProperty(fc.integer({ min: 2, max: 300 }), fc.nat(), async (count, seed) => {
    const { places, counts, points } = repeated(count, seed)
    const edges = [0, 10, 25, 60, 150]
    const offsets = counts.map((value) => value - total(counts) / count)
    const variance = total(offsets.map((offset) => offset ** 2)) / count
    const products = edges.map((): number[] => [])
    for (let i = 0; i < count; i++)
      for (let j = 0; j < i; j++)
        products[edges.findLastIndex((edge) => distanceKm(places, i, j) >= edge)].push(
          offsets[i] * offsets[j],
        )
    for (const [bin, { pairs, correlation }] of (
      await correlate(points, edges, { compute, seed })
    ).entries()) {
      expect(pairs).toBe(products[bin].length)
      if (pairs) expect(correlation).toBeCloseTo(total(products[bin]) / pairs / variance, 5)
    }
  })
  await fc.assert(property, { ...SEEDED, numRuns: 25 })
})

test('the estimate for counts is within 0.005 of the exact value, and chance straddles zero', async () => {
  const { points } = repeated(3000, 3)
  const edges = [0, 10, 25, 60, 150]
  const exact = await correlate(points, edges, { compute, seed: 1 })
  const estimated = await correlate(points, edges, { compute, seed: 1, exactUpTo: 0 })
  expect(estimated.some(({ standardError }) => standardError > 0)).toBe(true)
  for (const [bin, { correlation, chanceLow, chanceHigh }] of exact.entries()) {
    expect(Math.abs(estimated[bin].correlation - correlation)).toBeLessThan(0.005)
    expect(chanceLow * chanceHigh).toBeLessThan(0)
  }
})

test('clustered failures rise above a chance band that straddles zero', async () => {
  const [near] = await correlate(scatter(2000, 5, 0.1).points, [0, 20], { compute, seed: 1 })
  expect(near.chanceLow).toBeLessThan(0)
  expect(near.chanceHigh).toBeGreaterThan(0)
  expect(near.correlation).toBeGreaterThan(5 * near.chanceHigh)
})

test('a power law is recovered', () => {
  const x = [1, 3, 10, 40]
  const law = fitPowerLaw(
    x,
    x.map((km) => 0.5 * km ** -1.13),
  )
  expect(law).toEqual({
    exponent: expect.closeTo(1.13, 10),
    scale: expect.closeTo(0.5, 10),
    rSquared: expect.closeTo(1, 10),
  })
})
