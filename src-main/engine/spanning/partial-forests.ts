import { sharedArray } from '../arrays'
import { positionsWhere, type Edges } from '../graph/weighted'
import { sortedOrder } from '../sort'
import { kruskal } from './kruskal'

/** Some of a graph's edges. `order` rises with an edge's place among them all, and breaks ties. */
export interface EdgeSet extends Edges {
  order: Float64Array
}

/** The set is in shared memory, since a message between threads would copy it twice. */
const emptySet = (nodeCount: number, count: number): EdgeSet => ({
  nodeCount,
  from: sharedArray(Int32Array, count),
  to: sharedArray(Int32Array, count),
  weight: sharedArray(Float64Array, count),
  order: sharedArray(Float64Array, count),
})

export function pickSet(edges: EdgeSet, positions: Int32Array): EdgeSet {
  const picked = emptySet(edges.nodeCount, positions.length)
  for (let i = 0; i < positions.length; i++) copyEdge(edges, positions[i], picked, i)
  return picked
}

function copyEdge(source: EdgeSet, edge: number, target: EdgeSet, at: number): void {
  target.from[at] = source.from[edge]
  target.to[at] = source.to[edge]
  target.weight[at] = source.weight[edge]
  target.order[at] = source.order[edge]
}

/** The forest of any number of edges, in bounded memory: when full, it drops the edges outside its forest so far. */
export class ForestBuffer {
  count = 0
  private readonly edges: EdgeSet

  /** `capacity` must exceed the nodes. */
  constructor(nodeCount: number, capacity: number) {
    this.edges = emptySet(nodeCount, capacity)
  }

  /** With `isIn`, adds only the edges between the nodes that it flags. */
  add(edges: EdgeSet, isIn?: Uint8Array): void {
    for (let edge = 0; edge < edges.from.length; edge++) {
      if (isIn && !(isIn[edges.from[edge]] & isIn[edges.to[edge]])) continue
      if (this.count === this.edges.from.length) this.add(this.takeForest())
      copyEdge(edges, edge, this.edges, this.count++)
    }
  }

  /** Returns the forest of the edges held, and empties the buffer. */
  takeForest(): EdgeSet {
    const { count } = this
    const { nodeCount, from, to, weight, order } = this.edges
    let held: EdgeSet = {
      nodeCount,
      from: from.subarray(0, count),
      to: to.subarray(0, count),
      weight: weight.subarray(0, count),
      order: order.subarray(0, count),
    }
    let inOrder = 1
    while (inOrder < count && order[inOrder - 1] <= order[inOrder]) inOrder++
    if (inOrder < count) held = pickSet(held, sortedOrder(held.order))
    this.count = 0
    return pickSet(held, kruskal(held))
  }
}

/** The lightest edge seen so far that leaves each tree. */
export class LightestEdges {
  private readonly best: EdgeSet

  /** `treeOf` numbers the trees from 0. */
  constructor(
    private readonly treeOf: Int32Array,
    treeCount: number,
  ) {
    this.best = emptySet(treeOf.length, treeCount)
    this.best.weight.fill(Infinity)
  }

  /** Returns how many of these edges join two trees. */
  add(edges: EdgeSet): number {
    let crossing = 0
    for (let edge = 0; edge < edges.from.length; edge++) {
      const a = this.treeOf[edges.from[edge]]
      const b = this.treeOf[edges.to[edge]]
      if (a === b) continue
      crossing++
      this.offer(edges, edge, a)
      this.offer(edges, edge, b)
    }
    return crossing
  }

  private offer(edges: EdgeSet, edge: number, tree: number): void {
    const { best } = this
    const weight = edges.weight[edge]
    if (weight < best.weight[tree] || (weight === best.weight[tree] && edges.order[edge] < best.order[tree]))
      copyEdge(edges, edge, best, tree)
  }

  /** Returns the edges, and empties the list. An edge that is the lightest of both its trees comes twice. */
  take(): EdgeSet {
    const { weight } = this.best
    const lightest = pickSet(
      this.best,
      positionsWhere(weight.length, (tree) => weight[tree] < Infinity),
    )
    weight.fill(Infinity)
    return lightest
  }
}
