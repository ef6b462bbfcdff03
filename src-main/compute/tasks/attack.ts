import { gather, indices, toShared } from '../../engine/arrays'
import { CascadingAttack } from '../../engine/attack/cascading'
import { graphOfBatch, type ComponentBatch } from '../../engine/attack/component-parts'
import { attackForest } from '../../engine/attack/forest-attack'
import { lossCurve, type ConnectivityMeasure } from '../../engine/attack/loss-curve'
import { rankNodes } from '../../engine/attack/ranking'
import type { Forest } from '../../engine/graph/forest'
import { degrees, type Graph } from '../../engine/graph/graph'
import { Random } from '../../engine/random'
import { sortedOrder } from '../../engine/sort'
import { defineTask } from '../../task'

export interface Target {
  graph: Graph
  /** 1 for each node that never fails. */
  hardened?: Uint8Array
}

export interface AttackRun {
  removals: Int32Array
  /** The loss after 0, 1, … removals. */
  loss: Float64Array
}

export type Ranking =
  { by: 'degree' } | { by: 'score'; score: Float64Array } | { by: 'chance'; seed: number; run: number }

export const cascadeForest = defineTask(
  'attack.cascadeForest',
  ({ graph, hardened }: Target, forest: Forest) => attackForest(forest, graph.nodeCount, hardened),
)

/** The cascading attack on whole components, none of which has a large block. They are renumbered to fit in the cache. */
export const cascadeComponents = defineTask(
  'attack.cascadeComponents',
  (
    { graph, hardened, positionOf }: Target & { positionOf: Int32Array },
    { nodes, roots }: ComponentBatch,
  ) => {
    const attack = new CascadingAttack(
      graphOfBatch(graph, nodes, positionOf),
      roots,
      hardened && gather(hardened, nodes),
    )
    while (attack.next >= 0) attack.removeNext()
    const removals = attack.removals()
    return { ...removals, node: gather(nodes, removals.node) }
  },
)

function orderOf(graph: Graph, ranking: Ranking): Int32Array {
  if (ranking.by === 'chance') return new Random(ranking.seed, ranking.run).shuffle(indices(graph.nodeCount))
  return ranking.by === 'degree'
    ? sortedOrder(degrees(graph), true)
    : rankNodes(ranking.score, degrees(graph))
}

/** An attack whose order is fixed beforehand. */
export const rankedTrial = defineTask(
  'attack.rankedTrial',
  (
    { graph, hardened, zoneOf }: Target & { zoneOf?: Uint8Array },
    { measure, ...ranking }: Ranking & { measure: ConnectivityMeasure },
  ): AttackRun => {
    const order = orderOf(graph, ranking)
    const removals = toShared(hardened ? order.filter((node) => !hardened[node]) : order)
    // Only a random order jumps about in memory enough to gain from zones.
    const zones = ranking.by === 'chance' ? zoneOf : undefined
    return { removals, loss: lossCurve(graph, removals, measure, zones) }
  },
)
