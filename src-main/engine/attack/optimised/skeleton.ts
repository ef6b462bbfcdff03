import type { AttackProblem } from './problem'

const UNOWNED = -1
const FOLDED = -2

/**
 * One piece with its light spurs and chains folded into the junctions that they hang on, which leaves about a third of
 * a grid. A cut of the skeleton is a cut of the piece. Its arrays are used again for each piece.
 */
export class Skeleton {
  count = 0
  readonly offsets: Int32Array
  readonly neighbours: Int32Array
  /** For each arc, the arc that runs the other way. */
  readonly twin: Int32Array
  /** These four are indexed by junction. */
  readonly vertexOf: Int32Array
  readonly hardened: Uint8Array
  readonly weight: Float64Array
  readonly capacity: Float64Array

  /** These four are indexed by vertex. A vertex's `owner` is its junction, and it holds the spurs folded into it. */
  private readonly degree: Int32Array
  private readonly owner: Int32Array
  private readonly heldWeight: Float64Array
  private readonly heldCapacity: Float64Array
  /** The vertices that are left once the spurs are folded. */
  private readonly core: Int32Array
  private readonly edges: Int32Array

  constructor(
    private readonly problem: AttackProblem,
    private readonly removed: Uint8Array,
  ) {
    const { nodeCount, neighbours } = problem.graph
    this.offsets = new Int32Array(nodeCount + 2)
    this.neighbours = new Int32Array(neighbours.length)
    this.twin = new Int32Array(neighbours.length)
    this.edges = new Int32Array(neighbours.length)
    this.vertexOf = new Int32Array(nodeCount)
    this.hardened = new Uint8Array(nodeCount)
    this.weight = new Float64Array(nodeCount)
    this.capacity = new Float64Array(nodeCount)
    this.degree = new Int32Array(nodeCount)
    this.owner = new Int32Array(nodeCount)
    this.heldWeight = new Float64Array(nodeCount)
    this.heldCapacity = new Float64Array(nodeCount)
    this.core = new Int32Array(nodeCount)
  }

  /** No spur or chain that weighs more than `light` is folded whole. */
  build(vertices: Int32Array, light: number): void {
    const { degree, owner, core } = this
    this.foldSpurs(vertices, light)
    let size = 0
    for (let i = 0; i < vertices.length; i++) if (owner[vertices[i]] === UNOWNED) core[size++] = vertices[i]
    this.count = 0
    for (let i = 0; i < size; i++) if (degree[core[i]] !== 2) this.addJunction(core[i], light)
    for (let i = 0; i < size; i++) if (owner[core[i]] === UNOWNED) this.addJunction(core[i], light)
    this.buildArcs(size)
  }

  private foldSpurs(vertices: Int32Array, light: number): void {
    const { degree, owner, heldWeight, heldCapacity, removed } = this
    const { graph, weight, capacity } = this.problem
    const { offsets, neighbours } = graph
    for (let i = 0; i < vertices.length; i++) {
      const vertex = vertices[i]
      let count = 0
      for (let arc = offsets[vertex]; arc < offsets[vertex + 1]; arc++) count += 1 - removed[neighbours[arc]]
      degree[vertex] = count
      owner[vertex] = UNOWNED
      heldWeight[vertex] = weight[vertex]
      heldCapacity[vertex] = capacity[vertex]
    }
    for (let i = 0; i < vertices.length; i++)
      for (let tip = vertices[i]; degree[tip] === 1 && heldWeight[tip] <= light;) {
        let arc = offsets[tip]
        while (removed[neighbours[arc]] || owner[neighbours[arc]] === FOLDED) arc++
        const stem = neighbours[arc]
        owner[tip] = FOLDED
        degree[tip] = 0
        degree[stem]--
        heldWeight[stem] += heldWeight[tip]
        heldCapacity[stem] += heldCapacity[tip]
        tip = stem
      }
  }

  /** Makes a junction of the vertex, with the chains that leave it. */
  private addJunction(vertex: number, light: number): void {
    const { degree, owner, heldWeight, heldCapacity, removed } = this
    const { graph, hardened } = this.problem
    const { offsets, neighbours } = graph
    const junction = this.count++
    owner[vertex] = junction
    let weight = heldWeight[vertex]
    let capacity = heldCapacity[vertex]
    for (let first = offsets[vertex]; first < offsets[vertex + 1]; first++) {
      let chainWeight = 0
      for (let arc = first, end = first + 1; arc < end; arc++) {
        const next = neighbours[arc]
        if (removed[next] || owner[next] !== UNOWNED || degree[next] !== 2) continue
        chainWeight += heldWeight[next]
        // A hardened junction cannot stand in for a vertex that can be removed.
        if (chainWeight > light || hardened[vertex] > hardened[next]) break
        owner[next] = junction
        weight += heldWeight[next]
        capacity += heldCapacity[next]
        // Go on along the chain, with the arcs of the vertex just taken in.
        arc = offsets[next] - 1
        end = offsets[next + 1]
      }
    }
    this.vertexOf[junction] = vertex
    this.hardened[junction] = hardened[vertex]
    this.weight[junction] = weight
    this.capacity[junction] = capacity
  }

  /** Builds the arcs between junctions from those between the first `size` vertices of `core`. */
  private buildArcs(size: number): void {
    const { owner, core, edges, offsets, neighbours, twin, removed, count } = this
    const { graph } = this.problem
    offsets.fill(0, 0, count + 2)
    let ends = 0
    for (let i = 0; i < size; i++) {
      const from = owner[core[i]]
      for (let arc = graph.offsets[core[i]]; arc < graph.offsets[core[i] + 1]; arc++) {
        const to = owner[graph.neighbours[arc]]
        if (to <= from || removed[graph.neighbours[arc]]) continue
        edges[ends++] = from
        edges[ends++] = to
        offsets[from + 2]++
        offsets[to + 2]++
      }
    }
    for (let junction = 2; junction <= count; junction++) offsets[junction] += offsets[junction - 1]
    for (let end = 0; end < ends; end += 2) {
      const out = offsets[edges[end] + 1]++
      const back = offsets[edges[end + 1] + 1]++
      neighbours[out] = edges[end + 1]
      neighbours[back] = edges[end]
      twin[out] = back
      twin[back] = out
    }
  }
}
