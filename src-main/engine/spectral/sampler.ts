import { UnionFind } from '../graph/union-find'
import { pickEdges, positionsWhere, weightedDegrees, type Edges } from '../graph/weighted'
import type { Random } from '../random'
import { heaviestForest } from '../spanning/kruskal'

const RESCALING_STEPS = 100

/** Where the kept edges cannot carry the degrees, unbounded factors would drive some weights to 0. */
const MOST_FACTOR = 4

/** Scales each edge by a factor for each of its ends, until the weighted degrees are those wanted. */
function restoreDegrees(edges: Edges, wanted: Float64Array): void {
  const { from, to, weight } = edges
  const factorSoFar = new Float64Array(wanted.length).fill(1)
  for (let step = 0; step < RESCALING_STEPS; step++) {
    const factor = weightedDegrees(edges).map((degree, node) => {
      const before = factorSoFar[node]
      if (degree > 0)
        factorSoFar[node] = Math.max(
          1 / MOST_FACTOR,
          Math.min(MOST_FACTOR, before * Math.sqrt(wanted[node] / degree)),
        )
      return factorSoFar[node] / before
    })
    if (factor.every((value) => Math.abs(value - 1) < 1e-7)) return
    for (let edge = 0; edge < from.length; edge++) weight[edge] *= factor[from[edge]] * factor[to[edge]]
  }
}

/**
 * Keeps each edge independently, with probability rate × importance. Each edge's random number is drawn once, so a sample
 * at a higher rate contains every sample at a lower rate.
 */
export class EdgeSampler {
  /** No sample has fewer edges than this spanning forest. */
  readonly forest: Int32Array
  private readonly keptFromRate: Float64Array
  private readonly degree: Float64Array

  constructor(
    readonly edges: Edges,
    private readonly importance: Float64Array,
    random: Random,
  ) {
    this.forest = heaviestForest(edges).sort((a, b) => edges.weight[b] - edges.weight[a])
    this.keptFromRate = importance.map((value) => random.next() / value)
    this.degree = weightedDegrees(edges)
  }

  /** The edges drawn, and those of the forest that it takes to keep every component whole. */
  private positions(rate: number): Int32Array {
    const { nodeCount, from, to } = this.edges
    const { keptFromRate } = this
    const isKept = new Uint8Array(from.length)
    const components = new UnionFind(nodeCount)
    for (let edge = 0; edge < from.length; edge++) {
      if (keptFromRate[edge] >= rate) continue
      isKept[edge] = 1
      components.union(from[edge], to[edge])
    }
    for (const edge of this.forest) if (components.union(from[edge], to[edge])) isKept[edge] = 1
    return positionsWhere(from.length, (edge) => isKept[edge] === 1)
  }

  sample(rate: number): Edges {
    const positions = this.positions(rate)
    const kept = pickEdges(this.edges, positions)
    if (positions.length === this.edges.from.length) return kept
    positions.forEach((edge, i) => {
      if (this.keptFromRate[edge] < rate) kept.weight[i] /= Math.min(1, rate * this.importance[edge])
    })
    restoreDegrees(kept, this.degree)
    return kept
  }

  /** The highest rate that keeps at most this many edges. */
  rateFor(count: number): number {
    const rates = this.keptFromRate.toSorted()
    if (count >= rates.length) return Infinity
    let low = 0
    let high = count
    for (let middle = high; low < high; middle = (low + high + 1) >> 1)
      if (this.positions(rates[middle]).length <= count) low = middle
      else high = middle - 1
    return rates[low]
  }
}
