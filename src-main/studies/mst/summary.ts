import type { Answer } from '../../results/result'
import type { SpanningBackbone } from './analysis'
import type { MstChoices } from './parameters'

export function mstSummary(backbone: SpanningBackbone, { method }: MstChoices): Answer['summary'] {
  const { forest, trees, totalWeight, weightedBy, lengths, before, left } = backbone
  return {
    edges: forest.from.length,
    trees,
    weight: totalWeight,
    weightedBy,
    method,
    edgesBefore: before,
    rounds: left.length,
    edgesLeft: left,
    lengthKm: lengths?.forest,
    gridLengthKm: lengths?.whole,
  }
}
