import { total } from '../arrays'
import { KdTree, type Neighbours } from './kd-tree'

export const STAGES = ['A', 'B', 'C', 'D', 'E'] as const
/** The stage of a reading that lacks a feature. */
export const UNCLASSIFIED = STAGES.length
export const SCALINGS = ['none', 'standard', 'log'] as const
export type Scaling = (typeof SCALINGS)[number]

/** A reading is far when its nearest sample is this many times further off than that sample's own fifth neighbour. */
const FAR = 3
const SPACING_NEIGHBOUR = 5

/** Labelled samples: a column for each feature, and each sample's place in STAGES. */
export interface Training {
  features: Float64Array[]
  stage: Uint8Array
}

export interface Verdicts {
  stage: Uint8Array
  /** How many of the k neighbours are of that stage. */
  votes: Int32Array
  /** 1 for a reading that lies far from every sample. */
  far: Uint8Array
}

function scalerFor(column: Float64Array, scaling: Scaling): (values: Float64Array) => Float64Array {
  if (scaling === 'none') return (values) => values
  if (scaling === 'log')
    return (values) => values.map((value) => Math.sign(value) * Math.log1p(Math.abs(value)))
  const mean = total(column) / column.length
  const variance = total(column.map((value) => (value - mean) ** 2)) / column.length
  const deviation = Math.sqrt(variance) || 1
  return (values) => values.map((value) => (value - mean) / deviation)
}

/** Searches for one row of the columns; false if it lacks a coordinate. */
export function searchRow(tree: KdTree, columns: Float64Array[], row: number): boolean {
  for (let axis = 0; axis < columns.length; axis++) {
    const value = columns[axis][row]
    if (!Number.isFinite(value)) return false
    tree.query[axis] = value
  }
  tree.search()
  return true
}

export class Classifier {
  readonly tree: KdTree
  /** After `vote`, the votes for each stage. */
  readonly tally = new Int32Array(STAGES.length)
  private readonly scalers: ((values: Float64Array) => Float64Array)[]
  private squaredReach: Float64Array | undefined

  constructor(
    private readonly training: Training,
    k: number,
    scaling: Scaling,
  ) {
    this.scalers = training.features.map((column) => scalerFor(column, scaling))
    this.tree = new KdTree(this.scale(training.features), k)
  }

  scale(features: Float64Array[]): Float64Array[] {
    return features.map((column, axis) => this.scalers[axis](column))
  }

  /** The stage with most votes among the first k neighbours found; a tie goes to the one with the nearest member. */
  vote(k: number, nearest = this.tree.nearest, first = 0): number {
    const { tally } = this
    const { stage } = this.training
    for (let i = 0; i < STAGES.length; i++) tally[i] = 0
    for (let i = first; i < first + k; i++) tally[stage[nearest[i]]]++
    let winner = stage[nearest[first]]
    if (2 * tally[winner] >= k) return winner
    for (let i = first; i < first + k; i++)
      if (tally[stage[nearest[i]]] > tally[winner]) winner = stage[nearest[i]]
    return winner
  }

  /**
   * For each sample, the squared distance beyond which a reading is far from it. Each has its own, since currents at
   * flashover scatter hundreds of times wider than faint ones.
   */
  private measureReach(): Float64Array {
    const samples = this.scale(this.training.features)
    const tree = new KdTree(samples, Math.min(SPACING_NEIGHBOUR + 1, samples[0].length))
    const spacing = samples[0].map((_, row) => {
      searchRow(tree, samples, row)
      return tree.squared[tree.k - 1]
    })
    const closest = spacing.reduce(
      (least, value) => (value > 0 && (least === 0 || value < least) ? value : least),
      0,
    )
    return spacing.map((value) => FAR * FAR * Math.max(value, closest))
  }

  private judge(
    { start, nearest, leastSquared }: Neighbours,
    reach: Float64Array,
    { stage, votes, far }: Verdicts,
  ): void {
    const { k } = this.tree
    for (let row = 0; row < leastSquared.length; row++) {
      if (Number.isNaN(leastSquared[row])) continue
      const winner = this.vote(k, nearest, k * row)
      stage[start + row] = winner
      votes[start + row] = this.tally[winner]
      far[start + row] = leastSquared[row] > reach[nearest[k * row]] ? 1 : 0
    }
  }

  classify(features: Float64Array[]): Verdicts {
    this.squaredReach ??= this.measureReach()
    const count = features[0].length
    const verdicts = {
      stage: new Uint8Array(count).fill(UNCLASSIFIED),
      votes: new Int32Array(count),
      far: new Uint8Array(count),
    }
    for (const found of this.tree.searchAll(this.scale(features)))
      this.judge(found, this.squaredReach, verdicts)
    return verdicts
  }
}
