import { indices, splitRange, type Range } from '../../engine/arrays'
import { inBatches } from '../../engine/batches'
import type { Edges } from '../../engine/graph/weighted'
import { partitionImportance, scalePieces } from '../../engine/spectral/partition'
import { leverages, probeResistances } from '../../engine/spectral/resistance'
import { defineTask, type Compute } from '../../task'

/** Each part factors the Laplacian anew, so there are few. */
const PROBE_PARTS = 2
const EDGES_PER_PART = 200_000

export const probe = defineTask(
  'sparsify.probe',
  ({ edges, seed }: { edges: Edges; seed: number }, { start, end }: Range) => {
    const streams = Array.from(indices(end - start), (i) => 1 + start + i)
    return probeResistances(edges, seed, streams)
  },
)

export const partition = defineTask('sparsify.partition', (edges: Edges, pieces: Int32Array[]) =>
  pieces.map((piece) => partitionImportance(edges, piece)),
)

/** How much each edge matters, from 0 to about 1, and how many parts of high conductance were found. */
export interface Importance {
  importance: Float64Array
  parts?: number
}

export async function importanceByResistance(
  compute: Compute,
  edges: Edges,
  seed: number,
): Promise<Importance> {
  const count = edges.from.length
  const probeCount = count > 1e6 ? 12 : 64
  const parts = splitRange(probeCount, Math.min(PROBE_PARTS, count / 10_000))
  const probes = await compute.map(probe, { edges, seed }, parts, { label: 'Estimating resistances' })
  return { importance: leverages(edges, probes.flat()) }
}

export async function importanceByPartition(compute: Compute, edges: Edges): Promise<Importance> {
  const pieces = scalePieces(edges)
  const batches = inBatches(pieces, (piece) => piece.length, EDGES_PER_PART)
  const importance = new Float64Array(edges.from.length).fill(1)
  let done = 0
  let parts = 0
  for await (const batch of compute.stream(partition, edges, batches, { label: 'Partitioning' }))
    for (const found of batch) {
      const piece = pieces[done++]
      for (let i = 0; i < piece.length; i++) importance[piece[i]] = found.importance[i]
      parts += found.parts
    }
  return { importance, parts }
}
