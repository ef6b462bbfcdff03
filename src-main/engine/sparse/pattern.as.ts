// AssemblyScript. From an elimination to the pattern of the factors; pattern.ts describes the arrays.

/* eslint-disable prefer-const -- loadKernel sets these addresses. */
export let offsets: usize = 0
export let neighbours: usize = 0
export let pool: usize = 0
export let first: usize = 0
export let order: usize = 0
export let start: usize = 0
export let place: usize = 0
export let row: usize = 0
export let rowStart: usize = 0
export let rowEntry: usize = 0
export let rowColumn: usize = 0
export let lowerArc: usize = 0
export let upperArc: usize = 0
export let work: usize = 0

function get(array: usize, index: i32): i32 {
  return load<i32>(array + 4 * <usize>index)
}

function set(array: usize, index: i32, value: i32): void {
  store<i32>(array + 4 * <usize>index, value)
}

/** Adds 1 to an entry, and returns the value that the entry had before. */
function increment(array: usize, index: i32): i32 {
  const value = get(array, index)
  set(array, index, value + 1)
  return value
}

/** Column k has an entry in the row of each node that was joined to the k-th when that was eliminated. */
function listRows(count: i32): void {
  for (let k = 0; k < count; k++) set(place, get(order, k), k)
  for (let k = 0; k < count; k++)
    for (let entry = get(start, k), at = get(first, get(order, k)); entry < get(start, k + 1); entry++) {
      set(row, entry, get(place, get(pool, at++)))
      increment(rowStart, get(row, entry) + 1)
    }
  for (let j = 0; j < count; j++) set(rowStart, j + 1, get(rowStart, j + 1) + get(rowStart, j))
  memory.copy(work, rowStart, 4 * <usize>count)
  for (let k = 0; k < count; k++)
    for (let entry = get(start, k); entry < get(start, k + 1); entry++)
      set(rowColumn, increment(work, get(row, entry)), k)
}

/** Reading the rows in order leaves each column sorted. */
function sortColumns(count: i32): void {
  memory.copy(work, start, 4 * <usize>count)
  for (let j = 0; j < count; j++)
    for (let at = get(rowStart, j); at < get(rowStart, j + 1); at++) {
      const entry = increment(work, get(rowColumn, at))
      set(rowEntry, at, entry)
      set(row, entry, j)
    }
}

function locateArcs(count: i32): void {
  const entryWith = work
  memory.fill(lowerArc, 255, 4 * <usize>get(start, count))
  memory.fill(upperArc, 255, 4 * <usize>get(start, count))
  for (let j = 0; j < count; j++) {
    for (let entry = get(start, j); entry < get(start, j + 1); entry++) set(entryWith, get(row, entry), entry)
    for (let at = get(rowStart, j); at < get(rowStart, j + 1); at++)
      set(entryWith, get(rowColumn, at), get(rowEntry, at))
    const node = get(order, j)
    for (let arc = get(offsets, node); arc < get(offsets, node + 1); arc++) {
      const other = get(place, get(neighbours, arc))
      set(other < j ? lowerArc : upperArc, get(entryWith, other), arc)
    }
  }
}

export function analyse(count: i32): void {
  listRows(count)
  sortColumns(count)
  locateArcs(count)
}
