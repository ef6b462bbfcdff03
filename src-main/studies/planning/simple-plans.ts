import type { Compute } from '../../task'
import { pooledBetweenness } from '../../compute/tasks/betweenness'
import { indices } from '../../engine/arrays'
import { rankNodes } from '../../engine/attack/ranking'
import { degrees, type Graph } from '../../engine/graph/graph'
import { linesAmong, type Reach } from '../../engine/planning/candidates'
import type { Measure, Verdict } from '../../engine/planning/measure'
import { Random } from '../../engine/random'
import { sortedOrder } from '../../engine/sort'
import { judgeAll } from './search'

export interface SimplePlan {
  name: string
  verdict: Verdict
}

const MOST_PARTNERS = 3000

/** Hardens the leading nodes, and joins each leading node to the next in rank that is within reach and still free. */
function planFrom(graph: Graph, ranked: Int32Array, lines: number, nodes: number, reach: Reach): Measure[] {
  const leading = ranked.subarray(0, MOST_PARTNERS)
  const plan: Measure[] = []
  const used = new Set<number>()
  for (const [a, b] of linesAmong(graph, [...leading], reach)) {
    if (plan.length === lines) break
    if (used.has(a) || used.has(b)) continue
    used.add(a).add(b)
    plan.push([Math.min(a, b), Math.max(a, b)])
  }
  return [...plan, ...Array.from(ranked.subarray(0, nodes), (node): Measure => [node])]
}

/** Plans of the same size that need no search, to measure a plan against. */
export async function simplePlans(
  graph: Graph,
  { lines, nodes, reach }: { lines: number; nodes: number; reach: Reach },
  { compute, seed }: { compute: Compute; seed: number },
): Promise<SimplePlan[]> {
  const rankings = {
    'At random': new Random(seed).shuffle(indices(graph.nodeCount)),
    'By degree': sortedOrder(degrees(graph), true),
    'By betweenness': rankNodes(await pooledBetweenness(compute, graph), degrees(graph)),
  }
  const plans = Object.values(rankings).map((ranked) => planFrom(graph, ranked, lines, nodes, reach))
  const verdicts = await judgeAll(compute, graph, plans, 'Attacking the simple plans')
  return Object.keys(rankings).map((name, i) => ({ name, verdict: verdicts[i] }))
}
