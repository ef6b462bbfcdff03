import { splitRange, type Range } from '../../engine/arrays'
import { addBlockScores, startBetweenness } from '../../engine/graph/betweenness'
import type { BiconnectedBlock } from '../../engine/graph/blocks'
import { blockBetweenness } from '../../engine/graph/brandes'
import type { Graph } from '../../engine/graph/graph'
import { batchCount, batchedSources, type SearchRoots } from '../../engine/graph/source-batches'
import { treesIn } from '../../grid/topology'
import { defineTask, type Compute, type RunOptions } from '../../task'

/** About 15 ms of work: short enough to balance threads and to cancel, long enough to be worth sending. */
const ARCS_PER_PART = 5e6
const MOST_PARTS = 4096
const FEWEST_PARTS_FOR_CLUSTER = 40

export const bySource = defineTask(
  'betweenness.bySource',
  (
    { blocks, sources }: { blocks: BiconnectedBlock[]; sources: SearchRoots[] },
    { block, ...batches }: Range & { block: number },
  ) => blockBetweenness(blocks[block], sources[block], batches),
)

/** The betweenness inside each block, with its source nodes spread over the workers. */
export async function solveBlocks(
  compute: Compute,
  blocks: BiconnectedBlock[],
  options?: RunOptions,
): Promise<Float64Array[]> {
  const parts = blocks.flatMap(({ graph }, block) => {
    const wanted = 2 * Math.ceil((graph.nodeCount * graph.neighbours.length) / ARCS_PER_PART / 2)
    return splitRange(batchCount(graph), Math.min(MOST_PARTS, wanted)).map((batches) => ({
      block,
      ...batches,
    }))
  })
  const sources = blocks.map(({ graph }) => batchedSources(graph))
  const sums = blocks.map(({ nodes }) => new Float64Array(nodes.length))
  let part = 0
  const brief = parts.length < FEWEST_PARTS_FOR_CLUSTER
  for await (const added of compute.stream(bySource, { blocks, sources }, parts, { ...options, brief })) {
    const sum = sums[parts[part++].block]
    for (let node = 0; node < sum.length; node++) sum[node] += added[node]
  }
  return sums
}

/** Exact betweenness on every core. */
export async function pooledBetweenness(compute: Compute, graph: Graph): Promise<Float64Array> {
  const { score, large } = startBetweenness(graph, undefined, treesIn(graph))
  const solved = await solveBlocks(compute, large, { label: 'Computing betweenness' })
  large.forEach((block, i) => addBlockScores(score, block, solved[i]))
  return score
}
