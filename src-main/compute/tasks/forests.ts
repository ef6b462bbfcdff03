import { indices } from '../../engine/arrays'
import { pickEdges, type Edges } from '../../engine/graph/weighted'
import { onceFor } from '../../engine/once'
import { ForestBuffer, LightestEdges, type EdgeSet } from '../../engine/spanning/partial-forests'
import { releaseMemory } from '../../formats/bytes/release-memory'
import { readSplit, takeCensus, type LineStream, type Split } from '../../formats/import/line-stream'
import { defineTask } from '../../task'

/** Edges in files, whose splits are ranges of bytes, or in memory, whose splits are ranges of edges. */
export type EdgeSource = { nodeCount: number; capacity: number } & ({ stream: LineStream } | { edges: Edges })

async function edgesIn(source: EdgeSource, split: Split): Promise<EdgeSet> {
  if ('stream' in source) {
    releaseMemory()
    return readSplit(source.stream, source.nodeCount, split)
  }
  const positions = indices(split.end - split.start).map((i) => split.start + i)
  return { ...pickEdges(source.edges, positions), order: new Float64Array(positions) }
}

export const census = defineTask('forests.census', (stream: LineStream, splits: Split[]) => {
  releaseMemory()
  return takeCensus(stream, splits)
})

/** Node v is in group v mod `of`. */
export interface GroupPair {
  first: number
  second: number
  of: number
}

const bufferOf = onceFor(({ nodeCount, capacity }: EdgeSource) => new ForestBuffer(nodeCount, capacity))

/** The forest of these splits, or of their edges within a pair of groups. */
export const forestOfSplits = defineTask(
  'forests.forestOfSplits',
  async (source: EdgeSource, { splits, pair }: { splits: Split[]; pair?: GroupPair }) => {
    const buffer = bufferOf(source)
    const isIn = new Uint8Array(source.nodeCount)
    if (pair)
      for (const group of [pair.first, pair.second])
        for (let node = group; node < isIn.length; node += pair.of) isIn[node] = 1
    for (const split of splits) buffer.add(await edgesIn(source, split), pair && isIn)
    if ('stream' in source) releaseMemory()
    return buffer.takeForest()
  },
)

/** The lightest edge in these splits that leaves each tree, and how many of their edges leave any. */
export const lightestOfSplits = defineTask(
  'forests.lightestOfSplits',
  async (
    { source, treeOf, trees }: { source: EdgeSource; treeOf: Int32Array; trees: number },
    splits: Split[],
  ) => {
    const lightest = new LightestEdges(treeOf, trees)
    let crossing = 0
    for (const split of splits) crossing += lightest.add(await edgesIn(source, split))
    return { offers: lightest.take(), crossing }
  },
)
