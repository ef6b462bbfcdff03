import { Islands } from './islands'
import { formsGrid, incidenceOf, shareShort, type SupplyNetwork } from './network'

/** What each node or line would add to the loss if it alone were out. */
export interface SingleLosses {
  unserved: Float64Array
  customersOut: Float64Array
}

// A row of sums describes a set of nodes. Unlimited sources are counted apart, so that one row can be taken from another.
const LOAD = 0
const CUSTOMERS = 1
const CAPACITY = 2
const FORMING = 3
const UNLIMITED = 4
const WIDTH = 5

const zeros = (length: number): SingleLosses => ({
  unserved: new Float64Array(length),
  customersOut: new Float64Array(length),
})

function ownSums(network: SupplyNetwork): Float64Array {
  const { load, capacity, customers } = network
  const sums = new Float64Array(WIDTH * load.length)
  for (let node = 0; node < load.length; node++) {
    sums[WIDTH * node + LOAD] = load[node]
    sums[WIDTH * node + CUSTOMERS] = customers?.[node] ?? 0
    sums[WIDTH * node + FORMING] = Number(formsGrid(network, node))
    if (capacity[node] === Infinity) sums[WIDTH * node + UNLIMITED] = 1
    else sums[WIDTH * node + CAPACITY] = capacity[node]
  }
  return sums
}

function capacityOf(row: Float64Array): number {
  // Without a forming source, any capacity is that of followers, or rounding that subtraction has left.
  if (row[FORMING] === 0) return 0
  return row[UNLIMITED] > 0 ? Infinity : row[CAPACITY]
}

/**
 * Finds the loss of every node and line in one depth-first search. A subtree with no line to above its parent is
 * cut off when that parent is lost.
 */
export function singleLosses(network: SupplyNetwork): { nodes: SingleLosses; lines: SingleLosses } {
  const { from, to, off, load, customers } = network
  const { offsets, lines: linesAt } = incidenceOf(network)
  const count = load.length
  const nodes = zeros(count)
  const lines = zeros(from.length)
  const intact = new Islands(network).apply()

  /** The sums of each node's subtree. */
  const below = ownSums(network)
  /** The sums of each node together with the subtrees that its loss cuts off. */
  const parted = below.slice()
  const piece = new Float64Array(WIDTH)

  /** Adds to an item the extra loss in one island that it leaves: the subtree of `whole`, less row `part` of `parts`. */
  function charge(
    losses: SingleLosses,
    item: number,
    whole: number,
    parts?: Float64Array,
    part: number = 0,
  ): void {
    for (let k = 0; k < WIDTH; k++) piece[k] = below[WIDTH * whole + k] - (parts?.[WIDTH * part + k] ?? 0)
    const added = shareShort(piece[LOAD], capacityOf(piece)) - intact.shareAt(whole)
    losses.unserved[item] += added * piece[LOAD]
    losses.customersOut[item] += added * piece[CUSTOMERS]
  }

  const visited = new Int32Array(count)
  const lowest = new Int32Array(count)
  const lineUp = new Int32Array(count)
  const order = new Int32Array(count)
  const next = offsets.slice()
  let seen = 0

  for (let root = 0; root < count; root++) {
    if (visited[root] || off[root]) continue
    const first = seen
    order[seen++] = root
    visited[root] = seen
    lowest[root] = seen
    lineUp[root] = -1
    // Sum the subtrees of this island, and charge each node for those that it cuts off.
    for (let node = root; ;) {
      if (next[node] < offsets[node + 1]) {
        const line = linesAt[next[node]++]
        const other = from[line] + to[line] - node
        if (line === lineUp[node] || off[other]) continue
        if (visited[other]) lowest[node] = Math.min(lowest[node], visited[other])
        else {
          order[seen++] = other
          visited[other] = seen
          lowest[other] = seen
          lineUp[other] = line
          node = other
        }
        continue
      }
      if (node === root) break
      const parent = from[lineUp[node]] + to[lineUp[node]] - node
      const isCutOff = lowest[node] >= visited[parent]
      lowest[parent] = Math.min(lowest[parent], lowest[node])
      for (let k = 0; k < WIDTH; k++) {
        below[WIDTH * parent + k] += below[WIDTH * node + k]
        if (isCutOff) parted[WIDTH * parent + k] += below[WIDTH * node + k]
      }
      if (isCutOff) charge(nodes, parent, node)
      node = parent
    }

    // A node also loses its own load and may weaken the rest of its island. A bridge leaves two islands.
    for (const node of order.subarray(first, seen)) {
      const served = 1 - intact.shareAt(node)
      nodes.unserved[node] += served * load[node]
      nodes.customersOut[node] += served * (customers?.[node] ?? 0)
      charge(nodes, node, root, parted, node)
      if (node === root || lowest[node] < visited[node]) continue
      charge(lines, lineUp[node], node)
      charge(lines, lineUp[node], root, below, node)
    }
  }
  for (const values of [nodes.unserved, nodes.customersOut, lines.unserved, lines.customersOut])
    for (let item = 0; item < values.length; item++) if (Math.abs(values[item]) < 1e-7) values[item] = 0
  return { nodes, lines }
}
