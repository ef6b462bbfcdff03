import type { Layer } from '../../results/layer'
import { highlightPaint } from '../shared/backbone/figures'
import type { LandmarkDistances, PathsBetween } from './analysis'

export function pathsLayer({ grid, start, end, tree, share, paths }: PathsBetween): Layer {
  const { from, to, inService } = grid.lines
  const isStep = (a: number, b: number): boolean =>
    share[a] > 0 && share[b] > 0 && tree.nextSteps(a).includes(b)
  const isUsed = (line: number): boolean =>
    inService[line] === 1 && (isStep(from[line], to[line]) || isStep(to[line], from[line]))
  const isEnd = (node: number): boolean => node === start || node === end
  return {
    id: 'paths',
    title: 'Shortest paths',
    focus: Int32Array.from([start, end, ...paths.flat()]),
    nodes: highlightPaint('Nodes', { label: 'Ends', colour: 'red', weight: 2.5 }, share.length, isEnd),
    lines: highlightPaint(
      'Lines',
      { label: 'On a shortest path', colour: 'blue', weight: 2.5 },
      from.length,
      isUsed,
    ),
  }
}

export const landmarksLayer = ({ unit, nearest, farthest }: LandmarkDistances): Layer => ({
  id: 'distance',
  title: 'Distance to a landmark',
  nodes: {
    title: `To the nearest landmark (${unit})`,
    values: nearest,
    scale: { kind: 'sequential', min: 0, max: farthest },
  },
})
