// One fault from its trip to its repair, with every device working.
import { nonZeroPositions } from '../arrays'
import { transfersOf } from './back-feed/operations'
import { fromEnd, lineOfEnd, nodeAtEnd, otherEnd, toEnd } from './devices'
import { Isolation } from './faults/isolation'
import { CutPieces, type Moment } from './faults/pieces'
import { Protection } from './faults/protection'
import { beforeBackFeed, RatedSwitching } from './faults/rated-switching'
import { successOf, type FeederNetwork } from './network'
import { BACK_FEED_WORK } from './reliability'
import { sectionsOf } from './sections'

export interface Operation {
  end: number
  action: 'trips' | 'opens' | 'closes'
}

export interface FaultStage {
  hours: number
  operations: Operation[]
  /** By node: 1 where supply is lost. */
  isDark: Uint8Array
}

/** Ties that may fail are taken to work, and those that cannot be used to take for ever. */
function withSureDevices(network: FeederNetwork): FeederNetwork {
  const { devices, inService } = network
  const switchHours = devices.switchHours.map((hours, line) =>
    !inService[line] && successOf(devices, line) === 0 ? Infinity : hours,
  )
  // As in the indices, a source's capacity counts only where the lines' ratings do.
  const capacity = network.rating ? network.capacity : network.capacity.map((mw) => mw && Infinity)
  return { ...network, capacity, devices: { ...devices, switchHours, success: undefined } }
}

/** The closed ends between the faulted sections and anything with supply. */
function isolatingEnds(network: FeederNetwork, pieces: CutPieces, isDark: Uint8Array): number[] {
  const { ofNode, ofLine, liveCount } = sectionsOf(network)
  const { kind, open } = network.devices
  const isDead = (section: number): boolean => pieces.isDead[pieces.pieceOf(section)]
  const hasSupply = (node: number): boolean => ofNode[node] < liveCount && !isDark[node]
  const ends: number[] = []
  for (let end = 0; end < kind.length; end++) {
    const section = ofLine[lineOfEnd(end)]
    if (!kind[end] || open[end] || section < 0) continue
    const node = nodeAtEnd(network, end)
    const beyond = otherEnd(end)
    const feedsLine = isDead(section) && hasSupply(node)
    const feedsNode =
      !isDead(section) && isDead(ofNode[node]) && !open[beyond] && hasSupply(nodeAtEnd(network, beyond))
    if (feedsLine || feedsNode) ends.push(end)
  }
  return ends
}

/** What takes the devices from one set of open ends to another. Opening comes first, so that no loop is ever closed. */
export const operationsBetween = (before: Set<number>, after: Set<number>): Operation[] => [
  ...[...after].filter((end) => !before.has(end)).map((end): Operation => ({ end, action: 'opens' })),
  ...[...before].filter((end) => !after.has(end)).map((end): Operation => ({ end, action: 'closes' })),
]

/**
 * The trip, each switching that brings supply back before `repairHours`, and the repair. There is none for a fault on
 * something without supply.
 */
export function faultCourse(
  given: FeederNetwork,
  fault: { line: number } | { node: number },
  repairHours: number,
): FaultStage[] {
  const network = withSureDevices(given)
  const { ofNode, ofLine, liveCount } = sectionsOf(network)
  const section = 'line' in fault ? ofLine[fault.line] : ofNode[fault.node]
  if (section < 0 || section >= liveCount) return []
  const pieces = new CutPieces(network)
  const protection = new Protection(network, pieces)
  const isolation = new Isolation(network)
  const switching = new RatedSwitching(network, 100 * BACK_FEED_WORK, 'operator')
  const darkNodes = (): Uint8Array => Uint8Array.from(ofNode, (own) => pieces.darkChance[pieces.pieceOf(own)])

  const hasDemand = (node: number): boolean => network.load[node] + (network.customers?.[node] ?? 0) > 0
  const loadsIn = (isDark: Uint8Array): number => nonZeroPositions(isDark).filter(hasDemand).length

  const usual = nonZeroPositions(network.devices.open)
  const tripped = protection.usualTrips(protection.zoneOf[section])
  const isTripped = new Uint8Array(network.devices.kind.length)
  for (const end of tripped) isTripped[end] = 1
  const stages: FaultStage[] = [
    { hours: 0, operations: tripped.map((end) => ({ end, action: 'trips' })), isDark: darkNodes() },
  ]
  let open = new Set([...usual, ...tripped])
  let cases = beforeBackFeed()
  for (let hours = 0; hours < repairHours;) {
    const moment: Moment = { hours, isTripped, closesTies: false }
    const [{ cuts, nextHours }] = isolation.blocksOf([section], tripped, moment)
    const until = Math.min(nextHours, pieces.find(cuts, { ...moment, closesTies: true }).nextHours)
    cases = switching.backFeed(pieces.find(cuts, moment), moment, cases)
    const [{ backFeed, isUsable }] = cases
    const transfers = backFeed
      ? transfersOf(network, backFeed, switching.stateOf(pieces, moment, isUsable))
      : []
    const isDark = darkNodes()
    for (const { nodes } of transfers) for (const node of nodes) isDark[node] = 0
    if (loadsIn(isDark) < loadsIn(stages[stages.length - 1].isDark)) {
      const slow = tripped.filter((end) => network.devices.switchHours[lineOfEnd(end)] > hours)
      const parting = transfers.flatMap(({ opens }) => opens)
      const next = new Set([...usual, ...slow, ...isolatingEnds(network, pieces, isDark), ...parting])
      for (const { tie } of transfers) for (const end of [fromEnd(tie), toEnd(tie)]) next.delete(end)
      stages.push({ hours, operations: operationsBetween(open, next), isDark })
      open = next
    }
    hours = until
  }
  const repaired = {
    operations: operationsBetween(open, new Set(usual)),
    isDark: new Uint8Array(ofNode.length),
  }
  return [...stages, { hours: repairHours, ...repaired }]
}
