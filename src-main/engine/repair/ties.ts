// Ties in a restoration. Each can be closed from its switching time on, without a crew.
import { gather } from '../arrays'
import { isFeeder, successOf, tiesOf, withTiesClosed, type FeederNetwork } from '../feeders/network'
import { outAfter, switchingRound, type Switching } from '../feeders/outage-switching'
import { sortedOrder } from '../sort'
import { nothingOut, type OutageMasks, type SupplyNetwork } from '../supply/network'
import { supplySolver, type SupplySolver } from '../supply/solver'
import type { Jobs } from './jobs'

/** The steps of search for the switching at each moment of a restoration. */
const SWITCHING_WORK = 200_000

export const switchingInRepairs = (network: FeederNetwork, out: OutageMasks): Switching =>
  switchingRound(network, out, { work: SWITCHING_WORK, savesTies: true })

export class Ties {
  /** The network with every tie in service. A tie that cannot be closed yet is then one of the lines that are out. */
  readonly closed: SupplyNetwork
  /** Whether anything can keep a tie from carrying all that lies behind it. If not, `closed` alone gives the supply. */
  readonly isLimited: boolean

  private constructor(
    readonly network: FeederNetwork,
    private readonly solveClosed: SupplySolver,
  ) {
    const { rating, flows, capacity, devices } = network
    this.closed = withTiesClosed(network)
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

  /** The ties as jobs that end by themselves, the earliest first. A damaged tie is left to the crew that repairs it. */
  closings(jobs: Jobs): Jobs {
    const damaged = new Set(jobs.line)
    const ties = tiesOf(this.network).filter((tie) => !damaged.has(tie))
    const hours = gather(this.network.devices.switchHours, ties)
    const order = sortedOrder(hours)
    return {
      node: new Int32Array(ties.length).fill(-1),
      line: gather(ties, order),
      hours: gather(hours, order),
    }
  }
}
