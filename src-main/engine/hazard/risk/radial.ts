import { onceFor } from '../../once'
import { incidenceOf, type SupplyNetwork } from '../../supply/network'
import { dense, type Exposure } from '../exposure/exposure'
import type { Draws } from './failure-groups'

/** A forest, walked depth first from its sources. Trees without a source are left out. */
export interface RadialGrid {
  order: Int32Array
  /** By node; −1 for a source. */
  parent: Int32Array
}

/** The forest, if a node has power exactly while its one path to its one source stands. */
export function radialGrid(network: SupplyNetwork): RadialGrid | undefined {
  if (network.flows) return undefined
  const { from, to, off, load, capacity } = network
  const { offsets, lines } = incidenceOf(network)
  const UNSEEN = -2
  const parent = new Int32Array(load.length).fill(UNSEEN)
  const order = new Int32Array(load.length)
  let count = 0
  for (let source = 0; source < load.length; source++) {
    if (!(capacity[source] > 0) || off[source]) continue
    if (parent[source] !== UNSEEN) return undefined
    parent[source] = -1
    let treeLoad = 0
    for (const stack = [source]; stack.length > 0;) {
      const node = (order[count++] = stack.pop() as number)
      treeLoad += load[node]
      for (let at = offsets[node]; at < offsets[node + 1]; at++) {
        const other = from[lines[at]] + to[lines[at]] - node
        if (off[other] || other === parent[node] || parent[other] === node) continue
        if (parent[other] !== UNSEEN) return undefined
        parent[other] = node
        stack.push(other)
      }
    }
    if (treeLoad > capacity[source]) return undefined
  }
  return { order: order.subarray(0, count), parent }
}

/** Kept from one event and set of curves to the next, since on a national grid they are large. */
const scratchOf = onceFor(({ parent: { length } }: RadialGrid) => ({
  linkChance: new Float64Array(length),
  linkDraw: new Int32Array(length),
  /** What the path held for a node's two draws before it, and the chance of getting past each. */
  before: new Float64Array(2 * length),
  passes: new Float64Array(2 * length),
}))

/**
 * Each node's exact chance of being cut off, as the product along its path, in which a site or corridor that is met
 * twice counts once, at its greater chance. With `weights`, also what sparing each draw would save of them; that is
 * NaN for one that is sure to fail.
 */
export function radialRisk(
  network: SupplyNetwork,
  radial: RadialGrid,
  { ofNode, ofLine }: Draws,
  exposure: Exposure,
  weights?: Float64Array,
): { share: Float64Array; gains?: Float64Array } {
  const { from, to, inService } = network
  const { order, parent } = radial
  const count = parent.length
  const { linkChance, linkDraw, before, passes } = scratchOf(radial)
  const nodeChance = dense(exposure.nodes, count)
  const lineChance = dense(exposure.lines, from.length)

  // Parallel lines fail together as far as they share a draw, and else independently.
  linkDraw.fill(-1)
  for (let line = 0; line < from.length; line++) {
    const node =
      parent[to[line]] === from[line] ? to[line] : parent[from[line]] === to[line] ? from[line] : -1
    if (node < 0 || !inService[line]) continue
    const draw = line < ofLine.length ? ofLine[line] : count
    if (linkDraw[node] < 0) linkChance[node] = lineChance[line]
    else if (linkDraw[node] === draw) linkChance[node] = Math.min(linkChance[node], lineChance[line])
    else linkChance[node] *= lineChance[line]
    linkDraw[node] = draw
  }

  const onPath = new Float64Array(count + ofLine.length + 1)
  const stands = new Float64Array(count)
  function pass(slot: number, draw: number, chance: number): number {
    before[slot] = onPath[draw]
    if (chance <= onPath[draw]) return (passes[slot] = 1)
    onPath[draw] = chance
    return (passes[slot] = (1 - chance) / (1 - before[slot]))
  }
  let tip = -1
  for (let at = 0; at < order.length; at++) {
    const node = order[at]
    for (; tip !== parent[node]; tip = parent[tip]) {
      onPath[ofNode[tip]] = before[2 * tip]
      if (parent[tip] >= 0) onPath[linkDraw[tip]] = before[2 * tip + 1]
    }
    const reached = tip < 0 ? 1 : stands[tip] * pass(2 * node + 1, linkDraw[node], linkChance[node])
    stands[node] = reached * pass(2 * node, ofNode[node], nodeChance[node])
    tip = node
  }

  const share = stands.map((chance) => 1 - chance)
  if (!weights) return { share }
  const gains = onPath.fill(0)
  const served = stands.map((chance, node) => chance * weights[node])
  for (let at = order.length - 1; at >= 0; at--) {
    const node = order[at]
    gains[ofNode[node]] += served[node] * (1 / passes[2 * node] - 1)
    if (parent[node] < 0) continue
    gains[linkDraw[node]] += served[node] * (1 / passes[2 * node + 1] - 1)
    served[parent[node]] += served[node]
  }
  return { share, gains: gains.subarray(0, -1) }
}
