import { CascadingAttack } from '../attack/cascading'
import { LOSS_LEVELS, reaches } from '../attack/loss-curve'
import { solveBlock } from '../graph/betweenness'
import { componentSizes, connectedComponents } from '../graph/components'
import { edgeCount, simpleGraph, type Graph } from '../graph/graph'

/** A new line between two nodes, the earlier first; or one node, to be hardened. */
export type Measure = [from: number, to: number] | [node: number]

export interface Reinforced {
  graph: Graph
  hardened: Uint8Array
}

/** The cascading attack on a plan, up to the highest loss level. */
export interface Verdict {
  removals: Int32Array
  /** The loss after 0, 1, … removals. */
  loss: Float64Array
  /** For each level; null if hardening puts it out of reach. */
  removedFor: (number | null)[]
  /** Their sum, with a level out of reach counted as every node. */
  score: number
  /** What the attack cost, in arcs visited. The search is budgeted in these, so that it repeats exactly. */
  work: number
}

/** Exploring a node or building a graph costs about as much as this many arc visits of a path search. */
const WORK_PER_NODE = 60

export function reinforced(graph: Graph, plan: Measure[]): Reinforced {
  const hardened = new Uint8Array(graph.nodeCount)
  const lines = plan.filter((measure) => measure.length === 2)
  for (const measure of plan) if (measure.length === 1) hardened[measure[0]] = 1
  if (lines.length === 0) return { graph, hardened }

  const from = new Int32Array(edgeCount(graph) + lines.length)
  const to = new Int32Array(from.length)
  let edge = 0
  for (let node = 0; node < graph.nodeCount; node++)
    for (let arc = graph.offsets[node]; arc < graph.offsets[node + 1]; arc++)
      if (node < graph.neighbours[arc]) [from[edge], to[edge++]] = [node, graph.neighbours[arc]]
  for (const line of lines) [from[edge], to[edge++]] = line
  return { graph: simpleGraph(graph.nodeCount, from, to), hardened }
}

/** Attacks the reinforced grid afresh, in this thread. */
export function judge(original: Graph, plan: Measure[]): Verdict {
  const { graph, hardened } = reinforced(original, plan)
  const components = connectedComponents(graph)
  const intact = componentSizes(components).reduce((sum, size) => sum + (size * (size - 1)) / 2, 0)
  const roots = components.offsets.subarray(0, -1).map((start) => components.members[start])
  const attack = new CascadingAttack(graph, roots, hardened)
  const loss = [0]
  for (
    let left = intact;
    !reaches(loss[loss.length - 1], Math.max(...LOSS_LEVELS));
    loss.push(1 - left / intact)
  ) {
    if (attack.unsolved.length > 0) attack.supply(attack.unsolved.map(solveBlock))
    if (attack.next < 0) break
    left -= attack.removeNext()
  }
  const removedFor = LOSS_LEVELS.map((level) => loss.findIndex((value) => reaches(value, level))).map(
    (step) => (step < 0 ? null : step),
  )
  return {
    removals: attack.removals().node,
    loss: Float64Array.from(loss),
    removedFor,
    score: removedFor.reduce<number>((sum, count) => sum + (count ?? graph.nodeCount), 0),
    work: attack.arcsSearched + WORK_PER_NODE * (graph.nodeCount + attack.nodesExplored),
  }
}
