import { indices } from '../arrays'
import { Random } from '../random'
import type { Timetable } from './jobs'

/** The best of all orders. `lossAfter` is the loss once the jobs of a bit set are done, and so many ties can be closed. */
export function bestOrder(
  count: number,
  timetable: Timetable,
  crews: number,
  lossAfter: (done: number, closings: number) => number,
): Int32Array {
  const order = indices(count)
  let best = { order: order.slice(), energy: Infinity, lastEnd: Infinity }
  function tryFrom(place: number): void {
    if (place === order.length) {
      const { finished, end, lastEnd } = timetable.fill(order)
      let energy = 0
      for (let i = 0, done = 0, closings = 0, now = 0; i < finished.length; i++) {
        const job = finished[i]
        if (end[job] > now) energy += lossAfter(done, closings) * (end[job] - now)
        now = end[job]
        if (job < count) done |= 1 << job
        else closings++
      }
      if (isBetter(energy, lastEnd, best)) best = { order: order.slice(), energy, lastEnd }
      return
    }
    for (let other = place; other < order.length; other++) {
      // The crews are equal, so the order of their first jobs does not matter.
      if (place > 0 && place < crews && order[other] < order[place - 1]) continue
      swap(order, place, other)
      tryFrom(place + 1)
      swap(order, place, other)
    }
  }
  tryFrom(0)
  return best.order
}

/** An order is better if it loses less energy, or loses the same and ends earlier. */
const isBetter = (energy: number, lastEnd: number, than: { energy: number; lastEnd: number }): boolean =>
  energy < than.energy * (1 - 1e-12) || (energy <= than.energy * (1 + 1e-12) && lastEnd < than.lastEnd)

function swap(order: Int32Array, a: number, b: number): void {
  const job = order[a]
  order[a] = order[b]
  order[b] = job
}

const LONGEST_RUN = 3

/** The best of the `starts`, improved by moving a few neighbouring jobs at a time, or exchanging two. */
export function improvedOrder(
  starts: Int32Array[],
  timetable: Timetable,
  energyOf: (timetable: Timetable) => number,
  tries: number,
): Int32Array {
  let best = { order: starts[0], energy: Infinity, lastEnd: Infinity }
  const consider = (order: Int32Array): void => {
    const energy = energyOf(timetable.fill(order))
    const { lastEnd } = timetable
    // Equal orders are taken too, to cross the many plateaus.
    if (!isBetter(best.energy, best.lastEnd, { energy, lastEnd }))
      best = { order: order.slice(), energy, lastEnd }
  }
  starts.forEach(consider)
  const random = new Random(1)
  const count = best.order.length
  if (count <= LONGEST_RUN) return best.order
  const order = new Int32Array(count)
  for (let attempt = 0; attempt < tries && best.energy > 0; attempt++) {
    order.set(best.order)
    const length = 1 + random.below(LONGEST_RUN)
    const from = random.below(count - length + 1)
    const to = random.below(count - length + 1)
    if (from === to) continue
    if (attempt % 4 === 0) swap(order, from, to)
    else {
      if (from < to) order.copyWithin(from, from + length, to + length)
      else order.copyWithin(to + length, to, from)
      order.set(best.order.subarray(from, from + length), to)
    }
    consider(order)
  }
  return best.order
}
