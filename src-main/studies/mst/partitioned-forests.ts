import {
  forestOfSplits,
  lightestOfSplits,
  type EdgeSource,
  type GroupPair,
} from '../../compute/tasks/forests'
import { sharedArray, total } from '../../engine/arrays'
import { inBatches } from '../../engine/batches'
import { UnionFind } from '../../engine/graph/union-find'
import { ForestBuffer, LightestEdges, type EdgeSet } from '../../engine/spanning/partial-forests'
import { releaseMemory } from '../../formats/bytes/release-memory'
import type { Split } from '../../formats/import/line-stream'
import type { Compute, Task } from '../../task'

/** A source with its splits, each with the edges that it is expected to hold. */
export interface SplitEdges {
  source: EdgeSource
  splits: (Split & { edges: number })[]
}

export interface FoundBackbone {
  edges: EdgeSet
  /** The edges still in play after each round. */
  left: number[]
}

/** Each pair of groups reads all the edges, so groups are kept few. A pair with too many edges thins them as it reads. */
const MOST_GROUPS = 4

const partsOf = ({ source, splits }: SplitEdges): Split[][] =>
  inBatches(splits, ({ edges }) => edges, source.capacity)

/** Runs as many parts at a time as there are threads. Each output is as large as a forest, so outputs must not pile up. */
async function* inWaves<Shared extends object, Part, Output>(
  compute: Compute,
  task: Task<Shared, Part, Output>,
  shared: Shared,
  parts: Part[],
  label: string,
): AsyncIterable<Output> {
  const waves = inBatches(parts, () => 1, compute.threads)
  for (const [at, wave] of waves.entries())
    yield* compute.stream(task, shared, wave, { label: `${label}, step ${at + 1} of ${waves.length}` })
}

/**
 * The forest of the union of forests. Each later round has one part, which is thinned and passed on as soon as it is
 * full, so that no round's edges are ever held at once.
 */
async function mergeForests(source: EdgeSource, forests: AsyncIterable<EdgeSet>): Promise<FoundBackbone> {
  const rounds: { waiting: EdgeSet[]; held: number; left: number }[] = []
  const { nodeCount, capacity } = source
  const buffer = new ForestBuffer(nodeCount, capacity)
  function thin(round: number): void {
    for (const forest of rounds[round].waiting.splice(0)) buffer.add(forest)
    rounds[round].held = 0
    if ('stream' in source) releaseMemory()
    keep(buffer.takeForest(), round + 1)
  }
  function keep(forest: EdgeSet, round: number): void {
    rounds[round] ??= { waiting: [], held: 0, left: 0 }
    rounds[round].waiting.push(forest)
    rounds[round].held += forest.from.length
    rounds[round].left += forest.from.length
    if (rounds[round].held + nodeCount > capacity) thin(round)
  }
  for await (const forest of forests) keep(forest, 0)
  // What still waits is thinned round by round, until the last round holds one forest.
  let round = 0
  while (round + 1 < rounds.length || rounds[round]?.waiting.length > 1) {
    if (rounds[round].waiting.length > 0) thin(round)
    round++
  }
  return { edges: rounds[round]?.waiting[0] ?? buffer.takeForest(), left: rounds.map(({ left }) => left) }
}

function edgePartition(compute: Compute, edges: SplitEdges): Promise<FoundBackbone> {
  const parts = partsOf(edges).map((splits) => ({ splits }))
  return mergeForests(edges.source, inWaves(compute, forestOfSplits, edges.source, parts, 'Thinning parts'))
}

function vertexPartition(compute: Compute, { source, splits }: SplitEdges): Promise<FoundBackbone> {
  const count = total(splits.map(({ edges }) => edges))
  // A pair among k groups has about 4 / k² of the edges.
  const groups = Math.max(3, Math.min(MOST_GROUPS, Math.ceil(2 * Math.sqrt(count / source.capacity))))
  const parts: { splits: Split[]; pair: GroupPair }[] = []
  for (let first = 0; first < groups; first++)
    for (let second = first + 1; second < groups; second++)
      parts.push({ splits, pair: { first, second, of: groups } })
  return mergeForests(source, inWaves(compute, forestOfSplits, source, parts, 'Thinning pairs of groups'))
}

function numberTrees(sets: UnionFind, nodeCount: number): { treeOf: Int32Array; trees: number } {
  const treeOf = sharedArray(Int32Array, nodeCount)
  let trees = 0
  for (let node = 0; node < nodeCount; node++) if (sets.find(node) === node) treeOf[node] = trees++
  for (let node = 0; node < nodeCount; node++) treeOf[node] = treeOf[sets.find(node)]
  return { treeOf, trees }
}

/** The lightest edge out of each tree, and how many edges lie between different trees. */
async function lightestBetweenTrees(
  compute: Compute,
  edges: SplitEdges,
  sets: UnionFind,
  label: string,
): Promise<{ joining: EdgeSet; crossing: number }> {
  const { source } = edges
  const { treeOf, trees } = numberTrees(sets, source.nodeCount)
  const lightest = new LightestEdges(treeOf, trees)
  const parts = trees > 1 ? partsOf(edges) : []
  let crossing = 0
  for await (const part of inWaves(compute, lightestOfSplits, { source, treeOf, trees }, parts, label)) {
    lightest.add(part.offers)
    crossing += part.crossing
    if ('stream' in source) releaseMemory()
  }
  return { joining: lightest.take(), crossing }
}

async function parallelPrim(compute: Compute, edges: SplitEdges): Promise<FoundBackbone> {
  const { nodeCount, capacity } = edges.source
  const sets = new UnionFind(nodeCount)
  const chosen = new ForestBuffer(nodeCount, capacity)
  const crossings: number[] = []
  for (;;) {
    const { joining, crossing } = await lightestBetweenTrees(
      compute,
      edges,
      sets,
      `Round ${crossings.length + 1}`,
    )
    chosen.add(joining)
    joining.from.forEach((from, edge) => sets.union(from, joining.to[edge]))
    crossings.push(crossing)
    // Each round counts the edges that the round before it left.
    if (crossing === 0) return { edges: chosen.takeForest(), left: crossings.slice(1) }
  }
}

export const PARTITIONED = {
  'edge-partition': edgePartition,
  'vertex-partition': vertexPartition,
  'parallel-prim': parallelPrim,
}
