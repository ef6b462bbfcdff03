import type { AttackProblem } from '../../attack/optimised/problem'
import { edgeCount, simpleGraph } from '../../graph/graph'

/** A change of a plan, by positions: a new line between two nodes, the earlier first; or one node, to be hardened. */
export type PlanStep = [from: number, to: number] | [node: number]

export const linesOf = (plan: PlanStep[]): [number, number][] => plan.filter((step) => step.length === 2)

export const nodesOf = (plan: PlanStep[]): number[] => plan.flatMap((step) => (step.length === 1 ? step : []))

/** The same text for the same steps, in any order. */
export const keyOfPlan = (plan: PlanStep[]): string => plan.map(String).sort().join(' ')

/** The problem with the plan's lines built and its nodes hardened. */
export function reinforced(problem: AttackProblem, plan: PlanStep[]): AttackProblem {
  const { graph } = problem
  const hardened = new Uint8Array(problem.hardened)
  for (const node of nodesOf(plan)) hardened[node] = 1
  const lines = linesOf(plan)
  if (lines.length === 0) return { ...problem, hardened }

  const from = new Int32Array(edgeCount(graph) + lines.length)
  const to = new Int32Array(from.length)
  let edge = 0
  function addEdge(a: number, b: number): void {
    from[edge] = a
    to[edge] = b
    edge++
  }
  for (let node = 0; node < graph.nodeCount; node++)
    for (let arc = graph.offsets[node]; arc < graph.offsets[node + 1]; arc++)
      if (node < graph.neighbours[arc]) addEdge(node, graph.neighbours[arc])
  for (const [a, b] of lines) addEdge(a, b)
  return { ...problem, graph: simpleGraph(graph.nodeCount, from, to), hardened }
}
