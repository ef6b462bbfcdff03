import { loadKernel } from '../kernel'
import type { Block } from './blocks'
import kernelBytes from './brandes.as.ts?wasm'
import type { Graph } from './graph'

/** The kernel takes this many sources at once. */
export const LANES = 16

type Kernel = Record<'offsets' | 'neighbours' | 'weights' | 'scores' | 'sources', { value: number }> & {
  prepare(nodes: number, arcs: number): void
  addSources(count: number): void
}

let loaded: { kernel: Kernel; room: Float64Array } | undefined

/** A node has two rows of lanes and 36 bytes more. An edge is a step of 12 bytes at most once in each lane. */
const bytesFor = ({ nodeCount, neighbours }: Graph): number =>
  (16 * LANES + 36) * nodeCount + (4 + 6 * LANES) * neighbours.length + 2048

/** The kernel is kept from block to block, until one needs more room. */
function kernelFor(graph: Graph): { kernel: Kernel; room: Float64Array } {
  if (loaded && loaded.room.byteLength >= bytesFor(graph)) return loaded
  const { exports, arrays } = loadKernel(kernelBytes, { room: Math.ceil((1.25 * bytesFor(graph)) / 8) })
  return (loaded = { kernel: exports as Kernel, room: arrays.room })
}

/** Every node, in runs of `LANES` that lie close together, since those share most of their searches. */
export function clusteredSources({ nodeCount, offsets, neighbours }: Graph): Int32Array {
  const order = new Int32Array(nodeCount)
  const taken = new Uint8Array(nodeCount)
  const seenFrom = new Int32Array(nodeCount).fill(-1)
  const queue = new Int32Array(nodeCount)
  let count = 0
  for (let centre = 0; centre < nodeCount; centre++) {
    if (taken[centre]) continue
    const full = Math.min(nodeCount, count - (count % LANES) + LANES)
    seenFrom[(queue[0] = centre)] = centre
    for (let head = 0, tail = 1; head < tail && count < full; head++) {
      const node = queue[head]
      if (!taken[node]) taken[(order[count++] = node)] = 1
      for (let arc = offsets[node]; arc < offsets[node + 1]; arc++)
        if (seenFrom[neighbours[arc]] !== centre) seenFrom[(queue[tail++] = neighbours[arc])] = centre
    }
  }
  return order
}

/**
 * What the paths from these sources add to each node's betweenness inside a block (Brandes), with each end counted
 * as the nodes that it stands for. Over all sources, every pair counts once.
 */
export function blockBetweenness({ graph, weight }: Omit<Block, 'nodes'>, sources: Int32Array): Float64Array {
  const { kernel, room } = kernelFor(graph)
  kernel.prepare(graph.nodeCount, graph.neighbours.length)
  new Int32Array(room.buffer, kernel.offsets.value >>> 0).set(graph.offsets)
  new Int32Array(room.buffer, kernel.neighbours.value >>> 0).set(graph.neighbours)
  new Float64Array(room.buffer, kernel.weights.value >>> 0).set(weight)
  for (let first = 0; first < sources.length; first += LANES) {
    const lanes = sources.subarray(first, first + LANES)
    new Int32Array(room.buffer, kernel.sources.value >>> 0).set(lanes)
    kernel.addSources(lanes.length)
  }
  const score = new Float64Array(room.buffer, kernel.scores.value >>> 0, graph.nodeCount).slice()
  if (!score.every(Number.isFinite)) throw new RangeError('This mesh has too many shortest paths to count.')
  return score
}
