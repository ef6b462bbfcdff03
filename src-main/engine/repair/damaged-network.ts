import { contract } from '../supply/contract'
import { Islands } from '../supply/islands'
import type { OutageMasks, SupplyNetwork } from '../supply/network'
import { damageOf, type Jobs, type Timetable } from './jobs'

/** A network with each undamaged part contracted to one node, so that the time to try an order depends only on its jobs. */
export class DamagedNetwork {
  readonly network: SupplyNetwork
  readonly jobs: Jobs
  readonly islands: Islands
  /** Each original node's place in `network`. */
  readonly partOf: Int32Array
  private readonly damage: OutageMasks

  constructor(whole: SupplyNetwork, jobs: Jobs) {
    const { network, partOf, lineOf } = contract(whole, damageOf(whole, jobs))
    this.network = network
    this.partOf = partOf
    this.jobs = {
      node: jobs.node.map((node) => (node < 0 ? -1 : partOf[node])),
      line: jobs.line.map((line) => (line < 0 ? -1 : lineOf[line])),
      hours: jobs.hours,
    }
    this.damage = damageOf(network, this.jobs)
    this.islands = new Islands(network)
  }

  /** Goes back to the state before the first repair. */
  reset(): Islands {
    return this.islands.apply(this.damage)
  }

  repair(job: number): void {
    const { node, line } = this.jobs
    if (node[job] >= 0) this.islands.restoreNode(node[job])
    if (line[job] >= 0) this.islands.restoreLine(line[job])
  }

  /** The integral of the unserved load until the last job ends. */
  energy({ finished, end }: Timetable): number {
    const islands = this.reset()
    let energy = 0
    let now = 0
    for (let done = 0; done < finished.length; done++) {
      const job = finished[done]
      energy += islands.unserved * (end[job] - now)
      now = end[job]
      this.repair(job)
    }
    return energy
  }
}
