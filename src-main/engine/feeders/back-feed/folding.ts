// A smaller network with the same answers for back-feeding, which the search then passes over many times.
import { hasDevice, tiesOf, type FeederNetwork } from '../network'
import { feedTreesOf } from './limits'

/** 1 for each node with a tie at it or below it. */
export function leadingToTies(network: FeederNetwork): Uint8Array {
  const { from, to } = network
  const { order, lineUp } = feedTreesOf(network)
  const leads = new Uint8Array(lineUp.length)
  for (const tie of tiesOf(network)) {
    leads[from[tie]] = 1
    leads[to[tie]] = 1
  }
  for (let at = order.length - 1; at >= 0; at--) {
    const node = order[at]
    const line = lineUp[node]
    if (leads[node] && line >= 0) leads[from[line] + to[line] - node] = 1
  }
  return leads
}

/**
 * A line that leads to no tie never carries more than it usually does. If it has no device and is not overloaded, its far
 * node is folded into the near one, with its load and its further lines. Nodes and lines keep their numbers.
 */
export function withSpursFolded(network: FeederNetwork): FeederNetwork {
  const { devices, rating } = network
  const { order, lineUp, loadBelow, isRadial } = feedTreesOf(network)
  const parentOf = (node: number): number => network.from[lineUp[node]] + network.to[lineUp[node]] - node
  const leadsToTie = leadingToTies(network)

  const load = network.load.slice()
  /** The node that each is folded into, or −1. */
  const host = new Int32Array(load.length).fill(-1)
  for (let at = 0; at < order.length; at++) {
    const node = order[at]
    const line = lineUp[node]
    if (leadsToTie[node] || !isRadial[node] || hasDevice(devices, line)) continue
    if (rating && loadBelow[node] > rating[line]) continue
    const parent = parentOf(node)
    host[node] = host[parent] < 0 ? parent : host[parent]
    load[host[node]] += load[node]
    load[node] = 0
  }
  const from = network.from.slice()
  const to = network.to.slice()
  for (let line = 0; line < from.length; line++) {
    if (host[from[line]] >= 0) from[line] = host[from[line]]
    if (host[to[line]] >= 0) to[line] = host[to[line]]
  }
  return { ...network, from, to, load }
}
