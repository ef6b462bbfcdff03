import type { Answer } from '../../results/result'
import { counted, formatNumber, listed, percent } from '../../results/sentences/phrases'
import type { GridCounts } from './analysis'

function loopsNote({ nodes, links, loops }: GridCounts): string {
  if (links === 0) return 'Its line table may be missing.'
  if (loops === 0) return 'It is radial: there is never a second route between two nodes.'
  return `It has ${counted(loops, 'independent loop')}, and a node has ${formatNumber((2 * links) / nodes, 2)} neighbours on average.`
}

function placeNotes({ nodes, located }: GridCounts): string[] {
  if (located === nodes) return []
  return [located > 0 ? `${formatNumber(located)} of the nodes have a place.` : 'No node has a place.']
}

function deviceNotes({ devices }: GridCounts): string[] {
  if (!devices) return []
  const kinds: [count: number, one: string, many: string][] = [
    [devices.breakers, 'breaker', 'breakers'],
    [devices.reclosers, 'recloser', 'reclosers'],
    [devices.fuses, 'fuse', 'fuses'],
    [devices.switches, 'switch', 'switches'],
  ]
  const present = kinds.filter(([count]) => count > 0).map((kind) => counted(...kind))
  const ties =
    devices.ties > 0
      ? counted(devices.ties, 'line is an open tie', 'lines are open ties')
      : 'no line is a tie'
  return [`It has ${listed(present)}; ${ties}.`]
}

export function infoSentences(counts: GridCounts): Omit<Answer, 'summary'> {
  const { nodes, links, islandSizes, largestIsland } = counts
  const pieces =
    islandSizes.length === 1
      ? 'all in one piece'
      : `in ${counted(islandSizes.length, 'island')}; the largest holds ${percent(largestIsland / nodes)} of the nodes`
  return {
    headline: `The grid has ${counted(nodes, 'node')} and ${counted(links, 'link')}, ${pieces}.`,
    notes: [loopsNote(counts), ...deviceNotes(counts), ...placeNotes(counts)],
  }
}
