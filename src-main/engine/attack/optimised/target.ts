// Attacks on lines and on sites, as attacks on the vertices of another graph.
import { concatenate, indices } from '../../arrays'
import { simpleGraph } from '../../graph/graph'
import type { AttackProblem } from './problem'
import { lossAlong } from './put-back'

/** Site s is `nodes[offsets[s]..offsets[s + 1])`. */
export interface NodesBySite {
  offsets: Int32Array
  nodes: Int32Array
}

export interface AttackTarget {
  problem: AttackProblem
  /** Present if the vertices are sites. The search joins all the nodes of a site, so losses are measured on `byNode`. */
  sites?: NodesBySite & { byNode: AttackProblem }
}

export interface TargetLines {
  from: Int32Array
  to: Int32Array
  inService: Uint8Array
}

/** Line i becomes vertex `nodeCount + i`, between its ends. Nodes cannot be removed, nor can the `spared` lines. */
export function lineTarget(byNode: AttackProblem, edges: TargetLines, spared: Uint8Array): AttackTarget {
  const { nodeCount } = byNode.graph
  const { from, to, inService } = edges
  const middles = indices(nodeCount + from.length).subarray(nodeCount)
  const zeros = new Uint8Array(from.length)
  const graph = simpleGraph(
    nodeCount + from.length,
    concatenate(Int32Array, [from, to]),
    concatenate(Int32Array, [middles, middles]),
    concatenate(Uint8Array, [inService, inService]),
  )
  const fixed = spared.map((isSpared, line) =>
    Number(isSpared || !inService[line] || from[line] === to[line]),
  )
  return {
    problem: {
      graph,
      hardened: concatenate(Uint8Array, [new Uint8Array(nodeCount).fill(1), fixed]),
      weight: concatenate(Float64Array, [byNode.weight, zeros]),
      capacity: concatenate(Float64Array, [byNode.capacity, zeros]),
      formingMark: byNode.formingMark,
      objective: byNode.objective,
    },
  }
}

/** `siteOf` numbers the sites from 0. A site with a hardened node is hardened. */
export function siteTarget(byNode: AttackProblem, edges: TargetLines, siteOf: Int32Array): AttackTarget {
  const count = siteOf.reduce((most, site) => Math.max(most, site + 1), 0)
  const siteAt = (node: number): number => siteOf[node]
  const problem: AttackProblem = {
    graph: simpleGraph(count, edges.from.map(siteAt), edges.to.map(siteAt), edges.inService),
    hardened: new Uint8Array(count),
    weight: new Float64Array(count),
    capacity: new Float64Array(count),
    formingMark: byNode.formingMark,
    objective: byNode.objective,
  }
  const offsets = new Int32Array(count + 1)
  siteOf.forEach((site, node) => {
    problem.hardened[site] |= byNode.hardened[node]
    problem.weight[site] += byNode.weight[node]
    problem.capacity[site] += byNode.capacity[node]
    offsets[site + 1]++
  })
  for (let site = 0; site < count; site++) offsets[site + 1] += offsets[site]
  const nodes = indices(siteOf.length).sort((a, b) => siteOf[a] - siteOf[b] || a - b)
  return { problem, sites: { offsets, nodes, byNode } }
}

/** The sites' nodes in turn, and how many of them have gone after 0, 1, … sites. */
export function nodesOfSites({ offsets, nodes }: NodesBySite, sites: Int32Array): NodesBySite {
  const members = Array.from(sites, (site) => nodes.subarray(offsets[site], offsets[site + 1]))
  const gone = new Int32Array(sites.length + 1)
  for (let step = 0; step < sites.length; step++) gone[step + 1] = gone[step] + members[step].length
  return { nodes: concatenate(Int32Array, members), offsets: gone }
}

/** The loss after 0, 1, … of these removals. */
export function lossOf({ problem, sites }: AttackTarget, removals: Int32Array): Float64Array {
  if (!sites) return lossAlong(problem, removals)
  const { nodes, offsets } = nodesOfSites(sites, removals)
  const loss = lossAlong(sites.byNode, nodes)
  return Float64Array.from(offsets, (gone) => loss[gone])
}
