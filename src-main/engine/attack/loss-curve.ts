import { indices, sharedArray } from '../arrays'
import type { Components } from '../graph/components'
import type { Graph } from '../graph/graph'

/** Connectivity as Σ n(n − 1) over the components, or as Σ n². */
export type ConnectivityMeasure = 'pairs' | 'squared'

export const LOSS_LEVELS = [0.6, 0.8, 0.9]

const ROUNDING = 1e-12
const ZONES = 256
const NODES_IN_CACHE = 16_000

export const reaches = (loss: number, level: number): boolean => loss >= level - ROUNDING

/** Puts nodes back, last first, and writes the connectivity that each restores at its own position. */
function restore(
  { offsets, neighbours }: Graph,
  nodes: Int32Array,
  sets: Int32Array,
  gains: Float64Array,
): void {
  // Union-find by size, in line, since this loop is most of an attack on a forest. In `sets`, 0 is a node that is
  // absent, a negative number the size at a root, and a positive one the parent + 1.
  for (let step = nodes.length - 1; step >= 0; step--) {
    let own = nodes[step]
    let size = 1
    let pairs = 0
    sets[own] = -1
    for (let arc = offsets[own], end = offsets[own + 1]; arc < end; arc++) {
      let root = neighbours[arc]
      let entry = sets[root]
      while (entry > 0) {
        root = entry - 1
        entry = sets[root]
      }
      if (entry === 0 || root === own) continue
      pairs -= size * entry
      const larger = size > -entry ? own : root
      sets[own + root - larger] = larger + 1
      size -= entry
      own = larger
      sets[own] = -size
    }
    gains[step] = 2 * pairs
  }
}

/**
 * Each node's zone, which is one of up to 256 groups of whole components. Undefined if the graph fits in the cache, or
 * has too few components to divide.
 */
export function zonesOf({ count, componentOf, offsets }: Components): Uint8Array | undefined {
  const zoneSize = Math.max(NODES_IN_CACHE, componentOf.length / ZONES)
  if (count < ZONES || componentOf.length <= zoneSize) return undefined
  const zoneOf = sharedArray(Uint8Array, componentOf.length)
  for (let node = 0; node < zoneOf.length; node++) zoneOf[node] = offsets[componentOf[node]] / zoneSize
  return zoneOf
}

/** Where each zone starts, once these nodes are grouped by zone. */
function zoneStarts(nodes: Int32Array, zoneOf: Uint8Array): Int32Array {
  const starts = new Int32Array(ZONES + 1)
  for (let step = 0; step < nodes.length; step++) starts[zoneOf[nodes[step]] + 1]++
  for (let zone = 0; zone < ZONES; zone++) starts[zone + 1] += starts[zone]
  return starts
}

/** Components do not interact, so their nodes can be put back a zone at a time, which stays in the cache. */
function restoreByZone(
  graph: Graph,
  nodes: Int32Array,
  sets: Int32Array,
  gains: Float64Array,
  zoneOf: Uint8Array,
): void {
  const starts = zoneStarts(nodes, zoneOf)
  const grouped = new Int32Array(nodes.length)
  const groupedGains = new Float64Array(nodes.length)
  const next = starts.slice()
  for (let step = 0; step < nodes.length; step++) grouped[next[zoneOf[nodes[step]]]++] = nodes[step]
  restore(graph, grouped, sets, groupedGains)
  for (let step = 0; step < nodes.length; step++) gains[step] = groupedGains[starts[zoneOf[nodes[step]]]++]
}

/** Loss after 0, 1, … removals. Runs backwards, since union-find can join components but not split them. */
export function lossCurve(
  graph: Graph,
  removals: Int32Array,
  measure: ConnectivityMeasure = 'pairs',
  zoneOf?: Uint8Array,
): Float64Array {
  const sets = new Int32Array(graph.nodeCount)
  const valueOfLoneNode = measure === 'squared' ? 1 : 0
  const curve = sharedArray(Float64Array, removals.length + 1)
  if (removals.length < graph.nodeCount) {
    const isRemoved = new Uint8Array(graph.nodeCount)
    for (const node of removals) isRemoved[node] = 1
    const spared = indices(graph.nodeCount).filter((node) => !isRemoved[node])
    const gains = new Float64Array(spared.length)
    restore(graph, spared, sets, gains)
    curve[removals.length] = gains.reduce((sum, gain) => sum + gain + valueOfLoneNode, 0)
  }
  if (zoneOf) restoreByZone(graph, removals, sets, curve, zoneOf)
  else restore(graph, removals, sets, curve)
  for (let step = removals.length - 1; step >= 0; step--) curve[step] += curve[step + 1] + valueOfLoneNode
  const intact = curve[0]
  for (let step = 0; step < curve.length; step++) curve[step] = intact ? 1 - curve[step] / intact : 0
  return curve
}

/** The fewest removals whose loss reaches `level`; null if the curve never does. */
export function removedFor(curve: Float64Array, level: number): number | null {
  let low = 0
  let high = curve.length
  while (low < high) {
    const middle = (low + high) >>> 1
    if (reaches(curve[middle], level)) high = middle
    else low = middle + 1
  }
  return low < curve.length ? low : null
}
