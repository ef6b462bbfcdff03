import { countPairs } from '../../../compute/tasks/pair-counts'
import type { BinCorrelation } from '../../../engine/spatial/correlation'
import { pairsByPart, noPairs, PAIR_KINDS, type PairCounts } from '../../../engine/spatial/pair-counts'
import { binCorrelations, sampledCorrelations } from '../../../engine/spatial/sampled-correlation'
import type { MarkedPoints } from '../../../engine/spatial/scored-points'
import { chordOfKm } from '../../../engine/spatial/sphere'
import type { Compute } from '../../../task'

export const EXACT_UP_TO = 50_000
const PARTS = 16

function addCounts(sum: PairCounts, counts: PairCounts): void {
  for (const key of Object.keys(sum) as (keyof PairCounts)[])
    for (let i = 0; i < counts[key].length; i++) sum[key][i] += counts[key][i]
}

/** The correlation in each bin between `edgesKm`. Above `exactUpTo` points, pairs near a bin's edge are sampled. */
export async function correlate(
  points: MarkedPoints,
  edgesKm: number[],
  { compute, seed, exactUpTo = EXACT_UP_TO }: { compute: Compute; seed: number; exactUpTo?: number },
): Promise<BinCorrelation[]> {
  const bins = edgesKm.length - 1
  // An edge beyond the antipode must take in even the antipode.
  const edges = Float64Array.from(edgesKm, (km) => (chordOfKm(km) === 2 ? 3 : chordOfKm(km)))
  const cellPairsByPart = pairsByPart(points.tree, PARTS)
  let pass = 0

  async function count(strides: Float64Array): Promise<PairCounts> {
    // Each part of each pass has a random stream of its own.
    const firstStream = 1 + PARTS * pass
    pass++
    const parts = cellPairsByPart.map((cellPairs, part) => ({
      cellPairs,
      edges,
      strides,
      seed,
      stream: firstStream + part,
    }))
    const sum = noPairs(bins)
    for await (const counts of compute.stream(countPairs, points, parts, {
      label: 'Counting pairs of places',
    }))
      addCounts(sum, counts)
    return sum
  }

  if (points.count > exactUpTo) return sampledCorrelations(count, bins, points)
  const everyPair = new Float64Array(bins * PAIR_KINDS).fill(1)
  return binCorrelations(await count(everyPair), bins, points)
}
