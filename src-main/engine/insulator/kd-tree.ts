import { indices } from '../arrays'

const LEAF_SIZE = 16
/** Points are padded to this many coordinates, which the search keeps in registers. */
const UNROLLED = 4

/** Exact nearest neighbours by Euclidean distance. Of equally near points, the earlier comes first. */
export class KdTree {
  /** Fill this, call `search`, and read the first k of `nearest` and `squared`. */
  readonly query: Float64Array
  readonly nearest: Int32Array
  readonly squared: Float64Array
  private readonly width: number
  /** The points in the order of the leaves, and their coordinates. */
  private readonly order: Int32Array
  private readonly points: Float64Array
  /** Cell c has the children 2c and 2c + 1. Its box is the least and greatest value of each coordinate in turn. */
  private readonly boxes: Float64Array
  /** The coordinate on which each cell is split, and the value. */
  private readonly axes: Int32Array
  private readonly planes: Float64Array
  private readonly firstLeaf: number
  private readonly leafStart: Int32Array
  private readonly waiting = new Int32Array(64)
  private readonly waitingSquared = new Float64Array(64)

  /** One column for each coordinate. `k` is at most the number of points. */
  constructor(
    columns: Float64Array[],
    readonly k: number,
  ) {
    const count = columns[0].length
    const width = (this.width = Math.max(UNROLLED, columns.length))
    this.query = new Float64Array(width)
    this.nearest = new Int32Array(k)
    this.squared = new Float64Array(k)
    this.order = indices(count)
    this.firstLeaf = 2 ** Math.max(0, Math.ceil(Math.log2(count / LEAF_SIZE)))
    this.leafStart = new Int32Array(this.firstLeaf + 1).fill(count)
    this.boxes = new Float64Array(4 * this.firstLeaf * width)
    this.axes = new Int32Array(this.firstLeaf)
    this.planes = new Float64Array(this.firstLeaf)
    this.split(columns, 1, 0, count)
    this.points = new Float64Array(count * width)
    columns.forEach((column, axis) =>
      this.order.forEach((point, at) => (this.points[at * width + axis] = column[point])),
    )
  }

  private split(columns: Float64Array[], cell: number, start: number, end: number): void {
    const members = this.order.subarray(start, end)
    const spans = columns.map((column, axis) => {
      let [least, greatest] = [Infinity, -Infinity]
      for (const point of members) {
        least = Math.min(least, column[point])
        greatest = Math.max(greatest, column[point])
      }
      this.boxes.set([least, greatest], 2 * (cell * this.width + axis))
      return greatest - least
    })
    if (cell >= this.firstLeaf) return void (this.leafStart[cell - this.firstLeaf] = start)
    const widest = columns[(this.axes[cell] = spans.indexOf(Math.max(...spans)))]
    members.sort((a, b) => widest[a] - widest[b])
    this.planes[cell] = widest[this.order[(start + end) >> 1]]
    this.split(columns, 2 * cell, start, (start + end) >> 1)
    this.split(columns, 2 * cell + 1, (start + end) >> 1, end)
  }

  private squaredToBox(cell: number): number {
    const { boxes, query, width } = this
    let sum = 0
    for (let axis = 0, at = 2 * cell * width; axis < width; axis++, at += 2) {
      const below = boxes[at] - query[axis]
      const above = query[axis] - boxes[at + 1]
      // Twice the gap, with no branch to mispredict.
      const gap = below + Math.abs(below) + (above + Math.abs(above))
      sum += gap * gap
    }
    return sum / 4
  }

  private scanLeaf(leaf: number): void {
    const { points, query, width, nearest, squared, order } = this
    const last = this.k - 1
    const q0 = query[0]
    const q1 = query[1]
    const q2 = query[2]
    const q3 = query[3]
    let worst = squared[last]
    for (
      let i = this.leafStart[leaf], end = this.leafStart[leaf + 1], at = i * width;
      i < end;
      i++, at += width
    ) {
      const d0 = points[at] - q0
      const d1 = points[at + 1] - q1
      const d2 = points[at + 2] - q2
      const d3 = points[at + 3] - q3
      let sum = d0 * d0 + d1 * d1 + d2 * d2 + d3 * d3
      for (let axis = UNROLLED; axis < width; axis++) sum += (points[at + axis] - query[axis]) ** 2
      if (sum > worst) continue
      const point = order[i]
      if (sum === worst && point > nearest[last]) continue
      let place = last
      for (
        ;
        place > 0 && (squared[place - 1] > sum || (squared[place - 1] === sum && nearest[place - 1] > point));
        place--
      ) {
        squared[place] = squared[place - 1]
        nearest[place] = nearest[place - 1]
      }
      squared[place] = sum
      nearest[place] = point
      worst = squared[last]
    }
  }

  search(): void {
    const { query, axes, planes, waiting, waitingSquared, squared, nearest, firstLeaf, k } = this
    for (let i = 0; i < k; i++) {
      squared[i] = Infinity
      nearest[i] = this.order.length
    }
    waiting[0] = 1
    waitingSquared[0] = 0
    for (let depth = 1; depth > 0;) {
      let cell = waiting[--depth]
      // The plane rules out most cells, and the box, which costs more, most of the rest.
      const worst = squared[k - 1]
      if (waitingSquared[depth] > worst || (cell > 1 && this.squaredToBox(cell) > worst)) continue
      while (cell < firstLeaf) {
        const gap = query[axes[cell]] - planes[cell]
        cell = 2 * cell + Number(gap >= 0)
        waiting[depth] = cell ^ 1
        waitingSquared[depth++] = gap * gap
      }
      this.scanLeaf(cell - firstLeaf)
    }
  }
}
