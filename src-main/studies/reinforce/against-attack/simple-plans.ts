import { pooledBetweenness } from '../../../compute/tasks/betweenness'
import { indices } from '../../../engine/arrays'
import { rankNodes } from '../../../engine/attack/ranking'
import { degrees, type Graph } from '../../../engine/graph/graph'
import { mayJoin } from '../../../engine/planning/attack/candidates'
import type { PlanStep } from '../../../engine/planning/attack/plan'
import type { SearchLimits } from '../../../engine/planning/attack/planner'
import { Random } from '../../../engine/random'
import { sortedOrder } from '../../../engine/sort'
import { graphOf } from '../../../grid/topology'
import type { GridTarget } from '../../shared/attack/target'
import { changesOfPlan } from './plan-changes'
import { changedTarget, resistanceOf, type Judging, type Resistance } from './resistance'

export interface SimplePlan extends Resistance {
  name: string
}

type Sizes = Pick<SearchLimits, 'lines' | 'nodes' | 'rules'>

const MOST_PARTNERS = 3000

/** Joins each leading node to the next in rank that the rules allow and that is still free. */
function linesFrom(graph: Graph, ranked: Int32Array, { lines, rules }: Sizes): PlanStep[] {
  const free = new Set(ranked.subarray(0, MOST_PARTNERS))
  const plan: PlanStep[] = []
  for (const a of free) {
    if (plan.length === lines) break
    free.delete(a)
    const b = [...free].find((other) => mayJoin(graph, rules, a, other))
    if (b === undefined) continue
    free.delete(b)
    plan.push([Math.min(a, b), Math.max(a, b)])
  }
  return plan
}

/** Plans of the same size that need no search, to measure a plan against. */
export async function simplePlans(target: GridTarget, sizes: Sizes, judging: Judging): Promise<SimplePlan[]> {
  const graph = graphOf(target.grid)
  const rankings = {
    'At random': new Random(judging.seed).shuffle(indices(graph.nodeCount)),
    'By degree': sortedOrder(degrees(graph), true),
    'By betweenness': rankNodes(await pooledBetweenness(judging.compute, graph), degrees(graph)),
  }
  const judged: SimplePlan[] = []
  for (const [name, ranked] of Object.entries(rankings)) {
    judging.progress({ label: 'Attacking the simple plans', fraction: judged.length / 3 })
    const hardened = ranked.filter((node) => !target.spared?.[node]).subarray(0, sizes.nodes)
    const plan = [...linesFrom(graph, ranked, sizes), ...Array.from(hardened, (node): PlanStep => [node])]
    judged.push({
      name,
      ...(await resistanceOf(changedTarget(target, changesOfPlan(target.grid, plan)), judging)),
    })
  }
  return judged
}
