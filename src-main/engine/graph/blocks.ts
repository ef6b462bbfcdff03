import { simpleGraph, type Graph } from './graph'

/** A biconnected block as a graph of its own. */
export interface BiconnectedBlock {
  graph: Graph
  /** The whole graph's node for each of the block's. */
  nodes: Int32Array
  /** How many nodes of the piece enter the block at each node, itself included. */
  weight: Float64Array
}

/** Smaller blocks are edges and triangles, in which no shortest path passes through a node. */
const SMALLEST_BLOCK = 4

/**
 * Splits one connected piece at a time at its cut vertices (Hopcroft and Tarjan), reusing its arrays.
 * What it holds describes the piece explored last.
 */
export class BlockFinder {
  /** The piece's nodes in depth-first order; the first `size` count. The arrays below are by place in this order. */
  readonly order: Int32Array
  size = 0
  /** The place of the parent; −1 for the root. */
  readonly parent: Int32Array
  /** The earliest place that the subtree reaches by an edge outside the tree. Its own place means a bridge above. */
  readonly low: Int32Array
  readonly subtreeSize: Int32Array
  /** How many descendants lose touch with the rest without this node, and the sum of their parts' squared sizes. */
  readonly hanging: Int32Array
  private readonly hangingSquares: Float64Array
  /** Neighbours that are not removed. */
  readonly degree: Int32Array
  /** Blocks of four nodes or more. */
  blocks: BiconnectedBlock[] = []

  /** Each node's place + 1 during a search, and otherwise 0. */
  private readonly mark: Int32Array
  private readonly nextArc: Int32Array
  /** A stack of the places that are in no block yet. */
  private readonly unassigned: Int32Array

  constructor(
    private readonly graph: Graph,
    private readonly removed: Uint8Array = new Uint8Array(graph.nodeCount),
  ) {
    const integers = (): Int32Array => new Int32Array(graph.nodeCount)
    this.order = integers()
    this.parent = integers()
    this.low = integers()
    this.subtreeSize = integers()
    this.hanging = integers()
    this.hangingSquares = new Float64Array(graph.nodeCount)
    this.degree = integers()
    this.mark = integers()
    this.nextArc = integers()
    this.unassigned = integers()
  }

  /** The pairs of other nodes that the node at this place alone holds together. */
  separatedPairs(place: number): number {
    const others = this.size - 1
    const above = others - this.hanging[place]
    return (others * others - above * above - this.hangingSquares[place]) / 2
  }

  explore(root: number): void {
    const { order, parent, low, subtreeSize, hanging, hangingSquares, degree, mark, nextArc, unassigned } =
      this
    const { offsets, neighbours } = this.graph
    const removed = this.removed
    let blockPlaces: Int32Array[] | undefined
    let waiting = 0
    this.size = 0
    let at = this.visit(root, -1)
    while (at >= 0) {
      if (nextArc[at] < offsets[order[at] + 1]) {
        const neighbour = neighbours[nextArc[at]++]
        if (removed[neighbour]) continue
        degree[at]++
        const place = mark[neighbour] - 1
        if (place < 0) {
          at = this.visit(neighbour, at)
          unassigned[waiting++] = at
        } else if (place < low[at] && place !== parent[at]) low[at] = place
        continue
      }
      const child = at
      at = parent[child]
      if (at < 0) break
      subtreeSize[at] += subtreeSize[child]
      if (low[child] < low[at]) low[at] = low[child]
      if (low[child] < at) continue
      hanging[at] += subtreeSize[child]
      hangingSquares[at] += subtreeSize[child] * subtreeSize[child]
      const end = waiting
      do waiting--
      while (unassigned[waiting] !== child)
      if (end - waiting + 1 < SMALLEST_BLOCK) continue
      blockPlaces ??= []
      blockPlaces.push(unassigned.slice(waiting, end))
    }
    for (let place = 0; place < this.size; place++) mark[order[place]] = 0
    if (blockPlaces || this.blocks.length)
      this.blocks = (blockPlaces ?? []).map((places) => this.blockOf(places))
  }

  private visit(node: number, parentPlace: number): number {
    const place = this.size++
    this.order[place] = node
    this.mark[node] = place + 1
    this.parent[place] = parentPlace
    this.low[place] = place
    this.subtreeSize[place] = 1
    this.hanging[place] = 0
    this.hangingSquares[place] = 0
    this.degree[place] = 0
    this.nextArc[place] = this.graph.offsets[node]
    return place
  }

  /** `places` lacks the node that the block hangs from, whose arcs are never scanned: it may be in many blocks. */
  private blockOf(places: Int32Array): BiconnectedBlock {
    const { offsets, neighbours } = this.graph
    const top = places.length
    const nodes = new Int32Array(top + 1)
    const weight = new Float64Array(top + 1)
    let arcs = 0
    for (let i = 0; i < top; i++) {
      nodes[i] = this.order[places[i]]
      weight[i] = 1 + this.hanging[places[i]]
      arcs += this.degree[places[i]]
    }
    nodes[top] = this.order[this.parent[places[0]]]
    weight[top] = this.size - this.subtreeSize[places[0]]

    const from = new Int32Array(arcs)
    const to = new Int32Array(arcs)
    let edges = 0
    for (let i = 0; i <= top; i++) this.mark[nodes[i]] = i + 1
    for (let i = 0; i < top; i++)
      for (let arc = offsets[nodes[i]]; arc < offsets[nodes[i] + 1]; arc++) {
        const other = this.mark[neighbours[arc]] - 1
        if (other <= i) continue
        from[edges] = i
        to[edges++] = other
      }
    for (let i = 0; i <= top; i++) this.mark[nodes[i]] = 0
    return { graph: simpleGraph(top + 1, from.subarray(0, edges), to.subarray(0, edges)), nodes, weight }
  }
}
