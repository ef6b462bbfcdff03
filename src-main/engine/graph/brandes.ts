import type { Block } from './blocks'
import type { Graph } from './graph'

const UNREACHED = 1 << 30

/** The shortest paths from one source: the edges that lie on them, nearest first. */
class PathGraph {
  readonly from: Int32Array
  readonly to: Int32Array
  private readonly distance: Int32Array
  private readonly queue: Int32Array

  constructor(private readonly graph: Graph) {
    // One spare slot each, since the search writes before it knows whether to keep.
    this.from = new Int32Array(graph.neighbours.length / 2 + 1)
    this.to = new Int32Array(this.from.length)
    this.distance = new Int32Array(graph.nodeCount)
    this.queue = new Int32Array(graph.nodeCount + 1)
  }

  /** Returns the number of edges. Arithmetic stands in for `if`: no processor can predict these branches. */
  search(source: number): number {
    const { from, to, distance, queue } = this
    const { offsets, neighbours } = this.graph
    distance.fill(UNREACHED)
    distance[source] = 0
    queue[0] = source
    let edges = 0
    for (let head = 0, tail = 1; head < tail; head++) {
      const node = queue[head]
      const here = distance[node]
      for (let arc = offsets[node], end = offsets[node + 1]; arc < end; arc++) {
        const neighbour = neighbours[arc]
        const known = distance[neighbour]
        const isNew = known >> 30
        distance[neighbour] = (known & (UNREACHED - 1)) | ((here + 1) & -isNew)
        queue[tail] = neighbour
        tail = (tail + isNew) | 0
        from[edges] = node
        to[edges] = neighbour
        edges = (edges + ((here - known) >>> 31)) | 0
      }
    }
    return edges
  }
}

/**
 * What the paths from these sources add to each node's betweenness inside a block (Brandes), with each end counted
 * as the nodes that it stands for. Over all sources, every pair counts once.
 */
export function blockBetweenness({ graph, weight }: Omit<Block, 'nodes'>, sources: Int32Array): Float64Array {
  const count = graph.nodeCount
  const paths = new PathGraph(graph)
  const pathCount = new Float64Array(count)
  const beyond = new Float64Array(count)
  const score = new Float64Array(count)
  for (const source of sources) {
    const edges = paths.search(source)
    pathCount[source] = 1
    accumulate(paths, edges, weight, pathCount, beyond)
    beyond[source] = 0
    collect(weight[source] / 2, pathCount, beyond, score)
  }
  if (!score.every(Number.isFinite)) throw new RangeError('This mesh has too many shortest paths to count.')
  return score
}

/** Leaves in `beyond` each node's dependency divided by its path count. */
function accumulate(
  { from, to }: PathGraph,
  edges: number,
  weight: Float64Array,
  pathCount: Float64Array,
  beyond: Float64Array,
): void {
  for (let edge = 0; edge < edges; edge++) pathCount[to[edge]] += pathCount[from[edge]]
  for (let edge = edges - 1; edge >= 0; edge--) {
    const far = to[edge]
    beyond[from[edge]] += weight[far] / pathCount[far] + beyond[far]
  }
}

function collect(share: number, pathCount: Float64Array, beyond: Float64Array, score: Float64Array): void {
  for (let node = 0; node < score.length; node++) {
    score[node] += share * pathCount[node] * beyond[node]
    pathCount[node] = beyond[node] = 0
  }
}
