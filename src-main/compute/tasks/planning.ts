import type { Graph } from '../../engine/graph/graph'
import { judge, type Measure } from '../../engine/planning/measure'
import { defineTask } from '../../task'

export const judgePlans = defineTask('planning.judgePlans', (graph: Graph, plans: Measure[][]) =>
  plans.map((plan) => judge(graph, plan)),
)
