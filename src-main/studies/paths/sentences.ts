import type { Answer } from '../../results/result'
import { counted, formatNumber } from '../../results/sentences/phrases'
import { nodeInWords } from '../shared/node-names'
import { MOST_PATHS_LISTED, type LandmarkDistances, type PathsBetween } from './analysis'

const lengthInWords = (length: number, unit: string): string =>
  unit === 'hops' ? counted(length, 'hop') : `${formatNumber(length)} ${unit}`

export function pathsSentences({
  grid,
  unit,
  start,
  end,
  length,
  count,
}: PathsBetween): Omit<Answer, 'summary'> {
  const paths = count < Infinity ? counted(count, 'shortest path') : 'over 10³⁰⁸ shortest paths'
  const finding = (ends: string): string =>
    count === 0
      ? `No path leads from ${ends}: they are in different islands.`
      : `From ${ends} is ${lengthInWords(length, unit)}, by ${paths}.`
  return {
    headline: finding(`${nodeInWords(grid, start)} to ${nodeInWords(grid, end)}`),
    anonymous: finding('one chosen node to the other'),
    notes:
      count > MOST_PATHS_LISTED
        ? [`The first ${MOST_PATHS_LISTED} are listed, and the map shows them all.`]
        : [],
  }
}

export const landmarksHeadline = ({ graph, unit, reached, farthest }: LandmarkDistances): string =>
  `${formatNumber(reached)} of ${counted(graph.nodeCount, 'node')} can reach a landmark; the farthest is ${lengthInWords(farthest, unit)} from its nearest.`
