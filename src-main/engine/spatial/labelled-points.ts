import { gather, indices, sharedArray, type NumberArray } from '../arrays'
import { Random } from '../random'
import { ballTrees, type BallTree } from './ball-tree'
import { unitVectors, type Places } from './sphere'

export const LABEL_BYTES = 5
/** The observed failures and 39 shuffles of them, whose least and greatest values bound a 95% band. */
export const LABELLINGS = 8 * LABEL_BYTES

/** Points whose tree starts with the failed ones (cell 0) and the others (cell 1). */
export interface PartedPoints {
  tree: BallTree
  count: number
  failedCount: number
}

/** Points that fail or do not. */
export interface LabelledPoints extends PartedPoints {
  /** Bit k of a point's bytes says whether it fails in labelling k; labelling 0 is the observed one. */
  labels: Uint8Array
  /** For each cell, how many of its points fail in each labelling. */
  failedIn: Int32Array
}

/** The nodes whose value is not 0, and after them the others. */
export function failedFirst(
  nodes: Int32Array,
  values: NumberArray,
): { order: Int32Array; failedCount: number } {
  const order = new Int32Array(nodes.length)
  let failedCount = 0
  for (let i = 0, back = nodes.length; i < nodes.length; i++) {
    if (values[nodes[i]]) order[failedCount++] = nodes[i]
    else order[--back] = nodes[i]
  }
  return { order, failedCount }
}

/** `nodes` are the located nodes, and `isFailed` is by node. */
export function labelledPoints(
  places: Places,
  nodes: Int32Array,
  isFailed: Uint8Array,
  seed: number,
): LabelledPoints {
  const count = nodes.length
  const { order, failedCount } = failedFirst(nodes, isFailed)
  const xyz = unitVectors({ lon: gather(places.lon, order), lat: gather(places.lat, order) })
  const tree = ballTrees(xyz, failedCount)

  const labels = sharedArray(Uint8Array, LABEL_BYTES * count)
  const random = new Random(seed)
  const points = indices(count)
  for (let k = 0; k < LABELLINGS; k++) {
    if (k > 0) random.shuffle(points, failedCount)
    for (let i = 0; i < failedCount; i++) labels[LABEL_BYTES * points[i] + (k >> 3)] |= 1 << (k & 7)
  }
  return { tree, count, failedCount, labels, failedIn: countFailed(tree, labels) }
}

/** Fills `sums` for each cell and labelling, from the leaves up. `addPoint` adds a point's values to the sums from `at` on. */
export function sumOverCells<Sums extends NumberArray>(
  { start, end, child }: BallTree,
  sums: Sums,
  addPoint: (point: number, at: number) => void,
): Sums {
  for (let cell = child.length - 1; cell >= 0; cell--) {
    const own = LABELLINGS * cell
    const left = LABELLINGS * child[cell]
    if (child[cell])
      for (let k = 0; k < LABELLINGS; k++) sums[own + k] = sums[left + k] + sums[left + LABELLINGS + k]
    else for (let point = start[cell]; point < end[cell]; point++) addPoint(point, own)
  }
  return sums
}

function countFailed(tree: BallTree, labels: Uint8Array): Int32Array {
  const failedIn = sharedArray(Int32Array, LABELLINGS * tree.child.length)
  return sumOverCells(tree, failedIn, (point, at) => {
    for (let k = 0; k < LABELLINGS; k++)
      failedIn[at + k] += (labels[LABEL_BYTES * point + (k >> 3)] >> (k & 7)) & 1
  })
}
