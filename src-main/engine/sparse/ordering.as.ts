// AssemblyScript. Minimum degree (Tinney's second scheme). Grids fill in so little that the filled graph is kept as it is.
// Every array holds 32-bit integers.

/* eslint-disable prefer-const -- loadKernel sets these addresses. */
/** A node's neighbours are `pool[first..first + degree)`. A list that outgrows its `room` moves to the end of the pool. */
export let pool: usize = 0
export let first: usize = 0
export let degree: usize = 0
export let room: usize = 0
export let seen: usize = 0
/** The nodes that are left, in a doubly linked list for each degree. */
export let head: usize = 0
export let next: usize = 0
export let previous: usize = 0
export let order: usize = 0
export let start: usize = 0

let least = 0
let used = 0
let visit = 0

function get(array: usize, index: i32): i32 {
  return load<i32>(array + 4 * <usize>index)
}

function set(array: usize, index: i32, value: i32): void {
  store<i32>(array + 4 * <usize>index, value)
}

function link(node: i32): void {
  const count = get(degree, node)
  const after = get(head, count)
  set(next, node, after)
  set(previous, node, -1)
  if (after >= 0) set(previous, after, node)
  set(head, count, node)
  if (count < least) least = count
}

function unlink(node: i32): void {
  const before = get(previous, node)
  const after = get(next, node)
  if (before >= 0) set(next, before, after)
  else set(head, get(degree, node), after)
  if (after >= 0) set(previous, after, before)
}

/** Replaces the pivot, among the node's neighbours, by the pivot's other neighbours. False if the pool is full. */
function bypass(node: i32, pivot: i32, poolSize: i32): bool {
  const lists = pool
  const marks = seen
  const source = get(first, node)
  const most = get(degree, node) + get(degree, pivot)
  if (most - 2 > get(room, node)) {
    if (2 * most > poolSize - used) return false
    set(first, node, used)
    set(room, node, 2 * most)
    used += 2 * most
  }
  const mark = ++visit
  set(marks, node, mark)
  let end = get(first, node)
  for (let at = source, last = source + get(degree, node); at < last; at++) {
    const other = get(lists, at)
    set(marks, other, mark)
    if (other !== pivot) set(lists, end++, other)
  }
  for (let at = get(first, pivot), last = at + get(degree, pivot); at < last; at++)
    if (get(marks, get(lists, at)) !== mark) set(lists, end++, get(lists, at))
  set(degree, node, end - get(first, node))
  return true
}

/** Fills `order` and `start`, given the graph's offsets in `first` and its arcs in `pool`. False if the pool is too small. */
export function eliminate(count: i32, poolSize: i32): bool {
  used = get(first, count)
  memory.fill(head, 255, 4 * <usize>count)
  for (let node = count - 1; node >= 0; node--) {
    set(degree, node, get(first, node + 1) - get(first, node))
    set(room, node, get(degree, node))
    link(node)
  }
  for (let k = 0; k < count; k++) {
    while (get(head, least) < 0) least++
    const pivot = get(head, least)
    unlink(pivot)
    set(order, k, pivot)
    set(start, k + 1, get(start, k) + get(degree, pivot))
    for (let at = get(first, pivot), last = at + get(degree, pivot); at < last; at++) {
      const node = get(pool, at)
      unlink(node)
      if (!bypass(node, pivot, poolSize)) return false
      link(node)
    }
  }
  return true
}
