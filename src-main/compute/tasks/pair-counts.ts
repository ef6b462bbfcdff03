import { Random } from '../../engine/random'
import type { LabelledPoints } from '../../engine/spatial/labelled-points'
import { PairCounter, type CellPair } from '../../engine/spatial/pair-counts'
import { defineTask } from '../../task'

interface PairPart {
  cellPairs: CellPair[]
  edges: Float64Array
  strides: Float64Array
  seed: number
  stream: number
}

export const countPairs = defineTask('pair-counts.countPairs', (points: LabelledPoints, part: PairPart) =>
  new PairCounter(points, part.edges, part.strides, new Random(part.seed, part.stream)).count(part.cellPairs),
)
