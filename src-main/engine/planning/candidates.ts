import { LOSS_LEVELS } from '../attack/loss-curve'
import { degreeOf, type Graph } from '../graph/graph'
import { UnionFind } from '../graph/union-find'
import type { Measure, Reinforced, Verdict } from './measure'

/** Which new lines may be built: those whose ends are at most `chord` apart on the unit sphere. */
export interface Reach {
  /** Without places, any two nodes may be joined. */
  xyz?: Float64Array
  chord: number
}

/** The pieces that the attack leaves at one loss level. */
interface Wreck {
  /** By node: its piece, or −1 if it was removed. */
  pieceOf: Int32Array
  sizeOf: Int32Array
  /** How many connected pairs must be restored to fall short of the level again. */
  pairsLeft: number
}

/** Pairs among this many nodes near the cuts are weighed as new lines. */
const MOST_ENDS = 2400
const MOST_CUT_NODES = 400

function wreckAt({ nodeCount, offsets, neighbours }: Graph, removed: Int32Array): Wreck {
  const pieceOf = new Int32Array(nodeCount)
  for (const node of removed) pieceOf[node] = -1
  const pieces = new UnionFind(nodeCount)
  for (let node = 0; node < nodeCount; node++)
    for (let arc = offsets[node]; arc < offsets[node + 1]; arc++)
      if (pieceOf[node] >= 0 && pieceOf[neighbours[arc]] >= 0) pieces.union(node, neighbours[arc])
  const sizeOf = new Int32Array(nodeCount)
  let pairsLeft = 1
  for (let node = 0; node < nodeCount; node++)
    if (pieceOf[node] >= 0) pairsLeft += sizeOf[(pieceOf[node] = pieces.find(node))]++
  return { pieceOf, sizeOf, pairsLeft }
}

export const wrecksOf = (graph: Graph, { removals, removedFor }: Verdict): Wreck[] =>
  LOSS_LEVELS.map((_, level) => wreckAt(graph, removals.subarray(0, removedFor[level] ?? removals.length)))

/** What joining two nodes is worth at one level, from 0 to 1: enough restored pairs force one more removal. */
function worthOfJoining({ pieceOf, sizeOf, pairsLeft }: Wreck, a: number, b: number): number {
  if (pieceOf[a] < 0 || pieceOf[b] < 0 || pieceOf[a] === pieceOf[b]) return 0
  const restored = sizeOf[pieceOf[a]] * sizeOf[pieceOf[b]]
  return restored / (restored + 0.1 * pairsLeft)
}

/** The nodes nearest to those that the attack takes first, breadth first. */
export function nodesNearCuts({ nodeCount, offsets, neighbours }: Graph, { removals }: Verdict): number[] {
  const found = new Set(removals.subarray(0, MOST_CUT_NODES))
  for (const node of found)
    for (let arc = offsets[node]; arc < offsets[node + 1] && found.size < MOST_ENDS; arc++)
      found.add(neighbours[arc])
  for (let node = 0; node < nodeCount && found.size < MOST_ENDS; node++) found.add(node)
  return [...found].sort((a, b) => a - b)
}

/** Every new line between these nodes that is within reach, in their order. */
export function* linesAmong(graph: Graph, ends: number[], { xyz, chord }: Reach): Iterable<[number, number]> {
  const adjacentTo = new Int32Array(graph.nodeCount).fill(-1)
  for (let i = 0; i < ends.length; i++) {
    const a = ends[i]
    for (let arc = graph.offsets[a]; arc < graph.offsets[a + 1]; arc++) adjacentTo[graph.neighbours[arc]] = a
    for (let j = i + 1; j < ends.length; j++) {
      const b = ends[j]
      if (adjacentTo[b] === a) continue
      if (
        !xyz ||
        (xyz[3 * a] - xyz[3 * b]) ** 2 +
          (xyz[3 * a + 1] - xyz[3 * b + 1]) ** 2 +
          (xyz[3 * a + 2] - xyz[3 * b + 2]) ** 2 <=
          chord * chord
      )
        yield [a, b]
    }
  }
}

export interface Candidate {
  measure: Measure
  /** A guess at the gain, for choosing what to try first. */
  promise: number
}

/** Lines across the cuts that the attack exploits. Each further line between the same two pieces promises less. */
export function linesAcrossCuts(
  graph: Graph,
  wrecks: Wreck[],
  lines: Iterable<[number, number]>,
  most: number,
): Candidate[] {
  const { pieceOf } = wrecks[wrecks.length - 1]
  const byPieces = new Map<number, Candidate[]>()
  const byPromise = (a: Candidate, b: Candidate): number => b.promise - a.promise
  for (const [a, b] of lines) {
    const worth = wrecks.reduce((sum, wreck) => sum + worthOfJoining(wreck, a, b), 0)
    if (worth === 0) continue
    // An end with one neighbour is cut off by losing that neighbour, which the attack may take anyway.
    const promise = worth * (1 - 0.3 / (1 + degreeOf(graph, a)) - 0.3 / (1 + degreeOf(graph, b)))
    const key = Math.min(pieceOf[a], pieceOf[b]) * graph.nodeCount + Math.max(pieceOf[a], pieceOf[b])
    const group = byPieces.get(key) ?? []
    byPieces.set(key, group)
    if (group.push({ measure: [a, b], promise }) > 8 * most) group.sort(byPromise).length = 4 * most
  }
  const spread = [...byPieces.values()].flatMap((group) => {
    const uses = new Map<number, number>()
    return group.sort(byPromise).map(({ measure, promise }, rank) => {
      const repeats = measure.reduce((sum, end) => sum + (uses.get(end) ?? 0), 0)
      for (const end of measure) uses.set(end, (uses.get(end) ?? 0) + 1)
      return { measure, promise: promise / (1 + 0.15 * Math.log2(1 + rank) + 0.1 * repeats) }
    })
  })
  return spread.sort(byPromise).slice(0, most)
}

/** The attack's victims. To get round a hardened one, it must take the neighbours on all its sides but one. */
export function nodesToHarden(
  { graph }: Reinforced,
  wrecks: Wreck[],
  { removals }: Verdict,
  most: number,
): Candidate[] {
  const candidates = Array.from(removals.subarray(0, 20 * MOST_CUT_NODES), (node): Candidate => {
    const around = [...graph.neighbours.subarray(graph.offsets[node], graph.offsets[node + 1])].slice(0, 30)
    let promise = 0.01 * degreeOf(graph, node)
    for (const wreck of wrecks) {
      if (wreck.pieceOf[node] >= 0) continue
      const detours = around.map((kept) =>
        around.reduce((sum, other) => sum + worthOfJoining(wreck, kept, other), 0),
      )
      const needed = detours.filter((detour) => detour > 0.3)
      promise += needed.length ? Math.max(0.1, Math.min(...needed) - 0.7) : 0
    }
    return { measure: [node], promise }
  })
  return candidates.sort((a, b) => b.promise - a.promise).slice(0, most)
}
