// Switching round damage, which counts as cut off at its own ends.
import type { OutageMasks, SupplyNetwork } from '../supply/network'
import { BackFeedPlanner } from './back-feed/back-feed'
import { USE, type SwitchingState } from './back-feed/dark-area'
import { feedTreesOf, LoadLimits } from './back-feed/limits'
import { transfersOf, type Transfer } from './back-feed/operations'
import { lineOfEnd } from './devices'
import { hasDevice, successOf, tiesOf, withTiesClosed, type FeederNetwork } from './network'

export interface Switching {
  transfers: Transfer[]
  /** Whether it is known that no other switching brings back more load. */
  isBest: boolean
}

export function whileOut(network: SupplyNetwork, out: OutageMasks): SupplyNetwork {
  const { from, to } = network
  const off = network.off.map((isOff, node) => isOff | out.nodes[node])
  const inService = network.inService.map(
    (isIn, line) => isIn & ~(out.lines[line] | off[from[line]] | off[to[line]]),
  )
  return { ...network, off, inService }
}

/** The ties to close and the devices to open that bring back the most load. A tie that is `out` stays open. */
export function switchingRound(
  network: FeederNetwork,
  out: OutageMasks,
  options: { work: number; savesTies?: boolean },
): Switching {
  const { from, to, devices } = network
  const damaged = whileOut(network, out)
  const { off } = damaged
  const isLive = new Uint8Array(off.length)
  for (const node of feedTreesOf(damaged).order) isLive[node] = 1
  const state: SwitchingState = {
    isLive: (node) => isLive[node] === 1,
    useOf(line) {
      if (out.lines[line] || off[from[line]] || off[to[line]]) return USE.none
      const isOperable = devices.switchHours[line] <= (out.hours ?? Infinity)
      if (!network.inService[line]) return isOperable && successOf(devices, line) > 0 ? USE.tie : USE.none
      return isOperable && hasDevice(devices, line) ? USE.switchable : USE.fixed
    },
  }
  const seeds = Array.from(tiesOf(network))
    .filter((tie) => state.useOf(tie) === USE.tie && isLive[from[tie]] !== isLive[to[tie]])
    .map((tie) => (isLive[from[tie]] ? to[tie] : from[tie]))
  if (seeds.length === 0) return { transfers: [], isBest: true }
  const planner = new BackFeedPlanner(withTiesClosed(network), new LoadLimits(damaged, network.rating))
  const backFeed = planner.plan(seeds, state, options)
  return { transfers: transfersOf(network, backFeed, state), isBest: backFeed.isBest }
}

/** What is out of the network with all its ties closed, once these transfers are made. */
export function outAfter(network: FeederNetwork, out: OutageMasks, transfers: Transfer[]): OutageMasks {
  const lines = out.lines.slice()
  for (const tie of tiesOf(network)) lines[tie] = 1
  for (const { tie, opens } of transfers) {
    lines[tie] = 0
    for (const end of opens) lines[lineOfEnd(end)] = 1
  }
  return { nodes: out.nodes, lines }
}
