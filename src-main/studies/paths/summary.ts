import { total } from '../../engine/arrays'
import { nodeId } from '../../grid/lookup'
import type { Answer } from '../../results/result'
import type { LandmarkDistances, PathsBetween } from './analysis'

export const pathsSummary = ({ grid, unit, length, count, paths }: PathsBetween): Answer['summary'] => ({
  length: count ? length : null,
  unit,
  count,
  paths: paths.map((path) => path.map((node) => nodeId(grid, node))),
})

export function landmarksSummary(found: LandmarkDistances): Answer['summary'] {
  const { grid, unit, landmarks, reaches, reached, farthest } = found
  return {
    landmarks: landmarks.map((node) => nodeId(grid, node)),
    pairs: total(reaches.map(({ nodes }) => nodes.length)),
    reached,
    farthest,
    unit,
  }
}
