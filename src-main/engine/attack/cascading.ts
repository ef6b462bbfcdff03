import { toShared } from '../arrays'
import { addBlockScores, scorePiece } from '../graph/betweenness'
import { BlockFinder, type BiconnectedBlock } from '../graph/blocks'
import type { Graph } from '../graph/graph'
import { failsFirst, tieFloor } from './ranking'

/** Removals in order. Each has the node's score and degree when it was removed, and the connected pairs that it parted. */
export interface Removals {
  node: Int32Array
  score: Float64Array
  degree: Int32Array
  lostPairs: Float64Array
}

/**
 * The attack that always takes the node of highest betweenness in what is left. A removal changes only its own
 * piece, so each piece's best node waits in a heap. Isolated nodes, which fail last of all, are left out.
 */
export class CascadingAttack {
  /** Blocks whose betweenness the caller must `supply` before the next removal. */
  unsolved: BiconnectedBlock[] = []
  /** Pieces that cannot be ranked until those blocks are solved. */
  private unranked: Int32Array[] = []
  /** The work so far. */
  nodesExplored = 0
  arcsSearched = 0

  private readonly removed: Uint8Array
  private readonly finder: BlockFinder
  private readonly score: Float64Array
  private readonly degree: Int32Array
  /** For each node, the number of removals there had been when its piece was last explored. */
  private readonly exploredAfter: Int32Array
  /** A heap of the best node of each piece. */
  private readonly heads: Int32Array
  private headCount = 0
  private readonly log: Removals
  private count = 0

  /** Attacks the components of `roots`, one root for each. */
  constructor(
    private readonly graph: Graph,
    roots: Iterable<number>,
    private readonly hardened?: Uint8Array,
  ) {
    const { nodeCount } = graph
    this.removed = new Uint8Array(nodeCount)
    this.finder = new BlockFinder(graph, this.removed)
    this.score = new Float64Array(nodeCount)
    this.degree = new Int32Array(nodeCount)
    this.exploredAfter = new Int32Array(nodeCount)
    this.heads = new Int32Array(nodeCount)
    this.log = {
      node: new Int32Array(nodeCount),
      score: new Float64Array(nodeCount),
      degree: new Int32Array(nodeCount),
      lostPairs: new Float64Array(nodeCount),
    }
    for (const root of roots) this.addPiece(root)
  }

  /** The removals so far. */
  removals(): Removals {
    const { node, score, degree, lostPairs } = this.log
    const count = this.count
    return {
      node: toShared(node.subarray(0, count)),
      score: toShared(score.subarray(0, count)),
      degree: toShared(degree.subarray(0, count)),
      lostPairs: toShared(lostPairs.subarray(0, count)),
    }
  }

  /** Takes the betweenness inside each of the `unsolved` blocks. */
  supply(solved: Float64Array[]): void {
    this.unsolved.forEach((block, i) => addBlockScores(this.score, block, solved[i]))
    for (const members of this.unranked) this.rankPiece(members, members.length)
    this.unsolved = []
    this.unranked = []
  }

  /** The node that fails next; −1 if none is left. */
  get next(): number {
    return this.headCount > 0 ? this.heads[0] : -1
  }

  /** Whether `next` fails before a node of another component. */
  leads(node: number, score: number, degree: number): boolean {
    const next = this.next
    return next >= 0 && failsFirst(next, this.score[next], this.degree[next], node, score, degree)
  }

  /** Removes `next`, and returns the number of connected pairs that it parted. */
  removeNext(): number {
    const { offsets, neighbours } = this.graph
    const node = this.popHead()
    const step = this.count++
    this.removed[node] = 1
    let size = 1
    let keptPairs = 0
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
      const neighbour = neighbours[arc]
      if (this.removed[neighbour] || this.exploredAfter[neighbour] === this.count) continue
      const pieceSize = this.degree[neighbour] === 1 ? 1 : this.addPiece(neighbour)
      size += pieceSize
      keptPairs += (pieceSize * (pieceSize - 1)) / 2
    }
    this.log.node[step] = node
    this.log.score[step] = this.score[node]
    this.log.degree[step] = this.degree[node]
    const lostPairs = (size * (size - 1)) / 2 - keptPairs
    this.log.lostPairs[step] = lostPairs
    return lostPairs
  }

  /** Scores the piece that holds `root`, and returns its size. */
  private addPiece(root: number): number {
    const { finder, unsolved } = this
    finder.explore(root)
    const { order, size } = finder
    for (let place = 0; place < size; place++) {
      this.degree[order[place]] = finder.degree[place]
      this.exploredAfter[order[place]] = this.count
    }
    this.nodesExplored += size
    for (const { graph } of finder.blocks) this.arcsSearched += graph.nodeCount * graph.neighbours.length
    const waiting = unsolved.length
    scorePiece(finder, this.score, unsolved)
    if (unsolved.length > waiting) this.unranked.push(order.slice(0, size))
    else if (size > 1) this.rankPiece(order, size)
    return size
  }

  /** Adds to the heap the member that fails first. */
  private rankPiece(members: Int32Array, size: number): void {
    const { score, degree, hardened } = this
    let top = 0
    for (let i = 0; i < size; i++)
      if (!hardened?.[members[i]] && score[members[i]] > top) top = score[members[i]]
    const floor = tieFloor(top)
    let best = -1
    for (let i = 0; i < size; i++) {
      const node = members[i]
      if (score[node] < floor || hardened?.[node]) continue
      if (best < 0 || degree[node] > degree[best] || (degree[node] === degree[best] && node < best))
        best = node
    }
    if (best >= 0) this.placeHead(this.headCount++, best)
  }

  private precedes(a: number, b: number): boolean {
    return failsFirst(a, this.score[a], this.degree[a], b, this.score[b], this.degree[b])
  }

  /** Puts `node` into the heap's gap at `slot`, or above it. */
  private placeHead(slot: number, node: number): void {
    const heads = this.heads
    while (slot > 0) {
      const above = (slot - 1) >> 1
      if (!this.precedes(node, heads[above])) break
      heads[slot] = heads[above]
      slot = above
    }
    heads[slot] = node
  }

  private popHead(): number {
    const heads = this.heads
    const first = heads[0]
    const last = --this.headCount
    let gap = 0
    for (let below = 1; below < last; below = 2 * gap + 1) {
      if (below + 1 < last && this.precedes(heads[below + 1], heads[below])) below++
      heads[gap] = heads[below]
      gap = below
    }
    this.placeHead(gap, heads[last])
    return first
  }
}

/**
 * Interleaves two attacks on separate components. Sorting would be wrong, since a removal can raise a piece's top
 * score.
 */
export function mergeRemovals(a: Removals, b: Removals): Removals {
  const count = a.node.length + b.node.length
  const merged = {
    node: new Int32Array(count),
    score: new Float64Array(count),
    degree: new Int32Array(count),
    lostPairs: new Float64Array(count),
  }
  for (let step = 0, i = 0, j = 0; step < count; step++) {
    const fromA =
      j === b.node.length ||
      (i < a.node.length &&
        failsFirst(a.node[i], a.score[i], a.degree[i], b.node[j], b.score[j], b.degree[j]))
    const source = fromA ? a : b
    const at = fromA ? i++ : j++
    merged.node[step] = source.node[at]
    merged.score[step] = source.score[at]
    merged.degree[step] = source.degree[at]
    merged.lostPairs[step] = source.lostPairs[at]
  }
  return merged
}
