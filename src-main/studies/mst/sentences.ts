import type { Answer } from '../../results/result'
import { counted, formatNumber, percent } from '../../results/sentences/phrases'
import type { SpanningBackbone } from './analysis'
import type { MstChoices } from './parameters'

function weightNote({ weightedBy, totalWeight }: SpanningBackbone, keep: MstChoices['keep']): string {
  if (weightedBy === 'hops') return 'Every line weighs 1, so this is one of many equal backbones.'
  const by = weightedBy === 'weight' ? 'their weight column' : weightedBy
  return `Lines are weighed by ${by}, and the ${keep} are kept; the total is ${formatNumber(totalWeight)}.`
}

export function mstSentences(backbone: SpanningBackbone, { keep }: MstChoices): Omit<Answer, 'summary'> {
  const { forest, trees, totalWeight, lengths, before, left } = backbone
  const size = lengths
    ? `${formatNumber(lengths.forest)} km, or ${percent(lengths.forest / lengths.whole)} of the grid’s length`
    : `a total weight of ${formatNumber(totalWeight)}`
  const notes = [weightNote(backbone, keep)]
  if (left.length > 1)
    notes.push(
      `The ${left.length} rounds left ${left.map((count) => formatNumber(count)).join(', then ')} lines in play.`,
    )
  return {
    headline: `The backbone takes ${formatNumber(forest.from.length)} of ${counted(before, 'line')}, in ${counted(trees, 'tree')}: ${size}.`,
    notes,
  }
}
