// The load that a grid serves is a maximum flow from its sources to its loads. Let each vertex carry no more than a
// price, and a minimum cut is then the set that minimises (price × removals + load served), exactly.
import { marksIn, type AttackProblem } from './problem'
import { Remains } from './put-back'

const MOST_PRICES = 30

/** Dinic's method. Arcs come in pairs, so arc ^ 1 runs the other way. */
class FlowNetwork {
  private readonly first: Int32Array
  private readonly next: number[] = []
  private readonly head: number[] = []
  private readonly room: number[] = []
  /** Each point's steps from the source along arcs with room, or −1 if it cannot be reached. */
  readonly depth: Int32Array

  constructor(
    count: number,
    private readonly negligible: number,
  ) {
    this.first = new Int32Array(count).fill(-1)
    this.depth = new Int32Array(count)
  }

  add(from: number, to: number, room: number): void {
    this.head.push(to, from)
    this.room.push(room, 0)
    this.next.push(this.first[from], this.first[to])
    this.first[from] = this.head.length - 2
    this.first[to] = this.head.length - 1
  }

  saturate(source: number, sink: number): void {
    for (;;) {
      this.measureDepths(source)
      if (this.depth[sink] < 0) return
      this.sendBlockingFlow(source, sink)
    }
  }

  private measureDepths(source: number): void {
    const { first, next, head, room, depth } = this
    depth.fill(-1)
    depth[source] = 0
    const queue = [source]
    for (const point of queue)
      for (let arc = first[point]; arc >= 0; arc = next[arc]) {
        if (depth[head[arc]] >= 0 || room[arc] <= this.negligible) continue
        depth[head[arc]] = depth[point] + 1
        queue.push(head[arc])
      }
  }

  private sendBlockingFlow(source: number, sink: number): void {
    const { next, head, room, depth, negligible } = this
    const untried = this.first.slice()
    const path: number[] = []
    for (let point = source; ; point = path.length > 0 ? head[path[path.length - 1]] : source) {
      if (point === sink) {
        const sent = path.reduce((least, arc) => Math.min(least, room[arc]), Infinity)
        for (const arc of path) {
          room[arc] -= sent
          room[arc ^ 1] += sent
        }
        path.length = path.findIndex((arc) => room[arc] <= negligible)
        continue
      }
      let arc = untried[point]
      while (arc >= 0 && (room[arc] <= negligible || depth[head[arc]] !== depth[point] + 1)) arc = next[arc]
      untried[point] = arc
      if (arc >= 0) {
        path.push(arc)
        continue
      }
      // This point is a dead end.
      if (path.length === 0) return
      path.pop()
      depth[point] = -1
    }
  }
}

/** Vertex v becomes the points 2v and 2v + 1, joined by an arc that carries no more than the price. */
function cutAtPrice(
  { graph, hardened, weight }: AttackProblem,
  capacity: Float64Array,
  price: number,
): Int32Array {
  const { nodeCount, offsets, neighbours } = graph
  const source = 2 * nodeCount
  const sink = source + 1
  const network = new FlowNetwork(sink + 1, 1e-9 * price)
  for (let vertex = 0; vertex < nodeCount; vertex++) {
    network.add(2 * vertex, 2 * vertex + 1, hardened[vertex] ? Infinity : price)
    if (capacity[vertex] > 0) network.add(source, 2 * vertex, capacity[vertex])
    if (weight[vertex] > 0) network.add(2 * vertex + 1, sink, weight[vertex])
    for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++)
      network.add(2 * vertex + 1, 2 * neighbours[arc], Infinity)
  }
  network.saturate(source, sink)
  const cut: number[] = []
  for (let vertex = 0; vertex < nodeCount; vertex++)
    if (network.depth[2 * vertex] >= 0 && network.depth[2 * vertex + 1] < 0) cut.push(vertex)
  return Int32Array.from(cut)
}

/**
 * The capacities to cut by. A flow cannot say that followers need a forming source, so it takes them once as forming and
 * once as absent.
 */
function capacitiesToCut({ capacity, formingMark }: AttackProblem): Float64Array[] {
  if (formingMark === undefined) return [capacity]
  const all = capacity.map((marked) => marked - formingMark * marksIn(marked, formingMark))
  return [all, all.map((mw, vertex) => (marksIn(capacity[vertex], formingMark) > 0 ? mw : 0))]
}

/**
 * Two sets of removals, each of which leaves the least load served that any set of its size can, unless some sources
 * follow the grid. The first brings the load down to `limit`; the second is smaller, and falls short. `enough` is any set
 * that reaches the limit.
 */
export function loadCutsAround(problem: AttackProblem, limit: number, enough: Int32Array): Int32Array[] {
  const withValue = (set: Int32Array): { set: Int32Array; value: number } => ({
    set,
    value: new Remains(problem, set).value,
  })
  const capacities = capacitiesToCut(problem)
  let short = withValue(new Int32Array(0))
  let reaching = withValue(enough)
  for (let tries = 0; tries < MOST_PRICES && reaching.set.length > short.set.length + 1; tries++) {
    const price = (short.value - reaching.value) / (reaching.set.length - short.set.length)
    const [found] = capacities
      .map((capacity) => withValue(cutAtPrice(problem, capacity, price)))
      .sort((a, b) => a.value - b.value + price * (a.set.length - b.set.length))
    const saving = short.value - found.value - price * (found.set.length - short.set.length)
    if (saving <= 1e-9 * price) break
    if (found.value <= limit) reaching = found
    else short = found
  }
  return [reaching.set, short.set]
}
