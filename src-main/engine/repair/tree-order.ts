import { NodeHeap } from '../graph/node-heap'
import { sortedOrder } from '../sort'
import { formsGrid, incidenceOf } from '../supply/network'
import type { DamagedNetwork } from './damaged-network'

/** Each round reconnects what the one before left short; more add little. */
const MOST_ROUNDS = 8

/** Where a tree of repairs grows from, and what reaching each node is worth. */
interface Aim {
  isRoot(node: number): boolean
  worth(node: number): number
}

/** Grows from the islands with capacity to spare, out to the load that is short. */
function towardsLoad({ islands, network }: DamagedNetwork): Aim {
  return {
    isRoot(node) {
      if (islands.out.nodes[node])
        return formsGrid(network, node) && network.capacity[node] >= network.load[node]
      const root = islands.rootOf(node)
      return islands.capacity[root] > islands.load[root]
    },
    worth: (node) => network.load[node] * islands.shareAt(node),
  }
}

/** Grows from the island that is shortest of power, out to the capacity that stands idle. */
function towardsCapacity({ islands, network }: DamagedNetwork): Aim {
  const spare = (node: number, withFollowers = false): number => {
    if (islands.out.nodes[node]) {
      const capacity = withFollowers || formsGrid(network, node) ? network.capacity[node] : 0
      return capacity - network.load[node]
    }
    if (islands.rootOf(node) !== node) return 0
    const tripped = withFollowers ? (islands.tripped?.[node] ?? 0) : 0
    return islands.capacity[node] + tripped - islands.load[node]
  }
  let neediest = 0
  for (let node = 1; node < network.load.length; node++) if (spare(node) < spare(neediest)) neediest = node
  // Following sources are of use only to an island that is energised.
  const isEnergised = islands.capacity[neediest] > 0
  return {
    isRoot: (node) => node === neediest,
    worth: (node) => Math.max(0, Math.min(spare(node, isEnergised), -spare(neediest))),
  }
}

/** The quickest ways of repair from the roots, by node. One extra node, the last, stands above every root. */
interface RepairTree {
  /** The nodes that can be reached, nearest first. */
  reached: number[]
  above: Int32Array
  /** The jobs still to do on each node and on its line up the tree, or −1. */
  nodeJob: Int32Array
  jobUp: Int32Array
  /** The hours that those two jobs take, and what reaching the node is worth. */
  time: Float64Array
  value: Float64Array
}

function repairTree(damaged: DamagedNetwork, { isRoot, worth }: Aim, isDone: Uint8Array): RepairTree {
  const { network, jobs } = damaged
  const { from, to, off } = network
  const { offsets, lines } = incidenceOf(network)
  const count = off.length
  const nodeJob = new Int32Array(count).fill(-1)
  const lineJob = new Int32Array(from.length).fill(-1)
  for (let job = 0; job < isDone.length; job++) {
    if (isDone[job]) continue
    if (jobs.node[job] >= 0) nodeJob[jobs.node[job]] = job
    if (jobs.line[job] >= 0) lineJob[jobs.line[job]] = job
  }
  const hoursOf = (job: number): number => (job < 0 ? 0 : jobs.hours[job])

  const reached: number[] = []
  const above = new Int32Array(count + 1).fill(count)
  const jobUp = new Int32Array(count).fill(-1)
  const time = new Float64Array(count + 1)
  const value = new Float64Array(count + 1)
  const ways = new NodeHeap(count)

  for (let node = 0; node < count; node++)
    if (!off[node] && isRoot(node)) ways.offer(node, hoursOf(nodeJob[node]), -1)
  while (ways.size > 0) {
    const node = ways.take()
    const lineUp = ways.tie[node]
    if (lineUp >= 0) {
      above[node] = from[lineUp] + to[lineUp] - node
      jobUp[node] = lineJob[lineUp]
    }
    time[node] = hoursOf(jobUp[node]) + hoursOf(nodeJob[node])
    value[node] = worth(node)
    reached.push(node)
    for (let at = offsets[node]; at < offsets[node + 1]; at++) {
      const line = lines[at]
      const other = from[line] + to[line] - node
      if (!off[other])
        ways.offer(other, ways.key[node] + hoursOf(lineJob[line]) + hoursOf(nodeJob[other]), line)
    }
  }

  return { reached, above, nodeJob, jobUp, time, value }
}

/**
 * The tree's jobs in the order that is best for one crew (Horn's rule): the group with the most worth for its time
 * always comes straight after the group above it. Merging the groups overwrites `time` and `value`.
 */
function hornOrder({ reached, above, nodeJob, jobUp, time, value }: RepairTree): number[] {
  const count = nodeJob.length
  const groups = new NodeHeap(count)
  const offer = (group: number): void =>
    groups.offer(group, time[group] > 0 ? -value[group] / time[group] : -Infinity, group)
  for (const node of reached) offer(node)

  // Each group is a linked list of nodes, which is known by its head.
  const next = new Int32Array(count + 1).fill(-1)
  const last = Int32Array.from(next, (_, node) => node)
  const head = last.slice()
  const headOf = (node: number): number => {
    while (head[node] !== node) {
      head[node] = head[head[node]]
      node = head[node]
    }
    return node
  }
  while (groups.size > 0) {
    const group = groups.take()
    if (groups.key[group] === 0) break
    const parent = headOf(above[group])
    head[group] = parent
    next[last[parent]] = group
    last[parent] = last[group]
    time[parent] += time[group]
    value[parent] += value[group]
    if (parent < count) offer(parent)
  }
  const order: number[] = []
  for (let node = next[count]; node >= 0; node = next[node])
    for (const job of [jobUp[node], nodeJob[node]]) if (job >= 0) order.push(job)
  return order
}

/** The jobs that bring power back, and then the others, the longest first so that the last ends early. */
export function treeOrder(damaged: DamagedNetwork, capacityFirst = false): Int32Array {
  const { hours } = damaged.jobs
  const islands = damaged.reset()
  const isDone = new Uint8Array(hours.length)
  const order: number[] = []
  for (let round = 0, idle = 0; round < MOST_ROUNDS && idle < 2 && islands.unserved > 0; round++) {
    const aim = (round % 2 === 0) === capacityFirst ? towardsCapacity : towardsLoad
    const before = order.length
    const tree = repairTree(damaged, aim(damaged), isDone)
    for (const job of hornOrder(tree)) {
      if (islands.unserved === 0) break
      isDone[job] = 1
      order.push(job)
      damaged.repair(job)
    }
    idle = order.length > before ? 0 : idle + 1
  }
  return Int32Array.from([...order, ...sortedOrder(hours, true).filter((job) => !isDone[job])])
}
