import { indices, toShared } from '../arrays'

const LEAF_SIZE = 12

/**
 * Nested groups of points on the unit sphere. Cell c holds the points `start[c]..end[c]` of the reordered `xyz`,
 * within `ball[4c + 3]` of `ball[4c..4c + 3]`. Its children are `child[c]` and the next, or 0 for a leaf.
 */
export interface BallTree {
  xyz: Float64Array
  start: Int32Array
  end: Int32Array
  child: Int32Array
  ball: Float64Array
}

/**
 * Two trees in one: cell 0 holds the first `firstCount` points and cell 1 the rest. Reorders `xyz` within each, and
 * `values`, which has an item for each point, in step with it.
 */
export function ballTrees(xyz: Float64Array, firstCount: number, values?: Float64Array): BallTree {
  const start = [0, firstCount]
  const end = [firstCount, xyz.length / 3]
  const child: number[] = []
  const ball: number[] = []
  const box = new Float64Array(6)
  for (let cell = 0; cell < start.length; cell++) {
    fitBox(xyz, start[cell], end[cell], box)
    const centre = [(box[0] + box[3]) / 2, (box[1] + box[4]) / 2, (box[2] + box[5]) / 2]
    ball.push(centre[0], centre[1], centre[2], radiusAbout(centre, xyz, start[cell], end[cell]))
    let middle = start[cell]
    if (end[cell] - start[cell] > LEAF_SIZE) {
      const axis = indices(3).reduce((a, b) => (box[b + 3] - box[b] > box[a + 3] - box[a] ? b : a))
      middle = partition(xyz, start[cell], end[cell], axis, centre[axis], values)
    }
    // Points at one place cannot be parted, and stay a leaf however many they are.
    const splits = middle > start[cell] && middle < end[cell]
    child.push(splits ? start.length : 0)
    if (!splits) continue
    start.push(start[cell], middle)
    end.push(middle, end[cell])
  }
  return {
    xyz: toShared(xyz),
    start: toShared(Int32Array.from(start)),
    end: toShared(Int32Array.from(end)),
    child: toShared(Int32Array.from(child)),
    ball: toShared(Float64Array.from(ball)),
  }
}

function fitBox(xyz: Float64Array, start: number, end: number, box: Float64Array): void {
  for (let axis = 0; axis < 3; axis++) {
    let least = Infinity
    let greatest = -Infinity
    for (let at = 3 * start + axis; at < 3 * end; at += 3) {
      if (xyz[at] < least) least = xyz[at]
      if (xyz[at] > greatest) greatest = xyz[at]
    }
    box[axis] = least
    box[axis + 3] = greatest
  }
}

function radiusAbout([x, y, z]: number[], xyz: Float64Array, start: number, end: number): number {
  let greatest = 0
  for (let at = 3 * start; at < 3 * end; at += 3) {
    const squared = (xyz[at] - x) ** 2 + (xyz[at + 1] - y) ** 2 + (xyz[at + 2] - z) ** 2
    if (squared > greatest) greatest = squared
  }
  return Math.sqrt(greatest)
}

/** Moves the points below `pivot` to the front, and returns where the others begin. */
function partition(
  xyz: Float64Array,
  start: number,
  end: number,
  axis: number,
  pivot: number,
  values?: Float64Array,
): number {
  let middle = start
  for (let point = start; point < end; point++) {
    if (xyz[3 * point + axis] >= pivot) continue
    for (let k = 0; k < 3; k++) {
      const moved = xyz[3 * middle + k]
      xyz[3 * middle + k] = xyz[3 * point + k]
      xyz[3 * point + k] = moved
    }
    if (values) {
      const moved = values[middle]
      values[middle] = values[point]
      values[point] = moved
    }
    middle++
  }
  return middle
}
