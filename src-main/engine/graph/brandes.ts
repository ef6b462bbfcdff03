import type { Range } from '../arrays'
import { loadKernel } from '../kernel'
import type { BiconnectedBlock } from './blocks'
import kernelBytes from './brandes.as.ts?wasm'
import type { Graph } from './graph'
import { batchCount, LANES, type SearchRoots } from './source-batches'

type Kernel = Record<
  'offsets' | 'neighbours' | 'weights' | 'scores' | 'sources' | 'delays',
  { value: number }
> & {
  prepare(nodes: number, arcs: number): void
  addBatch(batch: number): void
}

let loaded: { kernel: Kernel; room: Float64Array } | undefined

/**
 * A node takes two rows of lanes and 56 bytes more. An arc takes 16 bytes, and an edge at most one 12-byte step in
 * each lane.
 */
const bytesFor = ({ nodeCount, neighbours }: Graph): number =>
  (16 * LANES + 56) * nodeCount + (16 + 6 * LANES) * neighbours.length + 2048

/** The kernel is kept from block to block, until one needs more room. */
function kernelFor(graph: Graph): { kernel: Kernel; room: Float64Array } {
  if (loaded && loaded.room.byteLength >= bytesFor(graph)) return loaded
  const { exports, arrays } = loadKernel(kernelBytes, { room: Math.ceil((1.25 * bytesFor(graph)) / 8) })
  loaded = { kernel: exports as Kernel, room: arrays.room }
  return loaded
}

/**
 * What these batches of sources add to each node's betweenness inside a block (Brandes), with each end of a path counted
 * as the nodes that it stands for. Over all batches, every pair counts once.
 */
export function blockBetweenness(
  { graph, weight }: Omit<BiconnectedBlock, 'nodes'>,
  { nodes, delays }: SearchRoots,
  batches: Range = { start: 0, end: batchCount(graph) },
): Float64Array {
  const { kernel, room } = kernelFor(graph)
  kernel.prepare(graph.nodeCount, graph.neighbours.length)
  new Int32Array(room.buffer, kernel.offsets.value >>> 0).set(graph.offsets)
  new Int32Array(room.buffer, kernel.neighbours.value >>> 0).set(graph.neighbours)
  new Int32Array(room.buffer, kernel.sources.value >>> 0).set(nodes)
  new Int32Array(room.buffer, kernel.delays.value >>> 0).set(delays)
  new Float64Array(room.buffer, kernel.weights.value >>> 0).set(weight)
  for (let batch = batches.start; batch < batches.end; batch++) kernel.addBatch(batch)
  const score = new Float64Array(room.buffer, kernel.scores.value >>> 0, graph.nodeCount).slice()
  if (!score.every(Number.isFinite)) throw new RangeError('This mesh has too many shortest paths to count.')
  return score
}
