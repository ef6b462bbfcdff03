// A back-feed as an operator carries it out: which devices to open, and which tie to close after them.
import { incidenceOf } from '../../supply/network'
import { fromEnd, otherEnd, toEnd } from '../devices'
import { withTiesClosed, type FeederNetwork } from '../network'
import type { BackFeed } from './back-feed'
import { USE, type SwitchingState } from './dark-area'

/** One tie of a back-feed, with the nodes that come back when it is closed. */
export interface Transfer {
  tie: number
  /** The ends to open first, so that the tie takes on these nodes alone. */
  opens: number[]
  nodes: number[]
  load: number
  /** The transfers whose ties lead on from these nodes. */
  onward: Transfer[]
}

/** The transfers through the ties that lead out of the network with supply. */
function transferTrees({ from, to, inService, load }: FeederNetwork, { nodes, lines }: BackFeed): Transfer[] {
  const transferOf = new Map<number, Transfer>()
  const first: Transfer[] = []
  nodes.forEach((node, at) => {
    const line = lines[at]
    const above = transferOf.get(from[line] + to[line] - node)
    const transfer =
      inService[line] && above ? above : { tie: line, opens: [], nodes: [], load: 0, onward: [] }
    if (transfer !== above) (above?.onward ?? first).push(transfer)
    transfer.nodes.push(node)
    transfer.load += load[node]
    transferOf.set(node, transfer)
  })
  return first
}

/** Each transfer before those that lead on from it, and the greatest first. Any that helps nobody is left out. */
function inOrder({ load, customers }: FeederNetwork, first: Transfer[], state: SwitchingState): Transfer[] {
  const byLoad = (transfers: Transfer[]): Transfer[] => transfers.toSorted((a, b) => b.load - a.load)
  const ordered = byLoad(first)
  for (const { onward } of ordered) ordered.push(...byLoad(onward))
  const useful = new Set<Transfer>()
  for (const transfer of ordered.toReversed()) {
    const helps = transfer.nodes.some(
      (node) => load[node] + (customers?.[node] ?? 0) > 0 && !state.isBystander?.(node),
    )
    if (helps || transfer.onward.some((next) => useful.has(next))) useful.add(transfer)
  }
  return ordered.filter((transfer) => useful.has(transfer))
}

export function transfersOf(network: FeederNetwork, backFeed: BackFeed, state: SwitchingState): Transfer[] {
  const { from, to, devices } = network
  const { offsets, lines } = incidenceOf(withTiesClosed(network))
  const transfers = inOrder(network, transferTrees(network, backFeed), state)
  const opened = new Set<number>()
  for (const { nodes, opens } of transfers) {
    const own = new Set(nodes)
    for (const node of nodes)
      for (const line of lines.subarray(offsets[node], offsets[node + 1])) {
        if (own.has(from[line] + to[line] - node) || opened.has(line) || state.useOf(line) !== USE.switchable)
          continue
        const near = from[line] === node ? fromEnd(line) : toEnd(line)
        opens.push(devices.kind[near] ? near : otherEnd(near))
        opened.add(line)
      }
  }
  return transfers
}
