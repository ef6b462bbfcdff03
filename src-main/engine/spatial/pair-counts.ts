import type { Random } from '../random'
import type { BallTree } from './ball-tree'
import { LABELLINGS, type PartedPoints } from './labelled-points'

/** Pairs are of three kinds, by how many of the two are observed to fail. */
export const PAIR_KINDS = 3

/** Two cells of the tree (or one cell twice), standing for every pair of points between them. */
export interface CellPair {
  a: number
  b: number
  kind: number
}

export interface PairCounts {
  /** The number of pairs in each bin, of each kind. */
  pairs: Float64Array
  /** The sampling variance of `pairs`. */
  variance: Float64Array
  /** For each bin and labelling, the pairs in which both fail, and in which exactly one does. */
  both: Float64Array
  one: Float64Array
  /** For points with scores: the sum of each pair's product, for each bin and labelling. */
  products: Float64Array
  /** For each bin, the sums over the sampled pairs of weight² × the observed product, and of weight² × its square. */
  productMoments: Float64Array
}

export const noPairs = (bins: number): PairCounts => ({
  pairs: new Float64Array(bins * PAIR_KINDS),
  variance: new Float64Array(bins * PAIR_KINDS),
  both: new Float64Array(bins * LABELLINGS),
  one: new Float64Array(bins * LABELLINGS),
  products: new Float64Array(bins * LABELLINGS),
  productMoments: new Float64Array(bins * 2),
})

/** Visits the smaller cell pairs that hold the same pairs of points. At least one of the cells must have children. */
function splitPair(
  { child, ball }: BallTree,
  a: number,
  b: number,
  visit: (a: number, b: number) => void,
): void {
  if (a === b) {
    visit(child[a], child[a])
    visit(child[a], child[a] + 1)
    visit(child[a] + 1, child[a] + 1)
  } else if (child[a] && (!child[b] || ball[4 * a + 3] >= ball[4 * b + 3])) {
    visit(child[a], b)
    visit(child[a] + 1, b)
  } else {
    visit(a, child[b])
    visit(a, child[b] + 1)
  }
}

/** Every pair of points exactly once, as cell pairs shared evenly among the parts. */
export function pairsByPart(tree: BallTree, parts: number): CellPair[][] {
  const { start, end, child } = tree
  const mostPairs = end[1] ** 2 / (64 * parts)
  const byPart: CellPair[][] = Array.from({ length: parts }, () => [])
  let dealt = 0
  const deal = (a: number, b: number, kind: number): void => {
    if ((child[a] || child[b]) && (end[a] - start[a]) * (end[b] - start[b]) > mostPairs)
      splitPair(tree, a, b, (c, d) => deal(c, d, kind))
    else byPart[dealt++ % parts].push({ a, b, kind })
  }
  deal(1, 1, 0)
  deal(0, 1, 1)
  deal(0, 0, 2)
  return byPart
}

/** A cell pair is sampled, not split further, once it would yield no more than this many samples. */
const SAMPLES_PER_CELL_PAIR = 24

/**
 * Counts pairs by distance. Cell pairs that lie within one bin are counted whole. Of the others, one pair in
 * `strides[bin, kind]` is drawn and stands for that many, which is unbiased, and exact where the stride is 1.
 */
export abstract class PairCounter<Points extends PartedPoints> {
  protected readonly counts: PairCounts
  protected readonly bins: number
  private kind = 0

  /** `edges` are chords on the unit sphere, ascending. */
  constructor(
    protected readonly points: Points,
    private readonly edges: Float64Array,
    private readonly strides: Float64Array,
    private readonly random: Random,
  ) {
    this.bins = edges.length - 1
    this.counts = noPairs(this.bins)
  }

  /** Adds what the points carry, for all pairs between two cells, or within one. */
  protected abstract sumCells(a: number, b: number, bin: number): void

  protected abstract sumPair(i: number, j: number, bin: number, weight: number): void

  count(cellPairs: CellPair[]): PairCounts {
    for (const { a, b, kind } of cellPairs) {
      this.kind = kind
      this.visit(a, b)
    }
    return this.counts
  }

  /** −1 below the first edge, and `bins` from the last edge on. The search starts above `bin`. */
  private binOf(chord: number, bin: number): number {
    while (bin < this.bins && chord >= this.edges[bin + 1]) bin++
    return bin
  }

  private readonly visit = (a: number, b: number): void => {
    const { tree } = this.points
    const { ball, start, end, child } = tree
    const apart = chordBetween(ball, 4 * a, 4 * b)
    const reach = ball[4 * a + 3] + ball[4 * b + 3]
    const first = this.binOf(Math.max(0, apart - reach), -1)
    const last = this.binOf(apart + reach, first)
    if (last < 0 || first === this.bins) return
    if (first === last) return this.addWhole(a, b, first)

    let stride = Infinity
    for (let bin = Math.max(first, 0); bin <= Math.min(last, this.bins - 1); bin++)
      stride = Math.min(stride, this.strides[bin * PAIR_KINDS + this.kind])
    const size = (end[a] - start[a]) * (end[b] - start[b])
    if ((child[a] || child[b]) && size > SAMPLES_PER_CELL_PAIR * stride) splitPair(tree, a, b, this.visit)
    else if (stride > 1) this.addSample(a, b, first, stride)
    else
      for (let i = start[a]; i < end[a]; i++)
        for (let j = a === b ? i + 1 : start[b]; j < end[b]; j++) this.addPair(i, j, first, 1)
  }

  private addWhole(a: number, b: number, bin: number): void {
    const { tree } = this.points
    const sizeA = tree.end[a] - tree.start[a]
    const sizeB = tree.end[b] - tree.start[b]
    this.counts.pairs[bin * PAIR_KINDS + this.kind] += a === b ? (sizeA * (sizeA - 1)) / 2 : sizeA * sizeB
    this.sumCells(a, b, bin)
  }

  private addSample(a: number, b: number, firstBin: number, stride: number): void {
    const { start, end } = this.points.tree
    const random = this.random
    const sizeA = end[a] - start[a]
    const sizeB = end[b] - start[b]
    for (let draws = Math.floor((sizeA * sizeB) / stride + random.next()); draws > 0; draws--) {
      const i = start[a] + random.below(sizeA)
      const j = start[b] + random.below(sizeB)
      if (a !== b || i < j) this.addPair(i, j, firstBin, stride)
    }
  }

  private addPair(i: number, j: number, firstBin: number, weight: number): void {
    const bin = this.binOf(chordBetween(this.points.tree.xyz, 3 * i, 3 * j), firstBin)
    if (bin < 0 || bin === this.bins) return
    this.counts.pairs[bin * PAIR_KINDS + this.kind] += weight
    if (weight > 1) this.counts.variance[bin * PAIR_KINDS + this.kind] += weight * weight
    this.sumPair(i, j, bin, weight)
  }
}

function chordBetween(xyz: Float64Array, a: number, b: number): number {
  const x = xyz[a] - xyz[b]
  const y = xyz[a + 1] - xyz[b + 1]
  const z = xyz[a + 2] - xyz[b + 2]
  return Math.sqrt(x * x + y * y + z * z)
}
