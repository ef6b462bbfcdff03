// The search for the most load that fits: branch and bound over the gates, each used or not.
import type { Gate, SwitchingState } from './dark-area'
import type { Feeding } from './feeding'
import { LOAD_TOLERANCE } from './limits'

/** A search that runs out of work starts again with another inlet first, up to this many times. */
const MOST_STARTS = 6

/** The gates to use, in order, and the load that they bring back. */
export interface Choice {
  gates: Gate[]
  load: number
  /** Whether it is known that no other choice brings back more. */
  isBest: boolean
}

export interface BackFeedProblem {
  feeding: Feeding
  state: SwitchingState
  inlets: Gate[]
  /** All the load behind them that is worth feeding. */
  darkLoad: number
  work: number
}

/** The gates still to be decided, as a list that branches of the search share. */
interface Pending {
  gate: Gate
  /** For an inlet: the most that it and the inlets after it could carry. */
  headroomLeft?: number
  rest?: Pending
}

/** Where the search stands. `stranded` is the load of the dead ends that it has passed by. */
interface Position {
  pending?: Pending
  load: number
  stranded: number
  ceiling: number
}

function pendingInlets(feeding: Feeding, inlets: Gate[]): Pending | undefined {
  let pending: Pending | undefined
  for (const gate of inlets.toReversed())
    pending = { gate, headroomLeft: feeding.headroom(gate) + (pending?.headroomLeft ?? 0), rest: pending }
  return pending
}

/** Looks for a choice that brings back more than `toBeat`, and leaves `feeding` as it found it. */
function branchAndBound(problem: BackFeedProblem, toBeat: number): { found?: Choice; isComplete: boolean } {
  const { feeding, state, inlets, darkLoad } = problem
  const fedBefore = feeding.gates.length
  let workLimit = Infinity
  let found: Choice | undefined
  /** For each gate in use, where the search goes on without it. Nothing is gained by leaving out an empty dead end. */
  const otherwise: (Position | undefined)[] = []

  /** Uses every gate that fits. Returns the load brought back, or −1 once that cannot beat the best. */
  function dive({ pending, load, stranded, ceiling }: Position): number {
    while (pending) {
      const { gate, headroomLeft } = pending
      pending = pending.rest
      if (headroomLeft !== undefined) ceiling = load + headroomLeft
      if (Math.min(ceiling, darkLoad - stranded) <= toBeat) return -1
      const { unit } = gate
      const isOnlyBurden = unit.deadEndGain === 0 && unit.load > 0
      if (unit.isFed || isOnlyBurden) continue
      const without = stranded + (unit.deadEndGain ?? 0)
      if (!feeding.feed(gate, state)) {
        stranded = without
        continue
      }
      otherwise.push(unit.deadEndGain === 0 ? undefined : { pending, load, stranded: without, ceiling })
      load += unit.gain
      for (const exit of unit.exits.toReversed())
        if (!exit.unit.isFed) pending = { gate: exit, rest: pending }
    }
    return load
  }

  let position: Position | undefined = {
    pending: pendingInlets(feeding, inlets),
    load: 0,
    stranded: 0,
    ceiling: 0,
  }
  while (position && feeding.work <= workLimit && toBeat < darkLoad) {
    const load = dive(position)
    // The first dive is free, so that there is always an answer.
    workLimit = Math.min(workLimit, feeding.work + problem.work)
    if (load >= 0 && load > toBeat) {
      found = { gates: feeding.gates.slice(fedBefore), load, isBest: false }
      toBeat = load + LOAD_TOLERANCE
    }
    position = undefined
    while (!position && otherwise.length > 0) position = otherwise.pop()
    feeding.unwindTo(fedBefore + otherwise.length)
  }
  feeding.unwindTo(fedBefore)
  return { found, isComplete: !position || toBeat >= darkLoad }
}

/** Searches with each of the strongest inlets first, until one search is complete. */
function searchFromEachInlet(
  problem: BackFeedProblem,
  toBeat: number,
): { found?: Choice; isComplete: boolean } {
  const { inlets } = problem
  const starts = Math.min(inlets.length, MOST_STARTS)
  let found: Choice | undefined
  for (let first = 0; first < starts; first++) {
    const reordered = [inlets[first], ...inlets.toSpliced(first, 1)]
    const work = problem.work / (first === 0 ? 2 : 2 * starts)
    const search = branchAndBound(
      { ...problem, inlets: reordered, work },
      found ? found.load + LOAD_TOLERANCE : toBeat,
    )
    found = search.found ?? found
    if (search.isComplete) return { found, isComplete: true }
  }
  return { found, isComplete: starts === 0 }
}

/** The choice that brings back the most load, or `known` if none is found that does better. */
export function mostLoad(given: BackFeedProblem, known?: Choice): Choice {
  const headroom = new Map(given.inlets.map((inlet) => [inlet, given.feeding.headroom(inlet)]))
  // Two unlimited inlets differ by NaN, and keep their order.
  const inlets = given.inlets.toSorted((a, b) => Number(headroom.get(b)) - Number(headroom.get(a)) || 0)
  const problem = { ...given, inlets }
  // A search that may strand nothing has far fewer choices, and finds the usual answer quickly.
  const whole = searchFromEachInlet(problem, problem.darkLoad - LOAD_TOLERANCE)
  if (whole.found) return { ...whole.found, isBest: true }
  const { found, isComplete } = searchFromEachInlet(problem, known ? known.load + LOAD_TOLERANCE : -1)
  return { ...(found ?? known ?? { gates: [], load: 0 }), isBest: isComplete }
}
