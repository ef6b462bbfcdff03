import { Random } from '../../engine/random'
import type { LabelledPoints } from '../../engine/spatial/labelled-points'
import { PairCounter, type CellPair } from '../../engine/spatial/pair-counts'
import { defineTask } from '../../task'

interface Hand {
  cellPairs: CellPair[]
  edges: Float64Array
  strides: Float64Array
  seed: number
  stream: number
}

export const countPairs = defineTask('pair-counts.countPairs', (points: LabelledPoints, hand: Hand) =>
  new PairCounter(points, hand.edges, hand.strides, new Random(hand.seed, hand.stream)).count(hand.cellPairs),
)
