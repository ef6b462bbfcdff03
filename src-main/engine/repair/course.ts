// The loss over time while a timetable is worked through.
import { splitRange, type Range } from '../arrays'
import { shareShort, type SupplyNetwork } from '../supply/network'
import type { SupplySolver } from '../supply/solver'
import type { DamagedNetwork } from './damaged-network'
import { damageOf, markRepaired, type Jobs, type Timetable } from './jobs'

export interface Course {
  /** The loss from each time on; the last is that of the repaired grid, when the last job ends. */
  time: Float64Array
  unserved: Float64Array
  customersOut: Float64Array
  /** For each node, the integral over time of the share of its supply that it lacks. */
  hoursOut: Float64Array
}

/** The whole network, with a solver that minds its ratings and may be called so many times. */
interface RatedSupply {
  network: SupplyNetwork
  /** The jobs, and after them the closings of ties. */
  steps: Jobs
  solve: SupplySolver
  solves: number
  firstClosingHour?: number
}

/** The loss over time by the islands alone, without ratings. */
export function islandCourse(damaged: DamagedNetwork, { finished, end }: Timetable): Course {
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
  for (let node = 0; node < hoursOut.length; node++) hoursOut[node] = Math.max(0, hours[damaged.partOf[node]])
  return {
    time: Float64Array.from(time),
    unserved: Float64Array.from(unserved),
    customersOut: Float64Array.from(customersOut),
    hoursOut,
  }
}

/** The intervals between these times, in runs that one solve each can serve. None spans the first closing of a tie. */
function runsOf(time: Float64Array, { solves, firstClosingHour }: RatedSupply): Range[] {
  const last = time.length - 1
  const firstClosing = time.indexOf(firstClosingHour ?? NaN)
  if (last <= solves || firstClosing <= 0) return splitRange(last, solves)
  const before = splitRange(firstClosing, (solves * firstClosing) / last)
  const after = splitRange(last - firstClosing, solves - before.length)
  return [
    ...before,
    ...after.map(({ start, end }) => ({ start: firstClosing + start, end: firstClosing + end })),
  ]
}

/** Adds what the ratings shed beyond the islands' loss, solving once in the middle of each run of intervals. */
export function addRatings(
  { time, unserved, customersOut, hoursOut }: Course,
  damaged: DamagedNetwork,
  { finished, end }: Timetable,
  rated: RatedSupply,
): void {
  const { network, steps, solve } = rated
  const islands = damaged.reset()
  const out = damageOf(network, steps)
  const last = time.length - 1
  let done = 0
  for (const run of [...runsOf(time, rated), { start: last, end: last + 1 }]) {
    const hours = time[Math.min(run.end, last)] - time[run.start]
    for (; done < finished.length && end[finished[done]] <= time[run.start] + hours / 2; done++) {
      markRepaired(out, steps, finished[done])
      damaged.repair(finished[done])
    }
    const supply = solve(out)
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
