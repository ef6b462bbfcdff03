// Ties in a restoration. Each can be closed from its switching time on, without a crew.
import { concatenate, extent, gather, splitRange } from '../arrays'
import {
  hasDevice,
  isFeeder,
  successOf,
  tiesOf,
  withTiesClosed,
  type FeederNetwork,
} from '../feeders/network'
import { outAfter, switchingRound, type Switching } from '../feeders/outage-switching'
import { sortedOrder } from '../sort'
import { nothingOut, type OutageMasks, type SupplyNetwork } from '../supply/network'
import { supplySolver, type SupplySolver } from '../supply/solver'
import type { Jobs } from './jobs'

/** The steps of search for the switching at each moment of a restoration. */
const SWITCHING_WORK = 200_000
const MOST_TIMES = 16

export const switchingInRepairs = (network: FeederNetwork, out: OutageMasks): Switching =>
  switchingRound(network, out, { work: SWITCHING_WORK, savesTies: true })

export class Ties {
  /** The network with every tie in service. A tie that cannot be closed yet is then one of the lines that are out. */
  readonly closed: SupplyNetwork
  /** Whether anything can keep a tie from carrying all that lies behind it. */
  private readonly isLimited: boolean
  private readonly laterTimes: number[]

  private constructor(
    readonly network: FeederNetwork,
    private readonly solveClosed: SupplySolver,
  ) {
    const { rating, flows, capacity, devices } = network
    this.closed = withTiesClosed(network)
    this.laterTimes = timesFromFirstTie(network)
    const hasUnusable = tiesOf(network).some((tie) => successOf(devices, tie) === 0)
    this.isLimited = Boolean(rating ?? flows) || hasUnusable || capacity.some((mw) => mw > 0 && mw < Infinity)
  }

  /** Undefined for a network without ties. */
  static async of(network: SupplyNetwork): Promise<Ties | undefined> {
    if (!isFeeder(network) || tiesOf(network).length === 0) return undefined
    return new Ties(network, await supplySolver(withTiesClosed(network)))
  }

  /** The supply once the ties that are not out have been used as well as they can be. */
  readonly solve: SupplySolver = (out = nothingOut(this.network)) =>
    this.solveClosed(outAfter(this.network, out, switchingInRepairs(this.network, out).transfers))

  /** Whether islands alone cannot tell the supply: ties have limits, or a damaged one is repaired before it can be closed. */
  needsSearch({ line, hours }: Jobs): boolean {
    const { inService, devices } = this.network
    return (
      this.isLimited ||
      line.some((own, job) => own >= 0 && !inService[own] && devices.switchHours[own] > hours[job])
    )
  }

  /** The ties as jobs that end by themselves, and jobs of no line for the times of the slower devices. The earliest is first. */
  closings(jobs: Jobs): Jobs {
    const { devices } = this.network
    const damaged = new Set(jobs.line)
    const ties = tiesOf(this.network).filter((tie) => !damaged.has(tie))
    const tieHours = gather(devices.switchHours, ties)
    const otherHours = this.needsSearch(jobs) ? this.laterTimes : []
    const hours = concatenate(Float64Array, [tieHours, otherHours])
    const order = sortedOrder(hours)
    return { node: order.map(() => -1), line: order.map((at) => ties[at] ?? -1), hours: gather(hours, order) }
  }
}

/** The switching times from the quickest tie's on. Of very many only some are kept, so a device may wait a little. */
function timesFromFirstTie(network: FeederNetwork): number[] {
  const { devices } = network
  const [first] = extent(gather(devices.switchHours, tiesOf(network)))
  const times = new Set(
    devices.switchHours.filter((hours, line) => hours >= first && hasDevice(devices, line)),
  )
  const sorted = [...times].sort((a, b) => a - b)
  const kept = splitRange(sorted.length, MOST_TIMES).map(({ end }) => sorted[end - 1])
  return [...new Set([first, ...kept])]
}
