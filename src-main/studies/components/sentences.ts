import type { Answer } from '../../results/result'
import { counted, formatNumber, percent } from '../../results/sentences/phrases'
import type { IslandsBySize } from './analysis'

export function componentsSentences({
  earliest,
  islands,
  sizes,
  isolated,
}: IslandsBySize): Omit<Answer, 'summary'> {
  const count = earliest.length
  return {
    headline:
      islands.length === 1
        ? `The grid is one island of ${counted(count, 'node')}.`
        : `The grid is in ${counted(islands.length, 'island')}; the largest has ${formatNumber(sizes[0])} of its ${counted(count, 'node')} (${percent(sizes[0] / count)}).`,
    notes: isolated > 0 ? [`${counted(isolated, 'node has', 'nodes have')} no line to any other.`] : [],
  }
}
