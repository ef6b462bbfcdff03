// AssemblyScript. The numerics of BlockLu; see pattern.ts for the arrays. A block of the factors is 32 bytes:
// its left column, then its right, each one vector.

/* eslint-disable prefer-const -- loadKernel sets these addresses. */
export let order: usize = 0
export let start: usize = 0
export let row: usize = 0
/** Each entry's column, which `factorColumn` notes. */
export let column: usize = 0
export let rowStart: usize = 0
export let rowEntry: usize = 0
export let rowColumn: usize = 0
export let lowerArc: usize = 0
export let upperArc: usize = 0
export let matrix: usize = 0
export let lower: usize = 0
export let upper: usize = 0
export let inversePivot: usize = 0
export let entryOfRow: usize = 0
export let values: usize = 0
export let work: usize = 0

function at(array: usize, index: usize): usize {
  return <usize>load<i32>(array + 4 * index)
}

/** The block with these columns, times the pair of numbers at an address. */
function times(left: v128, right: v128, pair: usize): v128 {
  return f64x2.add(f64x2.mul(left, v128.load64_splat(pair)), f64x2.mul(right, v128.load64_splat(pair, 8)))
}

/** target −= a × b */
function subtractProduct(target: usize, a: usize, b: usize): void {
  const left = v128.load(a)
  const right = v128.load(a, 16)
  v128.store(target, f64x2.sub(v128.load(target), inline.always(times(left, right, b))))
  v128.store(target, f64x2.sub(v128.load(target, 16), inline.always(times(left, right, b + 16))), 16)
}

/** Copies a block of the matrix, which is stored by rows; −1 is a block of zeros. */
function loadBlock(target: usize, block: i32): void {
  const top = block < 0 ? f64x2.splat(0) : v128.load(matrix + 32 * <usize>block)
  const bottom = block < 0 ? top : v128.load(matrix + 32 * <usize>block, 16)
  v128.store(target, v128.shuffle<f64>(top, bottom, 0, 2))
  v128.store(target, v128.shuffle<f64>(top, bottom, 1, 3), 16)
}

/** A singular pivot freezes its unknowns. Callers check the residual, and no NaN reaches other islands. */
function invert(block: usize): void {
  const a = load<f64>(block)
  const c = load<f64>(block, 8)
  const b = load<f64>(block, 16)
  const d = load<f64>(block, 24)
  const determinant = a * d - b * c
  const scale = f64x2.splat(determinant === 0 ? 0 : 1 / determinant)
  v128.store(block, f64x2.mul(f64x2(d, -c), scale))
  v128.store(block, f64x2.mul(f64x2(-b, a), scale), 16)
}

/** Column j of L and row j of U, from the matrix and the columns before. */
export function factorColumn(j: usize, arcs: usize): void {
  const l = lower
  const u = upper
  const rows = row
  const targets = entryOfRow
  const last = at(start, j + 1)
  const pivot = inversePivot + 32 * j
  inline.always(loadBlock(pivot, <i32>(arcs + at(order, j))))
  for (let entry = at(start, j); entry < last; entry++) {
    store<i32>(targets + 4 * at(rows, entry), 32 * entry)
    store<i32>(column + 4 * entry, j)
    inline.always(loadBlock(l + 32 * entry, <i32>at(lowerArc, entry)))
    inline.always(loadBlock(u + 32 * entry, <i32>at(upperArc, entry)))
  }
  for (let i = at(rowStart, j), stop = at(rowStart, j + 1); i < stop; i++) {
    const own = at(rowEntry, i)
    inline.always(subtractProduct(pivot, l + 32 * own, u + 32 * own))
    for (let entry = own + 1, end = at(start, at(rowColumn, i) + 1); entry < end; entry++) {
      const target = at(targets, at(rows, entry))
      inline.always(subtractProduct(l + target, l + 32 * entry, u + 32 * own))
      inline.always(subtractProduct(u + target, l + 32 * own, u + 32 * entry))
    }
  }
  invert(pivot)
  for (let block = l + 32 * at(start, j); block < l + 32 * last; block += 32) {
    const left = v128.load(block)
    const right = v128.load(block, 16)
    v128.store(block, inline.always(times(left, right, pivot)))
    v128.store(block, inline.always(times(left, right, pivot + 16)), 16)
  }
}

export function factor(count: usize, arcs: usize): void {
  for (let j: usize = 0; j < count; j++) factorColumn(j, arcs)
}

/** target −= block × pair */
function subtractTimes(target: usize, block: usize, pair: usize): void {
  const product = inline.always(times(v128.load(block), v128.load(block, 16), pair))
  v128.store(target, f64x2.sub(v128.load(target), product))
}

/** Most columns have one to three entries, so one loop over all entries is quicker than a loop for each column. */
function solveLower(count: usize): void {
  const x = work
  const rows = row
  const columns = column
  const end: usize = 4 * at(start, count)
  for (let entry: usize = 0, block = lower; entry < end; entry += 4, block += 32)
    inline.always(
      subtractTimes(x + 16 * load<usize>(rows + entry), block, x + 16 * load<usize>(columns + entry)),
    )
}

function solveUpper(count: usize): void {
  const x = work
  const u = upper
  const rows = row
  const starts = start
  const pivots = inversePivot
  const nodes = order
  const solution = values
  for (let k = count, entry = at(starts, count); k-- > 0;) {
    let rest = v128.load(x + 16 * k)
    for (const first = at(starts, k); entry > first;) {
      const block = u + 32 * --entry
      rest = f64x2.sub(
        rest,
        inline.always(times(v128.load(block), v128.load(block, 16), x + 16 * at(rows, entry))),
      )
    }
    const solved = f64x2.add(
      f64x2.mul(v128.load(pivots + 32 * k), v128.shuffle<f64>(rest, rest, 0, 0)),
      f64x2.mul(v128.load(pivots + 32 * k, 16), v128.shuffle<f64>(rest, rest, 1, 1)),
    )
    v128.store(x + 16 * k, solved)
    v128.store(solution + 16 * at(nodes, k), solved)
  }
}

/** Overwrites `values` with the solution. */
export function solve(count: usize): void {
  for (let k: usize = 0, x = work, given = values, nodes = order; k < count; k++)
    v128.store(x + 16 * k, v128.load(given + 16 * at(nodes, k)))
  solveLower(count)
  solveUpper(count)
}
