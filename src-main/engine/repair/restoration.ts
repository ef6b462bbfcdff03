import { indices, splitRange, type Range } from '../arrays'
import { sortedOrder } from '../sort'
import { shareShort, type OutageMasks, type SupplyNetwork } from '../supply/network'
import { reliefEstimates } from '../supply/relief'
import type { SupplySolver } from '../supply/solver'
import { DamagedNetwork } from './damaged-network'
import { bothJobs, damageOf, markRepaired, NO_JOBS, Timetable, type Jobs } from './jobs'
import { bestOrder, improvedOrder } from './search'
import type { Ties } from './ties'
import { treeOrder } from './tree-order'

export interface Restoration {
  order: Int32Array
  /** Each job's crew, and the hours at which it starts and ends. */
  crew: Int32Array
  start: Float64Array
  end: Float64Array
  /** The loss from each time on; the last is that of the repaired grid, when the last job ends. */
  time: Float64Array
  unserved: Float64Array
  customersOut: Float64Array
  energy: number
  customerHours: number
  /** For each node, the integral over time of the share of its supply that it lacks. */
  hoursOut: Float64Array
}

/** How hard to look. It counts work and never time, so the same effort gives the same order. */
export interface Effort {
  /** Every order is tried up to this many jobs. */
  exhaustiveJobs: number
  /** Nodes and jobs visited by the search among larger orders. */
  work: number
  /** The most dispatches solved for one order. With more jobs than this, one dispatch serves several of them. */
  solves: number
}

export const THOROUGH: Effort = { exhaustiveJobs: 8, work: 3e7, solves: 300 }
export const QUICK: Effort = { exhaustiveJobs: 3, work: 1.5e4, solves: 8 }

/** The nodes and lines that switching within ratings may pass over, for one order. */
const SWITCHING_PASSES = 3e7

/** Orders and timetables for one set of damage. */
export class RepairPlanner {
  /** The network and its solver, which with ties are those of the network in which they can be closed. */
  private readonly network: SupplyNetwork
  private readonly solve: SupplySolver
  private readonly closings: Jobs
  /** The jobs, and after them the closings. */
  private readonly steps: Jobs
  private readonly damaged: DamagedNetwork
  /** Whether islands alone cannot tell the loss. */
  private readonly hasRatings: boolean
  private readonly withoutTies?: RepairPlanner
  /** The most solves for one order. Switching takes a pass over the whole network each time. */
  readonly solves: number
  /** By the number of closings, the loss once each bit set of jobs is done; NaN until it is needed. */
  private readonly lossAfter: Float64Array[] = []

  constructor(
    network: SupplyNetwork,
    solve: SupplySolver,
    private readonly jobs: Jobs,
    private readonly effort: Effort,
    private readonly ties?: Ties,
  ) {
    this.network = ties?.closed ?? network
    this.solve = ties?.solve ?? solve
    this.closings = ties?.closings(jobs) ?? NO_JOBS
    this.steps = bothJobs(jobs, this.closings)
    this.damaged = new DamagedNetwork(this.network, this.steps)
    this.hasRatings = ties?.isLimited ?? network.flows !== undefined
    if (ties?.isLimited) this.withoutTies = new RepairPlanner(network, solve, jobs, effort)
    const affordable = ties?.isLimited
      ? SWITCHING_PASSES / (network.load.length + network.from.length)
      : Infinity
    this.solves = Math.min(effort.solves, Math.max(QUICK.solves, Math.floor(affordable)))
  }

  get isExhaustive(): boolean {
    const count = this.jobs.hours.length
    return count <= this.effort.exhaustiveJobs && 2 ** count <= this.solves
  }

  get shortestFirst(): Int32Array {
    return sortedOrder(this.jobs.hours)
  }

  /** The best restoration found, which is never worse than following any of the `rivals`. */
  best(crews: number, rivals: Int32Array[] = []): Restoration {
    const count = this.jobs.hours.length
    if (this.isExhaustive) {
      const order = bestOrder(count, this.timetable(crews), crews, (done, closings) =>
        this.lossOnce(done, closings),
      )
      return this.follow(order, crews)
    }
    const order = this.orderByIslands(crews, rivals)
    const finalists = [order]
    // Islands take every tie to be unlimited. The order without ties is the better one where they can carry little.
    if (this.withoutTies) finalists.push(this.withoutTies.best(crews).order, ...rivals)
    else if (this.hasRatings) finalists.push(this.orderByRelief(order), ...rivals)
    return finalists
      .map((finalist) => this.follow(finalist, crews))
      .reduce((best, other) => (other.energy < best.energy ? other : best))
  }

  /** What happens if the jobs are taken in this order. */
  follow(order: Int32Array, crews: number): Restoration {
    const timetable = this.timetable(crews).fill(order)
    const course = this.islandCourse(timetable)
    if (this.hasRatings) this.addRatings(timetable, course)
    const integral = (values: Float64Array): number =>
      course.time.subarray(1).reduce((sum, hour, i) => sum + values[i] * (hour - course.time[i]), 0)
    const { crew, start, end } = timetable
    return {
      ...course,
      order,
      crew,
      start,
      end: end.subarray(0, order.length),
      energy: integral(course.unserved),
      customerHours: integral(course.customersOut),
    }
  }

  /** What is out at an hour of a restoration: the damage that is left, and the ties that cannot be closed yet. */
  outAt({ end }: Restoration, hour: number): OutageMasks {
    const { steps } = this
    const out = damageOf(this.network, steps)
    steps.hours.forEach((hours, step) => {
      if ((end[step] ?? hours) <= hour) markRepaired(out, steps, step)
    })
    return out
  }

  private timetable(crews: number): Timetable {
    return new Timetable(this.jobs.hours, crews, this.closings.hours)
  }

  private orderByIslands(crews: number, rivals: Int32Array[]): Int32Array {
    const { damaged, effort } = this
    const count = this.jobs.hours.length
    const isLimited = this.network.capacity.some((mw) => mw > 0 && mw < Infinity)
    const byTree = [treeOrder(damaged), ...(isLimited ? [treeOrder(damaged, true)] : [])]
    const size = this.steps.hours.length + damaged.network.load.length + damaged.network.from.length
    return improvedOrder(
      [...rivals, this.shortestFirst, ...byTree.map((order) => order.filter((step) => step < count))],
      this.timetable(crews),
      (timetable) => damaged.energy(timetable),
      Math.min(100 * count ** 2, effort.work / size),
    )
  }

  /** The loss once a bit set of jobs is done, and the first so many ties can be closed. */
  private lossOnce(set: number, closings: number): number {
    const count = this.jobs.hours.length
    this.lossAfter[closings] ??= new Float64Array(2 ** count).fill(NaN)
    const known = this.lossAfter[closings]
    if (Number.isNaN(known[set])) {
      const done = indices(count + closings).filter((step) => step >= count || set & (1 << step))
      known[set] = this.lossOnceDone(done)
    }
    return known[set]
  }

  private lossOnceDone(done: Int32Array): number {
    const { network, steps, damaged } = this
    if (this.hasRatings) {
      const out = damageOf(network, steps)
      for (const step of done) markRepaired(out, steps, step)
      return this.solve(out).unserved
    }
    damaged.reset()
    for (const step of done) damaged.repair(step)
    return damaged.islands.unserved
  }

  /**
   * Orders the jobs by the MW per hour of work that the dispatch's prices promise. Islands cannot show which
   * repairs relieve a rating.
   */
  private orderByRelief(fallback: Int32Array): Int32Array {
    const { network, jobs, effort } = this
    const usualFlow = this.solve().dispatch?.flow ?? new Float64Array()
    const out = damageOf(network, jobs)
    const batch = Math.ceil(fallback.length / effort.solves)
    const order: number[] = []
    for (let left = Array.from(fallback); left.length > 0;) {
      const { dispatch } = this.solve(out)
      if (!dispatch?.unserved) return Int32Array.from([...order, ...left])
      const { ofNode, ofLine } = reliefEstimates(network, usualFlow, out, dispatch)
      const relief = (job: number): number =>
        jobs.node[job] >= 0 ? ofNode(jobs.node[job]) : ofLine(jobs.line[job])
      const rates = left.map((job) => relief(job) / Math.max(jobs.hours[job], 1e-9))
      const taken = new Set(Array.from(sortedOrder(rates, true).subarray(0, batch), (at) => left[at]))
      for (const job of taken) markRepaired(out, jobs, job)
      order.push(...taken)
      left = left.filter((job) => !taken.has(job))
    }
    return Int32Array.from(order)
  }

  /** The loss over time by the islands alone, without ratings. */
  private islandCourse({ finished, end }: Timetable): Course {
    const { damaged } = this
    const islands = damaged.reset()
    const hours = new Float64Array(damaged.network.load.length)
    const since = new Float64Array(hours.length)
    let now = 0
    const accrueHours = (root: number): void => {
      hours[root] += shareShort(islands.load[root], islands.capacity[root]) * (now - since[root])
      since[root] = now
    }
    // An island that is absorbed keeps only how far its hours lie from those of the one that it joins.
    const joins: number[] = []
    islands.onJoin = (kept, absorbed) => {
      accrueHours(kept)
      accrueHours(absorbed)
      hours[absorbed] -= hours[kept]
      joins.push(kept, absorbed)
    }
    const time = [0]
    const unserved = [islands.unserved]
    const customersOut = [islands.customersOut]
    for (const job of finished) {
      if (end[job] > now) {
        now = end[job]
        time.push(now)
      }
      if (damaged.jobs.node[job] >= 0) accrueHours(damaged.jobs.node[job])
      damaged.repair(job)
      unserved[time.length - 1] = islands.unserved
      customersOut[time.length - 1] = islands.customersOut
    }
    islands.onJoin = undefined
    for (let part = 0; part < hours.length; part++) if (islands.rootOf(part) === part) accrueHours(part)
    for (let at = joins.length - 2; at >= 0; at -= 2) hours[joins[at + 1]] += hours[joins[at]]
    const hoursOut = new Float64Array(damaged.partOf.length)
    for (let node = 0; node < hoursOut.length; node++)
      hoursOut[node] = Math.max(0, hours[damaged.partOf[node]])
    return {
      time: Float64Array.from(time),
      unserved: Float64Array.from(unserved),
      customersOut: Float64Array.from(customersOut),
      hoursOut,
    }
  }

  /** The intervals between these times, in runs that one solve each can serve. None spans the first closing of a tie. */
  private runsOf(time: Float64Array): Range[] {
    const last = time.length - 1
    const firstClosing = time.indexOf(this.closings.hours[0])
    if (last <= this.solves || firstClosing <= 0) return splitRange(last, this.solves)
    const before = splitRange(firstClosing, (this.solves * firstClosing) / last)
    const after = splitRange(last - firstClosing, this.solves - before.length)
    return [
      ...before,
      ...after.map(({ start, end }) => ({ start: firstClosing + start, end: firstClosing + end })),
    ]
  }

  /** Adds what the ratings shed beyond the islands' loss, solving once in the middle of each run of intervals. */
  private addRatings({ finished, end }: Timetable, { time, unserved, customersOut, hoursOut }: Course): void {
    const { network, steps, damaged } = this
    const islands = damaged.reset()
    const out = damageOf(network, steps)
    const last = time.length - 1
    let done = 0
    for (const run of [...this.runsOf(time), { start: last, end: last + 1 }]) {
      const hours = time[Math.min(run.end, last)] - time[run.start]
      for (; done < finished.length && end[finished[done]] <= time[run.start] + hours / 2; done++) {
        markRepaired(out, steps, finished[done])
        damaged.repair(finished[done])
      }
      const supply = this.solve(out)
      for (let at = run.start; at < run.end; at++) {
        unserved[at] += supply.unserved - islands.unserved
        customersOut[at] = Math.max(0, customersOut[at] + supply.customersOut - islands.customersOut)
      }
      for (let node = 0; node < hoursOut.length; node++)
        hoursOut[node] += hours * (supply.share[node] - islands.shareAt(damaged.partOf[node]))
    }
    for (let node = 0; node < hoursOut.length; node++)
      hoursOut[node] = hoursOut[node] > 1e-9 ? hoursOut[node] : 0
  }
}

type Course = Pick<Restoration, 'time' | 'unserved' | 'customersOut' | 'hoursOut'>
