// What is summed over the pairs of each bin: how many fail together, or the products of their scores.
import { LABEL_BYTES, LABELLINGS, type LabelledPoints } from './labelled-points'
import { PairCounter, type CellPair, type PairCounts } from './pair-counts'
import type { ScoredPoints } from './scored-points'

export class LabelCounter extends PairCounter<LabelledPoints> {
  /**
   * The pairs that were counted one by one, by bin, label byte and that byte's value: one addition serves eight
   * labellings.
   */
  private readonly bothBytes = new Float64Array(this.bins * LABEL_BYTES * 256)
  private readonly oneBytes = new Float64Array(this.bothBytes.length)

  override count(cellPairs: CellPair[]): PairCounts {
    super.count(cellPairs)
    const { both, one } = this.counts
    for (let slot = 0; slot < this.bothBytes.length; slot++)
      for (let bit = 0; bit < 8; bit++) {
        if (!((slot >> bit) & 1)) continue
        both[8 * (slot >> 8) + bit] += this.bothBytes[slot]
        one[8 * (slot >> 8) + bit] += this.oneBytes[slot]
      }
    return this.counts
  }

  protected sumCells(a: number, b: number, bin: number): void {
    const { tree, failedIn } = this.points
    const { both, one } = this.counts
    const sizeA = tree.end[a] - tree.start[a]
    const sizeB = tree.end[b] - tree.start[b]
    // Within one cell, each pair would be counted twice, and each point with itself.
    const share = a === b ? 0.5 : 1
    const self = a === b ? 1 : 0
    for (let k = 0; k < LABELLINGS; k++) {
      const failedA = failedIn[LABELLINGS * a + k]
      const failedB = failedIn[LABELLINGS * b + k]
      both[bin * LABELLINGS + k] += share * failedA * (failedB - self)
      one[bin * LABELLINGS + k] += share * (failedA * (sizeB - failedB) + failedB * (sizeA - failedA))
    }
  }

  protected sumPair(i: number, j: number, bin: number, weight: number): void {
    const { labels } = this.points
    for (let byte = 0; byte < LABEL_BYTES; byte++) {
      const first = labels[LABEL_BYTES * i + byte]
      const second = labels[LABEL_BYTES * j + byte]
      const row = (bin * LABEL_BYTES + byte) << 8
      this.bothBytes[row + (first & second)] += weight
      this.oneBytes[row + (first ^ second)] += weight
    }
  }
}

export class ScoreCounter extends PairCounter<ScoredPoints> {
  protected sumCells(a: number, b: number, bin: number): void {
    const { tree, scores, scoreIn } = this.points
    for (let k = 0; k < LABELLINGS; k++) {
      let sum = scoreIn[LABELLINGS * a + k] * scoreIn[LABELLINGS * b + k]
      if (a === b) {
        for (let i = tree.start[a]; i < tree.end[a]; i++) sum -= scores[LABELLINGS * i + k] ** 2
        sum /= 2
      }
      this.counts.products[bin * LABELLINGS + k] += sum
    }
  }

  protected sumPair(i: number, j: number, bin: number, weight: number): void {
    const { scores } = this.points
    const { products, productMoments } = this.counts
    for (let k = 0; k < LABELLINGS; k++)
      products[bin * LABELLINGS + k] += weight * scores[LABELLINGS * i + k] * scores[LABELLINGS * j + k]
    if (weight === 1) return
    const product = scores[LABELLINGS * i] * scores[LABELLINGS * j]
    productMoments[2 * bin] += weight * weight * product
    productMoments[2 * bin + 1] += (weight * product) ** 2
  }
}
