import { onceFor } from '../once'

export const SUPPLY_MODELS = ['connected', 'balance', 'dispatch'] as const

export type SupplyModel = (typeof SUPPLY_MODELS)[number]

/**
 * The message for a dispatch that cannot be solved. Callers know the error by this, since only its message crosses
 * threads.
 */
export const SOLVER_FAILURE = 'The solver found no dispatch.'

/**
 * A grid as the supply models see it. An island is served in the share min(1, capacity / load), so the `connected`
 * model is the one in which every source is unlimited.
 */
export interface SupplyNetwork {
  /** The grid's lines, and after them its DC lines. */
  from: Int32Array
  to: Int32Array
  inService: Uint8Array
  /** 1 for a node that is out for good. This and the arrays below are by node. */
  off: Uint8Array
  /** In MW. On a grid without MW it is the node's customers, or else 1. */
  load: Float64Array
  /** Above 0 at a source, and Infinity where that is unlimited. */
  capacity: Float64Array
  /** 1 for a node whose sources all follow the grid. Its capacity counts only in an island that another source holds up. */
  follows?: Uint8Array
  customers?: Float64Array
  /** Present for the `dispatch` model alone. */
  flows?: FlowData
}

export interface FlowData {
  /** Each AC line's 1 / (x × tap), and its rating in MW, where 0 means none. */
  susceptance: Float64Array
  rating: Float64Array
  /** Each DC line's least and greatest transfer. The range always includes 0. */
  leastTransfer: Float64Array
  mostTransfer: Float64Array
  /** The operating point that redispatch starts from: MW by node, and by DC line. */
  output: Float64Array
  transfer: Float64Array
}

/** 1 for each node and line that is out, in addition to those that the network itself has out. */
export interface OutageMasks {
  nodes: Uint8Array
  lines: Uint8Array
  /** The hours since the outage, where only the devices that are quick enough may be operated. */
  hours?: number
}

export interface Loss {
  /** In the unit of the network's `load`. */
  unserved: number
  customersOut: number
}

export const nothingOut = ({ load, from }: SupplyNetwork): OutageMasks => ({
  nodes: new Uint8Array(load.length),
  lines: new Uint8Array(from.length),
})

export function masksOf(
  network: SupplyNetwork,
  nodes: Iterable<number>,
  lines: Iterable<number> = [],
): OutageMasks {
  const out = nothingOut(network)
  for (const node of nodes) out.nodes[node] = 1
  for (const line of lines) out.lines[line] = 1
  return out
}

/** Whether a node has a source that can hold up an island. */
export const formsGrid = ({ capacity, follows }: SupplyNetwork, node: number): boolean =>
  capacity[node] > 0 && !follows?.[node]

/** The share of an island's load that is not served. */
export function shareShort(load: number, capacity: number): number {
  if (capacity > 0) return load > capacity ? 1 - capacity / load : 0
  return 1
}

/** What a loss adds to an earlier one. A difference that is only rounding, or a gain, adds nothing. */
export function lossAdded(loss: Loss, before: Loss): Loss {
  const added = (now: number, earlier: number): number => (now - earlier > 1e-7 * earlier ? now - earlier : 0)
  return {
    unserved: added(loss.unserved, before.unserved),
    customersOut: added(loss.customersOut, before.customersOut),
  }
}

/** The loss when each node lacks this share of its supply. */
export function lossAt({ load, customers }: SupplyNetwork, share: Float64Array): Loss {
  let unserved = 0
  let customersOut = 0
  for (let node = 0; node < load.length; node++) {
    if (share[node] === 0) continue
    unserved += share[node] * load[node]
    if (customers) customersOut += share[node] * customers[node]
  }
  return { unserved, customersOut }
}

/** Node v's lines in service are `lines[offsets[v]..offsets[v + 1])`, without loops. */
export interface Incidence {
  offsets: Int32Array
  lines: Int32Array
}

export const incidenceOf = onceFor(({ from, to, inService, load }: SupplyNetwork): Incidence => {
  const offsets = new Int32Array(load.length + 1)
  for (let line = 0; line < from.length; line++) {
    if (!inService[line] || from[line] === to[line]) continue
    offsets[from[line] + 1]++
    offsets[to[line] + 1]++
  }
  for (let node = 0; node < load.length; node++) offsets[node + 1] += offsets[node]
  const lines = new Int32Array(offsets[load.length])
  const next = offsets.slice()
  for (let line = 0; line < from.length; line++) {
    if (!inService[line] || from[line] === to[line]) continue
    lines[next[from[line]]++] = line
    lines[next[to[line]]++] = line
  }
  return { offsets, lines }
})
