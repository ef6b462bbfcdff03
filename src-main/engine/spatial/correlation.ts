import { total } from '../arrays'
import { LABELLINGS } from './labelled-points'
import { PAIR_KINDS, type PairCounts } from './pair-counts'
import type { MarkedPoints } from './scored-points'

export interface BinCorrelation {
  pairs: number
  failedPairs: number
  /** NaN for a bin without pairs. */
  correlation: number
  /** The error from sampling; 0 if every pair was counted. */
  standardError: number
  /** The least and greatest correlation among the shuffles of the failures. */
  chanceLow: number
  chanceHigh: number
}

/** The sum of (xᵢ − x̄)(xⱼ − x̄) over the variance for a bin's pairs, and the sampling variance of the observed one. */
interface ProductSums {
  byLabelling: number[]
  varianceAbout(correlation: number): number
}

/** `share` is the share of the points that failed. */
function sumsOfLabels(counts: PairCounts, bin: number, pairs: number, share: number): ProductSums {
  // For a pair with none, one or both failed.
  const product = [share / (1 - share), -1, (1 - share) / share]
  const byLabelling = Array.from({ length: LABELLINGS }, (_, k) => {
    const both = counts.both[bin * LABELLINGS + k]
    const one = counts.one[bin * LABELLINGS + k]
    return product[0] * (pairs - both - one) + product[1] * one + product[2] * both
  })
  const varianceAbout = (correlation: number): number =>
    total(product.map((value, kind) => (value - correlation) ** 2 * counts.variance[bin * PAIR_KINDS + kind]))
  return { byLabelling, varianceAbout }
}

function sumsOfScores({ products, productMoments, variance }: PairCounts, bin: number): ProductSums {
  const weights = total(variance.subarray(bin * PAIR_KINDS, (bin + 1) * PAIR_KINDS))
  const [first, second] = productMoments.subarray(2 * bin)
  return {
    byLabelling: Array.from(products.subarray(bin * LABELLINGS, (bin + 1) * LABELLINGS)),
    varianceAbout: (correlation) =>
      Math.max(0, second - 2 * correlation * first + correlation ** 2 * weights),
  }
}

export function binCorrelation(counts: PairCounts, bin: number, points: MarkedPoints): BinCorrelation {
  const byKind = counts.pairs.subarray(bin * PAIR_KINDS, (bin + 1) * PAIR_KINDS)
  const pairs = total(byKind)
  const sums =
    'scores' in points
      ? sumsOfScores(counts, bin)
      : sumsOfLabels(counts, bin, pairs, points.failedCount / points.count)
  const [correlation, ...shuffled] = sums.byLabelling.map((sum) => (pairs > 0 ? sum / pairs : NaN))
  return {
    pairs: Math.round(pairs),
    failedPairs: Math.round(byKind[2]),
    correlation,
    standardError: pairs > 0 ? Math.sqrt(sums.varianceAbout(correlation)) / pairs : 0,
    chanceLow: Math.min(...shuffled),
    chanceHigh: Math.max(...shuffled),
  }
}

const ROUND_STEPS = [1, 1.6, 2.5, 4, 6.3]

/** Bin edges: 0, and then five round values in each decade, from about a thousandth of the extent to beyond it. */
export function logarithmicEdges(extentKm: number): number[] {
  const edges = [0]
  const reach = Math.max(extentKm, 0.001)
  for (let step = Math.floor(5 * Math.log10(reach / 1000)); edges[edges.length - 1] <= reach; step++) {
    const decade = Math.floor(step / 5)
    // Parsing gives the nearest double, which multiplying by a power of ten may not.
    edges.push(Number(`${ROUND_STEPS[step - 5 * decade]}e${decade}`))
  }
  return edges
}

/** Where a bin stands on a logarithmic axis. */
export const binDistance = (from: number, to: number): number => (from > 0 ? Math.sqrt(from * to) : to / 2)

export interface PowerLaw {
  /** y = scale × x^−exponent. */
  exponent: number
  scale: number
  rSquared: number
}

/** Least squares of log y on log x. */
export function fitPowerLaw(x: number[], y: number[]): PowerLaw {
  const mean = (values: number[]): number => total(values) / values.length
  const u = x.map(Math.log)
  const v = y.map(Math.log)
  const meanU = mean(u)
  const meanV = mean(v)
  const covariance = mean(u.map((value, i) => (value - meanU) * (v[i] - meanV)))
  const slope = covariance / mean(u.map((value) => (value - meanU) ** 2))
  const varianceV = mean(v.map((value) => (value - meanV) ** 2))
  return {
    exponent: -slope,
    scale: Math.exp(meanV - slope * meanU),
    rSquared: varianceV ? (slope * covariance) / varianceV : 0,
  }
}
