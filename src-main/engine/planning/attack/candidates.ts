import type { Graph } from '../../graph/graph'

/** Which new lines may be built. */
export interface LineRules {
  /** Each node's group, such as one voltage in one island. A line joins two nodes of one group, and none of group −1. */
  groupOf: Int32Array
  /** Places on the unit sphere. Without them, a line may have any length. */
  xyz?: Float64Array
  /** The longest line, as a straight distance through that sphere. */
  chord: number
}

/** About 100 m. Nodes closer than this belong to one substation, and a connection between them is no line. */
const SHORTEST_CHORD = 1.6e-5
const MOST_ENDS = 10_000
const MOST_LINES = 200_000

export function mayJoin(graph: Graph, { groupOf, xyz, chord }: LineRules, a: number, b: number): boolean {
  if (groupOf[a] !== groupOf[b] || groupOf[a] < 0) return false
  if (xyz) {
    const squared =
      (xyz[3 * a] - xyz[3 * b]) ** 2 +
      (xyz[3 * a + 1] - xyz[3 * b + 1]) ** 2 +
      (xyz[3 * a + 2] - xyz[3 * b + 2]) ** 2
    if (!(squared <= chord * chord && squared >= SHORTEST_CHORD ** 2)) return false
  }
  for (let arc = graph.offsets[a]; arc < graph.offsets[a + 1]; arc++)
    if (graph.neighbours[arc] === b) return false
  return true
}

/** Candidate i joins `ends[pairs[2i]]` and `ends[pairs[2i + 1]]`. */
export interface CandidateLines {
  ends: number[]
  pairs: Int32Array
}

/** Every line that the rules allow; on a large grid, those among the nodes nearest to the `attacked` ones. */
export function candidateLines(graph: Graph, rules: LineRules, attacked: Iterable<number>): CandidateLines {
  const ends: number[] = []
  const pairs: number[] = []
  const nearby = new Set<number>()
  for (const node of attacked) if (nearby.size < MOST_ENDS / 10) nearby.add(node)
  for (const node of nearby) {
    if (ends.length === MOST_ENDS || pairs.length >= 2 * MOST_LINES) break
    for (let arc = graph.offsets[node]; arc < graph.offsets[node + 1]; arc++)
      nearby.add(graph.neighbours[arc])
    if (rules.groupOf[node] < 0) continue
    for (let other = 0; other < ends.length; other++)
      if (mayJoin(graph, rules, node, ends[other])) pairs.push(other, ends.length)
    ends.push(node)
  }
  return { ends, pairs: Int32Array.from(pairs) }
}
