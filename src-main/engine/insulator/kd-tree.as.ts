// AssemblyScript. The search of KdTree, which describes the arrays.

/* eslint-disable prefer-const -- loadKernel sets these addresses. */
export let query: usize = 0
export let nearest: usize = 0
export let squared: usize = 0
export let order: usize = 0
export let points: usize = 0
export let boxes: usize = 0
export let axes: usize = 0
export let planes: usize = 0
export let leafStart: usize = 0
export let waiting: usize = 0
export let passed: usize = 0
export let queries: usize = 0
export let allNearest: usize = 0
export let leastSquared: usize = 0

function total(lanes: v128): f64 {
  return f64x2.extract_lane(lanes, 0) + f64x2.extract_lane(lanes, 1)
}

function squaredToBox(cell: usize, bytes: usize): f64 {
  const least = boxes + 2 * bytes * cell
  let sum = f64x2.splat(0)
  for (let at: usize = 0; at < bytes; at += 16) {
    const own = v128.load(query + at)
    const gap = f64x2.sub(
      f64x2.pmin(f64x2.pmax(own, v128.load(least + at)), v128.load(least + bytes + at)),
      own,
    )
    sum = f64x2.add(sum, f64x2.mul(gap, gap))
  }
  return inline.always(total(sum))
}

/** Inserts a point into the sorted list of the nearest. If two are equally near, the earlier point goes first. */
function offer(point: i32, distance: f64, k: usize): void {
  const distances = squared
  const found = nearest
  let place = k
  for (; place > 0; place--) {
    const other = load<f64>(distances + 8 * place - 8)
    if (other < distance || (other === distance && load<i32>(found + 4 * place - 4) < point)) break
    // Both lists have a spare slot, into which the farthest falls.
    store<f64>(distances + 8 * place, other)
    store<i32>(found + 4 * place, load<i32>(found + 4 * place - 4))
  }
  store<f64>(distances + 8 * place, distance)
  store<i32>(found + 4 * place, point)
}

/** Measures every point of the leaf without a branch, and then offers those that came near enough. */
function scanLeaf(leaf: usize, bytes: usize, k: usize): void {
  const worst = load<f64>(squared + 8 * k - 8)
  const first = v128.load(query)
  const second = v128.load(query, 16)
  const end = load<usize>(leafStart + 4 * leaf, 4)
  let next = passed
  for (let i = load<usize>(leafStart + 4 * leaf), point = points + bytes * i; i < end; i++, point += bytes) {
    const a = f64x2.sub(v128.load(point), first)
    const b = f64x2.sub(v128.load(point, 16), second)
    let sum = f64x2.add(f64x2.mul(a, a), f64x2.mul(b, b))
    for (let at: usize = 32; at < bytes; at += 16) {
      const gap = f64x2.sub(v128.load(point + at), v128.load(query + at))
      sum = f64x2.add(sum, f64x2.mul(gap, gap))
    }
    const distance = inline.always(total(sum))
    store<f64>(next, distance)
    store<usize>(next, i, 8)
    next += 16 * usize(distance <= worst)
  }
  for (let entry = passed; entry < next; entry += 16)
    inline.always(offer(load<i32>(order + 4 * load<usize>(entry, 8)), load<f64>(entry), k))
}

export function search(k: usize, width: usize, firstLeaf: usize): void {
  const bytes = 8 * width
  for (let i: usize = 0; i < k; i++) {
    store<f64>(squared + 8 * i, Infinity)
    store<i32>(nearest + 4 * i, i32.MAX_VALUE)
  }
  store<f64>(waiting, 0)
  store<usize>(waiting, 1, 8)
  for (let top = waiting + 16; top > waiting;) {
    top -= 16
    let cell = load<usize>(top, 8)
    // The plane rules out most cells, and the box, which costs more, most of the rest.
    const worst = load<f64>(squared + 8 * k - 8)
    if (load<f64>(top) > worst || (cell > 1 && inline.always(squaredToBox(cell, bytes)) > worst)) continue
    for (; cell < firstLeaf; top += 16) {
      const gap = load<f64>(query + 8 * load<usize>(axes + 4 * cell)) - load<f64>(planes + 8 * cell)
      cell = 2 * cell + usize(gap >= 0)
      store<f64>(top, gap * gap)
      store<usize>(top, cell ^ 1, 8)
    }
    inline.always(scanLeaf(cell - firstLeaf, bytes, k))
  }
}

/** Searches for each row of `queries`, whose columns are `stride` numbers apart. */
export function searchAll(
  rows: usize,
  columns: usize,
  stride: usize,
  k: usize,
  width: usize,
  firstLeaf: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    // This stays 0 unless a coordinate is missing or infinite, which makes it NaN.
    let check: f64 = 0
    for (let axis: usize = 0; axis < columns; axis++) {
      const value = load<f64>(queries + 8 * (stride * axis + row))
      store<f64>(query + 8 * axis, value)
      check += 0 * value
    }
    if (check === 0) search(k, width, firstLeaf)
    store<f64>(leastSquared + 8 * row, check + load<f64>(squared))
    for (let i: usize = 0; i < k; i++) store<i32>(allNearest + 4 * (k * row + i), load<i32>(nearest + 4 * i))
  }
}
