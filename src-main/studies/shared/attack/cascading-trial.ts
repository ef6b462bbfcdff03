import { cascadeComponents, cascadeForest, type AttackRun, type Target } from '../../../compute/tasks/attack'
import { solveBlocks } from '../../../compute/tasks/betweenness'
import { sharedArray } from '../../../engine/arrays'
import { CascadingAttack, mergeRemovals, type Removals } from '../../../engine/attack/cascading'
import { componentParts } from '../../../engine/attack/component-parts'
import { reaches, type ConnectivityMeasure } from '../../../engine/attack/loss-curve'
import { componentsIn } from '../../../engine/graph/components'
import { treesIn } from '../../../grid/topology'
import type { Compute, Progress } from '../../../task'

export interface TrialSettings {
  compute: Compute
  progress?(progress: Progress): void
  measure?: ConnectivityMeasure
  /** Stop at this loss. */
  stopAt?: number
}

function mergeAll(lists: Removals[]): Removals {
  if (lists.length === 1) return lists[0]
  const half = lists.length >> 1
  return mergeRemovals(mergeAll(lists.slice(0, half)), mergeAll(lists.slice(half)))
}

/** The workers attack trees and small components whole. This thread attacks the large meshes, and the workers share each step. */
export async function cascadingTrial(target: Target, settings: TrialSettings): Promise<AttackRun> {
  const { compute, progress, measure = 'pairs', stopAt } = settings
  const { graph, hardened } = target
  const { meshes, batches, positionOf, connectedPairs } = componentParts(graph, componentsIn(graph))
  const large = new CascadingAttack(graph, meshes, hardened)
  const lists = await Promise.all([
    compute.map(cascadeComponents, { ...target, positionOf }, batches, { label: 'Attacking each component' }),
    compute.map(cascadeForest, target, [treesIn(graph)]),
  ])
  const small = mergeAll(lists.flat())

  const perNode = measure === 'squared' ? 1 : 0
  const intact = 2 * connectedPairs + perNode * graph.nodeCount
  const removals = sharedArray(Int32Array, graph.nodeCount)
  const loss = sharedArray(Float64Array, graph.nodeCount + 1)
  const isGoneOrHardened = new Uint8Array(hardened ?? new Uint8Array(graph.nodeCount))
  let left = intact
  let count = 0
  const remove = (node: number, lostPairs: number): void => {
    left -= 2 * lostPairs + perNode
    isGoneOrHardened[node] = 1
    removals[count++] = node
    loss[count] = intact ? 1 - left / intact : 0
  }
  const goesOn = (): boolean => stopAt === undefined || !reaches(loss[count], stopAt)

  let next = 0
  // Takes the best node of the small components or of the meshes, until a mesh needs new betweenness.
  const removeUntilBlocked = (): void => {
    while (goesOn() && large.unsolved.length === 0) {
      const smallIsLeft = next < small.node.length
      if (smallIsLeft && !large.leads(small.node[next], small.score[next], small.degree[next])) {
        remove(small.node[next], small.lostPairs[next])
        next++
      } else if (large.next >= 0) remove(large.next, large.removeNext())
      else return
    }
  }
  removeUntilBlocked()
  while (goesOn() && large.unsolved.length > 0) {
    progress?.({ label: `Cascading attack, removal ${count + 1}`, fraction: loss[count] / (stopAt ?? 1) })
    large.supply(await solveBlocks(compute, large.unsolved))
    removeUntilBlocked()
  }
  // Only isolated nodes are left, and they all tie.
  for (let node = 0; node < graph.nodeCount && goesOn(); node++) if (!isGoneOrHardened[node]) remove(node, 0)
  return { removals: removals.subarray(0, count), loss: loss.subarray(0, count + 1) }
}
