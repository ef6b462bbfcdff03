import { indices } from '../arrays'
import { loadKernel } from '../kernel'
import kernelBytes from './kd-tree.as.ts?wasm'

const LEAF_SIZE = 8
const MOST_LEVELS = 64
/** Points are padded to this many coordinates, which the search keeps in registers. */
const UNROLLED = 4

const NEIGHBOURS_PER_BLOCK = 4096

/**
 * The k neighbours of each row from `start`, and the squared distance of the nearest, which is NaN if a coordinate
 * is missing.
 */
export interface Neighbours {
  start: number
  nearest: Int32Array
  leastSquared: Float64Array
}

interface Kernel {
  search(k: number, width: number, firstLeaf: number): void
  searchAll(rows: number, columns: number, stride: number, k: number, width: number, firstLeaf: number): void
}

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
  /** Cell c has the children 2c and 2c + 1. Its box is its least corner, then its greatest. */
  private readonly boxes: Float64Array
  /** The coordinate on which each cell is split, and the value. */
  private readonly axes: Int32Array
  private readonly planes: Float64Array
  private readonly firstLeaf: number
  private readonly leafStart: Int32Array
  private readonly block: { queries: Float64Array; allNearest: Int32Array; leastSquared: Float64Array }
  private readonly kernel: Kernel

  /** One column for each coordinate. `k` is at most the number of points. */
  constructor(
    columns: Float64Array[],
    readonly k: number,
  ) {
    const count = columns[0].length
    const width = Math.max(UNROLLED, columns.length + (columns.length % 2))
    const firstLeaf = 2 ** Math.max(0, Math.ceil(Math.log2(count / LEAF_SIZE)))
    const rows = Math.ceil(NEIGHBOURS_PER_BLOCK / k)
    const { exports, arrays } = loadKernel(kernelBytes, {
      query: width,
      nearest: new Int32Array(k + 1),
      squared: k + 1,
      order: indices(count),
      points: count * width,
      leafStart: new Int32Array(firstLeaf + 1).fill(count),
      boxes: 4 * firstLeaf * width,
      axes: new Int32Array(firstLeaf),
      planes: firstLeaf,
      waiting: 2 * MOST_LEVELS,
      passed: 2 * (LEAF_SIZE + 1),
      queries: rows * width,
      allNearest: new Int32Array(rows * k),
      leastSquared: rows,
    })
    this.width = width
    this.firstLeaf = firstLeaf
    this.kernel = exports as Kernel
    this.block = arrays
    this.query = arrays.query
    this.nearest = arrays.nearest.subarray(0, k)
    this.squared = arrays.squared.subarray(0, k)
    this.order = arrays.order
    this.leafStart = arrays.leafStart
    this.boxes = arrays.boxes
    this.axes = arrays.axes
    this.planes = arrays.planes
    this.points = arrays.points
    this.split(columns, 1, 0, count)
    columns.forEach((column, axis) => {
      for (let at = 0; at < count; at++) this.points[at * width + axis] = column[this.order[at]]
    })
  }

  /** Fits the cell's box, and halves the cell along its widest coordinate unless it is a leaf. */
  private split(columns: Float64Array[], cell: number, start: number, end: number): void {
    const members = this.order.subarray(start, end)
    const spans = columns.map((column, axis) => {
      let least = Infinity
      let greatest = -Infinity
      for (const point of members) {
        least = Math.min(least, column[point])
        greatest = Math.max(greatest, column[point])
      }
      this.boxes[2 * cell * this.width + axis] = least
      this.boxes[(2 * cell + 1) * this.width + axis] = greatest
      return greatest - least
    })
    if (cell >= this.firstLeaf) {
      this.leafStart[cell - this.firstLeaf] = start
      return
    }
    this.axes[cell] = spans.indexOf(Math.max(...spans))
    const widest = columns[this.axes[cell]]
    members.sort((a, b) => widest[a] - widest[b])
    const middle = (start + end) >> 1
    this.planes[cell] = widest[this.order[middle]]
    this.split(columns, 2 * cell, start, middle)
    this.split(columns, 2 * cell + 1, middle, end)
  }

  search(): void {
    this.kernel.search(this.k, this.width, this.firstLeaf)
  }

  /** Searches for every row, a block at a time. Each block overwrites the one before. */
  *searchAll(columns: Float64Array[]): Iterable<Neighbours> {
    const { queries, allNearest, leastSquared } = this.block
    const stride = leastSquared.length
    for (let start = 0; start < columns[0].length; start += stride) {
      const rows = Math.min(stride, columns[0].length - start)
      columns.forEach((column, axis) => queries.set(column.subarray(start, start + rows), stride * axis))
      this.kernel.searchAll(rows, columns.length, stride, this.k, this.width, this.firstLeaf)
      yield { start, nearest: allNearest, leastSquared: leastSquared.subarray(0, rows) }
    }
  }
}
