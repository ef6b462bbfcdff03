// The measures to try next, the most promising first.
import { gather, indices } from '../../arrays'
import { DEVICE, lineOfEnd } from '../../feeders/devices'
import type { FeederNetwork } from '../../feeders/network'
import { sectionsOf } from '../../feeders/sections'
import { sortedOrder } from '../../sort'
import type { Estimates } from './estimates'
import type { NewDevice } from './measures'

export interface DeviceRules {
  /** The lines from here on are not the grid's own, and take no device. */
  lineCount: number
  /** A recloser may take the place of a switch. */
  replacesSwitches?: boolean
}

/** The ends of closed lines with supply that could take this device. */
export function freeEnds(network: FeederNetwork, kind: NewDevice['kind'], rules: DeviceRules): Int32Array {
  const { ofLine, liveCount } = sectionsOf(network)
  const mostReplaced = kind === 'recloser' && rules.replacesSwitches ? DEVICE.switch : DEVICE.none
  return indices(2 * rules.lineCount).filter((end) => {
    const line = lineOfEnd(end)
    const isLive = network.inService[line] === 1 && ofLine[line] >= 0 && ofLine[line] < liveCount
    return isLive && network.devices.kind[end] <= mostReplaced && network.from[line] !== network.to[line]
  })
}

/** The best places lie side by side, and an estimate may be wrong about them all. So half are the best of different sections. */
export function promisingDevices(
  planned: FeederNetwork,
  kind: NewDevice['kind'],
  ends: Int32Array,
  estimates: Estimates,
  count: number,
): NewDevice[] {
  const { ofLine } = sectionsOf(planned)
  const ranked = sortedOrder(gather(estimates[kind], ends), true).map((at) => ends[at])
  const chosen = new Set<number>()
  const sections = new Set<number>()
  for (const end of ranked) {
    if (chosen.size >= count / 2) break
    if (!sections.has(ofLine[lineOfEnd(end)])) chosen.add(end)
    sections.add(ofLine[lineOfEnd(end)])
  }
  for (const end of ranked) {
    if (chosen.size >= count) break
    chosen.add(end)
  }
  return Array.from(chosen, (end) => ({ kind, end }))
}
