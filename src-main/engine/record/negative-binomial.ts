// Counts of faults as a negative binomial with the mean E = a × length^b and the shape k, by maximum likelihood.
import { extent, total } from '../arrays'

export interface CountModel {
  /** ln a, since a itself can overflow where lengths hardly differ. */
  logScale: number
  /** b. Where the counts cannot settle it, it is 1. */
  exponent: number
  isExponentFitted: boolean
  /** k, which is Infinity if the counts vary no more than by chance. */
  shape: number
}

const LEAST_SHAPE = 1e-6
const GREATEST_SHAPE = 1e6
const HALVINGS = 30
const MOST_NEWTON_STEPS = 500
const SETTLED = 1e-6
/** Lengths that differ by less than this share differ only by rounding. */
const SAME_LENGTH = 1e-6

/** ln E = level + exponent × x, where x is the logarithm of a length less their mean. */
interface Mean {
  level: number
  exponent: number
}

interface Counts {
  counts: Int32Array
  x: Float64Array
  xRange: [number, number]
  isExponentFitted: boolean
  /** Item j is the number of counts above j. */
  above: Float64Array
}

/** If all faults lie on the longest lines, or all on the shortest, the likelihood rises with |b| for ever. */
function settlesExponent(counts: Int32Array, x: Float64Array): boolean {
  const [shortest, longest] = extent(x)
  const [least, greatest] = extent(x.filter((_, line) => counts[line] > 0))
  return greatest > shortest + SAME_LENGTH && least < longest - SAME_LENGTH
}

function countsAbove(counts: Int32Array): Float64Array {
  const above = new Float64Array(extent(counts)[1])
  for (const count of counts) if (count > 0) above[count - 1]++
  for (let j = above.length - 2; j >= 0; j--) above[j] += above[j + 1]
  return above
}

/** Newton's step on the log-likelihood, which for a fixed shape is concave in the level and the exponent. */
function newtonStep({ counts, x, isExponentFitted }: Counts, mean: Mean, shape: number): Mean {
  let [slope, slopeX, curve, curveX, curveXX] = [0, 0, 0, 0, 0]
  for (let line = 0; line < counts.length; line++) {
    const expected = Math.exp(mean.level + mean.exponent * x[line])
    const spread = 1 + expected / shape
    const residual = (counts[line] - expected) / spread
    const weight = (expected * (1 + counts[line] / shape)) / (spread * spread)
    slope += residual
    slopeX += residual * x[line]
    curve += weight
    curveX += weight * x[line]
    curveXX += weight * x[line] * x[line]
  }
  const determinant = curve * curveXX - curveX * curveX
  if (!isExponentFitted || !(determinant > 0)) return { level: slope / curve, exponent: 0 }
  return {
    level: (curveXX * slope - curveX * slopeX) / determinant,
    exponent: (curve * slopeX - curveX * slope) / determinant,
  }
}

function likeliestMean(data: Counts, start: Mean, shape: number): Mean {
  const mean = { ...start }
  for (let steps = 0; steps < MOST_NEWTON_STEPS; steps++) {
    const step = newtonStep(data, mean, shape)
    const change = Math.max(...data.xRange.map((x) => Math.abs(step.level + step.exponent * x)))
    // The curvature grows at most as e^change along the step, so this much of it never overshoots.
    const damping = change > 0 ? Math.log1p(change) / change : 0
    mean.level += damping * step.level
    mean.exponent += damping * step.exponent
    if (change < SETTLED) break
  }
  return mean
}

/** The slope of the log-likelihood in the shape. ψ(n + k) − ψ(k) is the sum of 1 / (k + j) over j < n. */
function slopeInShape({ counts, x, above }: Counts, mean: Mean, shape: number): number {
  let slope = total(above.map((lines, j) => lines / (shape + j)))
  for (let line = 0; line < counts.length; line++) {
    const expected = Math.exp(mean.level + mean.exponent * x[line])
    slope += (expected - counts[line]) / (shape + expected) - Math.log1p(expected / shape)
  }
  return slope
}

function likeliestShape(data: Counts, poisson: Mean): { mean: Mean; shape: number } {
  if (slopeInShape(data, poisson, GREATEST_SHAPE) >= 0) return { mean: poisson, shape: Infinity }
  let [low, high] = [LEAST_SHAPE, GREATEST_SHAPE]
  let mean = poisson
  for (let halving = 0; halving < HALVINGS; halving++) {
    const shape = Math.sqrt(low * high)
    mean = likeliestMean(data, mean, shape)
    if (slopeInShape(data, mean, shape) > 0) low = shape
    else high = shape
  }
  return { mean, shape: Math.sqrt(low * high) }
}

/** The lengths must be above 0. */
export function fitCounts(counts: Int32Array, lengths: Float64Array): CountModel {
  const faults = total(counts)
  if (faults === 0) return { logScale: -Infinity, exponent: 1, isExponentFitted: false, shape: Infinity }
  const logs = lengths.map(Math.log)
  const centre = total(logs) / logs.length
  const x = logs.map((value) => value - centre)
  const isExponentFitted = settlesExponent(counts, x)
  const data = { counts, x, xRange: extent(x), isExponentFitted, above: countsAbove(counts) }
  const byLength = { level: Math.log(faults / total(lengths)) + centre, exponent: 1 }
  const { mean, shape } = likeliestShape(data, likeliestMean(data, byLength, Infinity))
  const logScale = mean.level - mean.exponent * centre
  return { logScale, exponent: mean.exponent, isExponentFitted, shape }
}

/** E (n + k) / (E + k): what a line's own count and the lines of its length together let one expect of it. */
export function expectedCount(
  { logScale, exponent, shape }: CountModel,
  count: number,
  length: number,
): number {
  const usual = Math.exp(logScale + exponent * Math.log(length))
  return (usual * (1 + count / shape)) / (1 + usual / shape)
}
