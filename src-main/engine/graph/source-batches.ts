// Sources that are searched together share a step wherever their searches cross an edge at the same depth. So a batch
// takes sources that see the graph alike, and starts the search from each late by as much as it lies ahead of the others.
import { indices } from '../arrays'
import { sortedOrder } from '../sort'
import type { Graph } from './graph'

/** The kernel takes this many sources at once. */
export const LANES = 16

export const batchCount = ({ nodeCount }: Graph): number => Math.ceil(nodeCount / LANES)

/** The sources, in batches of `LANES`. The search from each source starts at the depth that its delay gives. */
export interface SearchRoots {
  nodes: Int32Array
  delays: Int32Array
}

/** A node's view of the graph is its distance to each of these. */
const LANDMARKS = 8
/** A batch is chosen from this share of the nodes, nearest first, within bounds. */
const CANDIDATE_SHARE = 1 / 12
const MOST_CANDIDATES = 128

/** Distances from each node to landmarks that are spread over the order of the nodes, `LANDMARKS` a node. */
function viewsOf({ nodeCount, offsets, neighbours }: Graph): Int32Array {
  const views = new Int32Array(LANDMARKS * nodeCount)
  const distance = new Int32Array(nodeCount)
  const queue = new Int32Array(nodeCount)
  for (let landmark = 0; landmark < LANDMARKS; landmark++) {
    queue[0] = Math.floor(((landmark + 0.5) * nodeCount) / LANDMARKS)
    distance.fill(-1)
    distance[queue[0]] = 0
    for (let head = 0, tail = 1; head < tail; head++) {
      const node = queue[head]
      views[LANDMARKS * node + landmark] = distance[node]
      for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
        const next = neighbours[arc]
        if (distance[next] >= 0) continue
        distance[next] = distance[node] + 1
        queue[tail++] = next
      }
    }
  }
  return views
}

class Batcher {
  readonly taken: Uint8Array
  /** The sum of each node's distances to the landmarks. */
  readonly farness: Int32Array
  private readonly views: Int32Array
  private readonly seenFrom: Int32Array
  private readonly queue: Int32Array
  private readonly gaps = new Int32Array(LANDMARKS)

  constructor(private readonly graph: Graph) {
    const { nodeCount } = graph
    this.views = viewsOf(graph)
    this.taken = new Uint8Array(nodeCount)
    this.seenFrom = new Int32Array(nodeCount).fill(-1)
    this.queue = new Int32Array(nodeCount)
    this.farness = new Int32Array(nodeCount)
    for (let at = 0; at < this.views.length; at++) this.farness[Math.floor(at / LANDMARKS)] += this.views[at]
  }

  /**
   * Looks at the `candidates` free nodes nearest the seed, and fills `batch` with those whose views are most like
   * the seed's.
   */
  fill(batch: Int32Array, seed: number, candidates: number): void {
    const { offsets, neighbours } = this.graph
    const { taken, seenFrom, queue } = this
    const differences = new Float64Array(batch.length).fill(Infinity)
    queue[0] = seed
    seenFrom[seed] = seed
    for (let head = 0, tail = 1; head < tail && candidates > 0; head++) {
      const node = queue[head]
      for (let arc = offsets[node]; arc < offsets[node + 1]; arc++) {
        const next = neighbours[arc]
        if (seenFrom[next] === seed) continue
        seenFrom[next] = seed
        queue[tail++] = next
      }
      if (taken[node]) continue
      candidates--
      const difference = this.difference(seed, node)
      let place = batch.length - 1
      if (difference >= differences[place]) continue
      for (; place > 0 && difference < differences[place - 1]; place--) {
        differences[place] = differences[place - 1]
        batch[place] = batch[place - 1]
      }
      differences[place] = difference
      batch[place] = node
    }
    for (const node of batch) taken[node] = 1
  }

  /** The median, over the landmarks, of how much nearer the node is than the seed. */
  lead(seed: number, node: number): number {
    const { views, gaps } = this
    for (let k = 0; k < LANDMARKS; k++) gaps[k] = views[LANDMARKS * seed + k] - views[LANDMARKS * node + k]
    return gaps.sort()[LANDMARKS >> 1]
  }

  /** How far two views are from differing by a constant. */
  private difference(seed: number, node: number): number {
    const { views, farness } = this
    const total = farness[seed] - farness[node]
    let sum = 0
    for (let k = 0; k < LANDMARKS; k++)
      sum += Math.abs(LANDMARKS * (views[LANDMARKS * seed + k] - views[LANDMARKS * node + k]) - total)
    return sum
  }
}

/**
 * Every node of a connected graph, in batches. The remotest nodes go first, while their neighbours are still free
 * to join them.
 */
export function batchedSources(graph: Graph): SearchRoots {
  const { nodeCount } = graph
  const sources = { nodes: indices(nodeCount), delays: new Int32Array(nodeCount) }
  if (nodeCount <= 4 * LANES) return sources
  const batcher = new Batcher(graph)
  const candidates = Math.max(LANES, Math.min(MOST_CANDIDATES, CANDIDATE_SHARE * nodeCount))
  let first = 0
  for (const seed of sortedOrder(batcher.farness, true)) {
    if (batcher.taken[seed]) continue
    const batch = sources.nodes.subarray(first, first + LANES)
    batcher.fill(batch, seed, candidates)
    const leads = batch.map((node) => batcher.lead(seed, node))
    const least = Math.min(...leads)
    for (const lead of leads) sources.delays[first++] = lead - least
  }
  return sources
}
