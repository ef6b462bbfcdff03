import { Random } from '../../engine/random'
import type { CellPair } from '../../engine/spatial/pair-counts'
import { LabelCounter, ScoreCounter } from '../../engine/spatial/pair-sums'
import type { MarkedPoints } from '../../engine/spatial/scored-points'
import { defineTask } from '../../task'

interface PairPart {
  cellPairs: CellPair[]
  edges: Float64Array
  strides: Float64Array
  seed: number
  stream: number
}

export const countPairs = defineTask('pair-counts.countPairs', (points: MarkedPoints, part: PairPart) => {
  const { cellPairs, edges, strides, seed, stream } = part
  const random = new Random(seed, stream)
  const counter =
    'scores' in points
      ? new ScoreCounter(points, edges, strides, random)
      : new LabelCounter(points, edges, strides, random)
  return counter.count(cellPairs)
})
