import { sharedArray } from '../arrays'
import { BlockFinder, type BiconnectedBlock } from './blocks'
import { blockBetweenness } from './brandes'
import { ForestSurvey, type Forest } from './forest'
import type { Graph } from './graph'
import { batchedSources } from './source-batches'

/** Below this many nodes, a block is solved faster than it can be sent to other threads. */
export const LARGE_BLOCK = 400

export const solveBlock = (block: BiconnectedBlock): Float64Array =>
  blockBetweenness(block, batchedSources(block.graph))

export function addBlockScores(score: Float64Array, { nodes }: BiconnectedBlock, inside: Float64Array): void {
  for (let i = 0; i < nodes.length; i++) score[nodes[i]] += inside[i]
}

/**
 * Betweenness is the pairs that a node separates, plus the paths through it inside each of its blocks. Writes it for
 * the piece explored last. Large blocks are not solved, but added to `large` for the caller to solve.
 */
export function scorePiece(piece: BlockFinder, score: Float64Array, large: BiconnectedBlock[]): void {
  for (let place = 0; place < piece.size; place++) score[piece.order[place]] = piece.separatedPairs(place)
  for (const block of piece.blocks)
    if (block.nodes.length >= LARGE_BLOCK) large.push(block)
    else addBlockScores(score, block, solveBlock(block))
}

function scoreTrees({ nodes, parent }: Forest, score: Float64Array, done: Uint8Array): void {
  const byPlace = new ForestSurvey(nodes.length).measure(parent).score
  for (let place = 0; place < nodes.length; place++) {
    score[nodes[place]] = byPlace[place]
    done[nodes[place]] = 1
  }
}

/** Betweenness without the paths inside large blocks, and those blocks, for the caller to solve. `trees` need no search. */
export function startBetweenness(
  graph: Graph,
  removed?: Uint8Array,
  trees?: Forest,
): { score: Float64Array; large: BiconnectedBlock[] } {
  const score = sharedArray(Float64Array, graph.nodeCount)
  const large: BiconnectedBlock[] = []
  const finder = new BlockFinder(graph, removed)
  const done = new Uint8Array(removed ?? new Uint8Array(graph.nodeCount))
  if (trees) scoreTrees(trees, score, done)
  for (let root = done.indexOf(0); root >= 0; root = done.indexOf(0, root)) {
    finder.explore(root)
    scorePiece(finder, score, large)
    for (let place = 0; place < finder.size; place++) done[finder.order[place]] = 1
  }
  return { score, large }
}

/** Exact, unnormalised betweenness in this thread. Removed nodes score 0. */
export function betweenness(graph: Graph, removed?: Uint8Array): Float64Array {
  const { score, large } = startBetweenness(graph, removed)
  for (const block of large) addBlockScores(score, block, solveBlock(block))
  return score
}
