import { gather, sharedArray, total } from '../arrays'
import { Random } from '../random'
import { ballTrees, type BallTree } from './ball-tree'
import {
  failedFirst,
  LABELLINGS,
  sumOverCells,
  type LabelledPoints,
  type PartedPoints,
} from './labelled-points'
import { unitVectors, type Places } from './sphere'

/** Points that may fail any number of times. A score is a count less the mean, over the standard deviation. */
export interface ScoredPoints extends PartedPoints {
  /** Each point's score in each labelling; labelling 0 is the observed one, and the others are shuffles of it. */
  scores: Float32Array
  /** For each cell, the sum of its points' scores in each labelling. */
  scoreIn: Float64Array
}

export type MarkedPoints = LabelledPoints | ScoredPoints

function sumScores(tree: BallTree, scores: Float32Array): Float64Array {
  const scoreIn = sharedArray(Float64Array, LABELLINGS * tree.child.length)
  return sumOverCells(tree, scoreIn, (point, at) => {
    for (let k = 0; k < LABELLINGS; k++) scoreIn[at + k] += scores[LABELLINGS * point + k]
  })
}

/** `nodes` are the located nodes, and `counts` is by node. The counts must not all be alike. */
export function scoredPoints(
  places: Places,
  nodes: Int32Array,
  counts: Float64Array,
  seed: number,
): ScoredPoints {
  const count = nodes.length
  const { order, failedCount } = failedFirst(nodes, counts)
  const values = gather(counts, order)
  const xyz = unitVectors({ lon: gather(places.lon, order), lat: gather(places.lat, order) })
  const tree = ballTrees(xyz, failedCount, values)

  const mean = total(values) / count
  const deviation = Math.sqrt(total(values.map((value) => (value - mean) ** 2)) / count)
  const scores = sharedArray(Float32Array, LABELLINGS * count)
  const random = new Random(seed)
  for (let k = 0; k < LABELLINGS; k++) {
    if (k > 0) random.shuffle(values)
    for (let i = 0; i < count; i++) scores[LABELLINGS * i + k] = (values[i] - mean) / deviation
  }
  return { tree, count, failedCount, scores, scoreIn: sumScores(tree, scores) }
}
