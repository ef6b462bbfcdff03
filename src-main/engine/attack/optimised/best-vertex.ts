import { VALUATIONS, type AttackProblem, type VertexCut } from './problem'

/** Finds the one vertex of a piece whose removal gains most, exactly, by a depth-first search for cut vertices. */
export class BestVertexFinder {
  private readonly order: Int32Array
  private readonly low: Int32Array
  private readonly nextArc: Int32Array
  private readonly path: Int32Array
  /** By depth: the subtree's weight and capacity; those of its branches that hang on this vertex alone; their value. */
  private readonly sums: Float64Array

  constructor(
    private readonly problem: AttackProblem,
    private readonly removed: Uint8Array,
  ) {
    const { nodeCount } = problem.graph
    this.order = new Int32Array(nodeCount)
    this.low = new Int32Array(nodeCount)
    this.nextArc = new Int32Array(nodeCount)
    this.path = new Int32Array(nodeCount)
    this.sums = new Float64Array(5 * nodeCount)
  }

  find(vertices: Int32Array, pieceWeight: number, pieceCapacity: number): VertexCut | undefined {
    const { order, low, nextArc, path, sums, removed } = this
    const { graph, weight, capacity, hardened, objective } = this.problem
    const { offsets, neighbours } = graph
    const valueOf = VALUATIONS[objective]
    for (let i = 0; i < vertices.length; i++) order[vertices[i]] = 0
    let best = -1
    let least = Infinity
    let seen = 0
    let depth = -1
    let entering = vertices[0]
    while (entering >= 0 || depth >= 0) {
      if (entering >= 0) {
        path[++depth] = entering
        low[depth] = order[entering] = ++seen
        nextArc[depth] = offsets[entering]
        sums[5 * depth] = sums[5 * depth + 2] = weight[entering]
        sums[5 * depth + 1] = sums[5 * depth + 3] = capacity[entering]
        sums[5 * depth + 4] = 0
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

      const at = 5 * depth--
      const left = sums[at + 4] + valueOf(pieceWeight - sums[at + 2], pieceCapacity - sums[at + 3])
      if (left < least && !hardened[vertex]) {
        least = left
        best = vertex
      }
      if (depth < 0) break
      sums[at - 5] += sums[at]
      sums[at - 4] += sums[at + 1]
      if (low[depth + 1] < low[depth]) low[depth] = low[depth + 1]
      if (low[depth + 1] < order[path[depth]]) continue
      sums[at - 3] += sums[at]
      sums[at - 2] += sums[at + 1]
      sums[at - 1] += valueOf(sums[at], sums[at + 1])
    }
    return best < 0 ? undefined : { vertices: [best], gain: valueOf(pieceWeight, pieceCapacity) - least }
  }
}
