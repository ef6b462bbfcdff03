// How thinly pairs of points may be sampled, if the correlation is to stay within a tolerance.
import { binCorrelation, type BinCorrelation } from './correlation'
import { PAIR_KINDS, type PairCounts } from './pair-counts'
import type { MarkedPoints } from './scored-points'

export const CORRELATION_TOLERANCE = 0.005
/** An estimate is accepted when the tolerance is this many standard errors. */
const ERRORS_IN_TOLERANCE = 4.5
const PILOT_SAMPLES = 300
const SAMPLES = 60_000

/** Counts the pairs of each bin and kind. Near a bin's edge it looks at one pair in a stride, so strides of 1 are exact. */
export type StridedCount = (strides: Float64Array) => Promise<PairCounts>

export const binCorrelations = (counts: PairCounts, bins: number, points: MarkedPoints): BinCorrelation[] =>
  Array.from({ length: bins }, (_, bin) => binCorrelation(counts, bin, points))

/** A rough upper bound on the pairs of each bin and kind, from ever finer samples until each has been met often. */
async function pilotSizes(count: StridedCount, bins: number, pointCount: number): Promise<Float64Array> {
  let sizes = new Float64Array(bins * PAIR_KINDS).fill(pointCount ** 2)
  for (;;) {
    const strides = sizes.map((size) => Math.max(1, size / PILOT_SAMPLES))
    const { pairs } = await count(strides)
    // A bin in which the sample finds no pair holds at most a few strides' worth.
    sizes = pairs.map((found, i) => found + 3 * strides[i])
    const isSettled = strides.every((stride, i) => stride === 1 || pairs[i] > 30 * stride)
    if (isSettled) return sizes
  }
}

/** Samples more finely in each bin whose standard error is too large, until none is. */
export async function sampledCorrelations(
  count: StridedCount,
  bins: number,
  points: MarkedPoints,
): Promise<BinCorrelation[]> {
  const sizes = await pilotSizes(count, bins, points.count)
  let strides = sizes.map((size) => Math.max(1, size / SAMPLES))
  for (;;) {
    const result = binCorrelations(await count(strides), bins, points)
    // Each bin's variance, as a multiple of what is allowed.
    const excess = result.map(
      ({ standardError }) => ((ERRORS_IN_TOLERANCE * standardError) / CORRELATION_TOLERANCE) ** 2,
    )
    if (excess.every((factor) => factor <= 1)) return result
    strides = strides.map((stride, i) => {
      const refinement = Math.max(1, 2 * excess[Math.floor(i / PAIR_KINDS)])
      return Math.max(1, stride / refinement)
    })
  }
}
