import { UnionFind } from '../graph/union-find'
import type { Graph } from '../graph/graph'
import { BUS_TYPE, type PowerCase } from './case'

/**
 * The MW not served after 0, 1, … removals: the load of lost buses and of islands without a generator, and what
 * exceeds each other island's Pmax. A DC line joins its islands, and ratings play no part, so it is a lower bound.
 * Runs backwards, joining islands.
 */
export function unservedCurve(
  graph: Graph,
  { buses, generators, dcLines }: PowerCase,
  removals: Int32Array,
): Float64Array {
  const { nodeCount, offsets, neighbours } = graph
  const load = Float64Array.from(buses.pd, (mw) => Math.max(0, mw))
  const supply = Float64Array.from(buses.pd, (mw) => Math.max(0, -mw))
  const energised = new Uint8Array(nodeCount)
  generators.bus.forEach((bus, unit) => {
    if (!generators.inService[unit]) return
    supply[bus] += Math.max(0, generators.pmax[unit])
    energised[bus] = 1
  })
  const served = (root: number): number => (energised[root] ? Math.min(load[root], supply[root]) : 0)
  const islands = new UnionFind(nodeCount)
  const present = new Uint8Array(nodeCount)
  let unserved = load.reduce((sum, mw) => sum + mw, 0)

  const linked = new Map<number, number[]>()
  dcLines.inService.forEach((inService, line) => {
    const ends = [dcLines.from[line], dcLines.to[line]]
    if (inService) ends.forEach((bus, end) => linked.set(bus, [...(linked.get(bus) ?? []), ends[1 - end]]))
  })

  function join(bus: number, other: number): void {
    const a = islands.find(bus)
    const b = islands.find(other)
    if (!present[other] || !islands.union(a, b)) return
    const root = islands.find(a)
    unserved += served(a) + served(b)
    load[root] = load[a] + load[b]
    supply[root] = supply[a] + supply[b]
    energised[root] = energised[a] | energised[b]
    unserved -= served(root)
  }

  function restore(bus: number): void {
    if (buses.type[bus] === BUS_TYPE.isolated) return
    present[bus] = 1
    unserved -= served(bus)
    for (let arc = offsets[bus]; arc < offsets[bus + 1]; arc++) join(bus, neighbours[arc])
    linked.get(bus)?.forEach((other) => join(bus, other))
  }

  const removed = new Uint8Array(nodeCount)
  for (const bus of removals) removed[bus] = 1
  for (let bus = 0; bus < nodeCount; bus++) if (!removed[bus]) restore(bus)
  const curve = new Float64Array(removals.length + 1)
  for (let step = removals.length; step >= 0; step--) {
    curve[step] = unserved < 1e-6 ? 0 : unserved
    if (step > 0) restore(removals[step - 1])
  }
  return curve
}
