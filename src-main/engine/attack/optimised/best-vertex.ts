import { valuationOf, type AttackProblem, type Valuation, type VertexCut } from './problem'

// The search keeps a row of sums for the vertex at each depth. A branch is cut off if it hangs on that vertex alone.
const SUBTREE_WEIGHT = 0
const SUBTREE_CAPACITY = 1
/** The weight and capacity of the vertex together with the branches that it cuts off. */
const PARTED_WEIGHT = 2
const PARTED_CAPACITY = 3
/** The value that those branches keep once they are cut off. */
const BRANCH_VALUE = 4
const ROW = 5

/** Finds the one vertex of a piece whose removal gains most, exactly, by a depth-first search for cut vertices. */
export class BestVertexFinder {
  private readonly order: Int32Array
  private readonly low: Int32Array
  private readonly nextArc: Int32Array
  private readonly path: Int32Array

  private readonly sums: Float64Array
  private readonly valueOf: Valuation

  constructor(
    private readonly problem: AttackProblem,
    private readonly removed: Uint8Array,
  ) {
    const { nodeCount } = problem.graph
    this.order = new Int32Array(nodeCount)
    this.low = new Int32Array(nodeCount)
    this.nextArc = new Int32Array(nodeCount)
    this.path = new Int32Array(nodeCount)
    this.sums = new Float64Array(ROW * nodeCount)
    this.valueOf = valuationOf(problem)
  }

  find(vertices: Int32Array, pieceWeight: number, pieceCapacity: number): VertexCut | undefined {
    const { order, low, nextArc, path, sums, removed, valueOf } = this
    const { graph, weight, capacity, hardened } = this.problem
    const { offsets, neighbours } = graph
    for (let i = 0; i < vertices.length; i++) order[vertices[i]] = 0
    let best = -1
    let least = Infinity
    let seen = 0
    let depth = -1
    let entering = vertices[0]
    while (entering >= 0 || depth >= 0) {
      if (entering >= 0) {
        path[++depth] = entering
        order[entering] = ++seen
        low[depth] = seen
        nextArc[depth] = offsets[entering]
        sums[ROW * depth + SUBTREE_WEIGHT] = weight[entering]
        sums[ROW * depth + SUBTREE_CAPACITY] = capacity[entering]
        sums[ROW * depth + PARTED_WEIGHT] = weight[entering]
        sums[ROW * depth + PARTED_CAPACITY] = capacity[entering]
        sums[ROW * depth + BRANCH_VALUE] = 0
        entering = -1
      }
      const vertex = path[depth]
      let arc = nextArc[depth]
      for (const end = offsets[vertex + 1]; arc < end && entering < 0; arc++) {
        const next = neighbours[arc]
        if (removed[next]) continue
        if (order[next] === 0) entering = next
        else if (order[next] < low[depth]) low[depth] = order[next]
      }
      nextArc[depth] = arc
      if (entering >= 0) continue

      const own = ROW * depth
      const restValue = valueOf(
        pieceWeight - sums[own + PARTED_WEIGHT],
        pieceCapacity - sums[own + PARTED_CAPACITY],
      )
      const left = sums[own + BRANCH_VALUE] + restValue
      if (left < least && !hardened[vertex]) {
        least = left
        best = vertex
      }
      depth--
      if (depth < 0) break

      const parent = ROW * depth
      sums[parent + SUBTREE_WEIGHT] += sums[own + SUBTREE_WEIGHT]
      sums[parent + SUBTREE_CAPACITY] += sums[own + SUBTREE_CAPACITY]
      if (low[depth + 1] < low[depth]) low[depth] = low[depth + 1]
      const reachesAboveParent = low[depth + 1] < order[path[depth]]
      if (reachesAboveParent) continue
      sums[parent + PARTED_WEIGHT] += sums[own + SUBTREE_WEIGHT]
      sums[parent + PARTED_CAPACITY] += sums[own + SUBTREE_CAPACITY]
      sums[parent + BRANCH_VALUE] += valueOf(sums[own + SUBTREE_WEIGHT], sums[own + SUBTREE_CAPACITY])
    }
    return best < 0 ? undefined : { vertices: [best], gain: valueOf(pieceWeight, pieceCapacity) - least }
  }
}
