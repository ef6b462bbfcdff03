import { concatenate, gather } from '../../engine/arrays'
import { numberColumn, type Table } from '../../results/tables/table'
import type { LandmarkDistances, PathsBetween } from './analysis'

export function pathsTable({ unit, tree, length, share, paths }: PathsBetween): Table {
  const nodes = paths.flat()
  const pathNumbers = paths.flatMap((path, at) => path.map(() => at + 1))
  const steps = paths.flatMap((path) => [...path.keys()])
  const distances = nodes.map((node) => length - tree.distance[node])
  return {
    id: 'paths',
    title: 'Paths, step by step',
    columns: [
      numberColumn('path', 'Path', pathNumbers),
      numberColumn('step', 'Step', steps),
      { key: 'node', title: 'Node', kind: 'node', values: Int32Array.from(nodes) },
      numberColumn('distance', `Distance (${unit})`, distances),
      numberColumn('share', 'Paths through it', gather(share, nodes), 'percent'),
    ],
  }
}

export function landmarksTable({ unit, landmarks, reaches }: LandmarkDistances): Table {
  const nodes = reaches.map((reach) => reach.nodes)
  const targets = landmarks.map((landmark, at) => new Int32Array(nodes[at].length).fill(landmark))
  const distances = reaches.map((reach) => reach.distances)
  return {
    id: 'distances',
    title: 'Distances to landmarks',
    rank: { by: 'distance', descending: true },
    columns: [
      { key: 'node', title: 'Node', kind: 'node', values: concatenate(Int32Array, nodes) },
      { key: 'landmark', title: 'Landmark', kind: 'node', values: concatenate(Int32Array, targets) },
      numberColumn('distance', `Distance (${unit})`, concatenate(Float64Array, distances)),
    ],
  }
}
