import { countPairs } from '../../compute/tasks/pair-counts'
import { binCorrelation, type BinCorrelation } from '../../engine/spatial/correlation'
import type { LabelledPoints } from '../../engine/spatial/labelled-points'
import { dealPairs, PAIR_KINDS, noPairs, type PairCounts } from '../../engine/spatial/pair-counts'
import { chordOfKm } from '../../engine/spatial/sphere'
import type { Compute } from '../../task'

export const EXACT_UP_TO = 50_000
export const CORRELATION_TOLERANCE = 0.005
/** An estimate is accepted when the tolerance is this many standard errors. */
const ERRORS_IN_TOLERANCE = 4.5
const PILOT_SAMPLES = 300
const SAMPLES = 60_000
const PARTS = 16

/** C for each bin between `edgesKm`. Above `exactUpTo` points, pairs near a bin's edge are sampled. */
export async function correlate(
  points: LabelledPoints,
  edgesKm: number[],
  { compute, seed, exactUpTo = EXACT_UP_TO }: { compute: Compute; seed: number; exactUpTo?: number },
): Promise<BinCorrelation[]> {
  const bins = edgesKm.length - 1
  // An edge beyond the antipode must take in even the antipode.
  const edges = Float64Array.from(edgesKm, (km) => (chordOfKm(km) === 2 ? 3 : chordOfKm(km)))
  const hands = dealPairs(points.tree, PARTS)
  let pass = 0
  const count = async (strides: Float64Array): Promise<PairCounts> => {
    const parts = hands.map((cellPairs, hand) => ({
      cellPairs,
      edges,
      strides,
      seed,
      stream: 1 + hand + PARTS * pass,
    }))
    pass++
    const sum = noPairs(bins)
    for await (const counts of compute.stream(countPairs, points, parts, {
      label: 'Counting pairs of nodes',
    }))
      for (const key of ['pairs', 'variance', 'both', 'one'] as const)
        counts[key].forEach((value, i) => (sum[key][i] += value))
    return sum
  }
  const correlations = (counts: PairCounts): BinCorrelation[] =>
    Array.from({ length: bins }, (_, bin) => binCorrelation(counts, bin, points.failedCount / points.count))

  let strides = new Float64Array(bins * PAIR_KINDS).fill(1)
  if (points.count <= exactUpTo) return correlations(await count(strides))

  // Rough passes find how many pairs each bin holds; one that shows none holds at most a few strides' worth.
  let sizes = strides.map(() => points.count ** 2)
  for (let settled = false; !settled;) {
    const rough = sizes.map((size) => Math.max(1, size / PILOT_SAMPLES))
    const { pairs } = await count(rough)
    sizes = pairs.map((found, i) => found + 3 * rough[i])
    settled = rough.every((stride, i) => stride === 1 || pairs[i] > 30 * stride)
  }
  strides = sizes.map((size) => Math.max(1, size / SAMPLES))
  for (;;) {
    const result = correlations(await count(strides))
    const excess = result.map(
      ({ standardError }) => ((ERRORS_IN_TOLERANCE * standardError) / CORRELATION_TOLERANCE) ** 2,
    )
    if (excess.every((factor) => factor <= 1)) return result
    strides = strides.map((stride, i) =>
      Math.max(1, stride / Math.max(1, 2 * excess[Math.floor(i / PAIR_KINDS)])),
    )
  }
}
