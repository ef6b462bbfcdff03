import type { Graph } from '../graph/graph'

/** The k-th node eliminated is `order[k]`, and is then joined to `joined[start[k]..start[k + 1])`. */
export interface Elimination {
  order: Int32Array
  start: Int32Array
  joined: Int32Array
}

/** Nodes in doubly linked lists, one for each degree. */
class DegreeLists {
  private readonly head: Int32Array
  private readonly next: Int32Array
  private readonly previous: Int32Array
  private least = 0

  constructor(count: number) {
    this.head = new Int32Array(count + 1).fill(-1)
    this.next = new Int32Array(count)
    this.previous = new Int32Array(count)
  }

  add(node: number, degree: number): void {
    const first = this.head[degree]
    this.next[node] = first
    this.previous[node] = -1
    if (first >= 0) this.previous[first] = node
    this.head[degree] = node
    if (degree < this.least) this.least = degree
  }

  remove(node: number, degree: number): void {
    const before = this.previous[node]
    const after = this.next[node]
    if (before >= 0) this.next[before] = after
    else this.head[degree] = after
    if (after >= 0) this.previous[after] = before
  }

  takeLeast(): number {
    while (this.head[this.least] < 0) this.least++
    const node = this.head[this.least]
    this.remove(node, this.least)
    return node
  }
}

/** The graph as elimination leaves it. A list that outgrows its room moves to the end of the pool. */
class EliminationGraph {
  pool: Int32Array
  readonly first: Int32Array
  readonly degree: Int32Array
  private readonly room: Int32Array
  private readonly seen: Int32Array
  private used: number
  private visit = 0

  constructor({ nodeCount, offsets, neighbours }: Graph) {
    this.used = neighbours.length
    this.pool = new Int32Array(4 * this.used)
    this.pool.set(neighbours)
    this.first = new Int32Array(offsets)
    this.degree = new Int32Array(nodeCount)
    for (let node = 0; node < nodeCount; node++) this.degree[node] = offsets[node + 1] - offsets[node]
    this.room = this.degree.slice()
    this.seen = new Int32Array(nodeCount)
  }

  /** Replaces the pivot, among the node's neighbours, by the pivot's other neighbours. */
  bypass(node: number, pivot: number): void {
    const { first, degree, seen } = this
    const source = first[node]
    if (degree[node] + degree[pivot] - 2 > this.room[node])
      this.move(node, 2 * (degree[node] + degree[pivot]))
    const pool = this.pool
    const visit = (seen[node] = ++this.visit)
    let end = first[node]
    for (let at = source, last = source + degree[node]; at < last; at++) {
      seen[pool[at]] = visit
      if (pool[at] !== pivot) pool[end++] = pool[at]
    }
    for (let at = first[pivot], last = at + degree[pivot]; at < last; at++)
      if (seen[pool[at]] !== visit) pool[end++] = pool[at]
    degree[node] = end - first[node]
  }

  private move(node: number, room: number): void {
    if (this.used + room > this.pool.length) {
      const larger = new Int32Array(2 * (this.used + room))
      larger.set(this.pool)
      this.pool = larger
    }
    this.first[node] = this.used
    this.room[node] = room
    this.used += room
  }
}

/** Minimum degree (Tinney's second scheme). Grids fill in so little that the filled graph is kept as it is. */
export function minimumDegree(graph: Graph): Elimination {
  const count = graph.nodeCount
  const left = new EliminationGraph(graph)
  const { first, degree } = left
  const lists = new DegreeLists(count)
  for (let node = count - 1; node >= 0; node--) lists.add(node, degree[node])

  const order = new Int32Array(count)
  const start = new Int32Array(count + 1)
  for (let k = 0; k < count; k++) {
    const pivot = (order[k] = lists.takeLeast())
    start[k + 1] = start[k] + degree[pivot]
    for (let i = 0; i < degree[pivot]; i++) {
      const node = left.pool[first[pivot] + i]
      lists.remove(node, degree[node])
      left.bypass(node, pivot)
      lists.add(node, degree[node])
    }
  }
  const joined = new Int32Array(start[count])
  for (let k = 0; k < count; k++)
    for (let at = start[k], from = first[order[k]]; at < start[k + 1]; at++) joined[at] = left.pool[from++]
  return { order, start, joined }
}
