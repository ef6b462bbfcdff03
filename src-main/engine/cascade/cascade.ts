import { total } from '../arrays'

/** How an overload cascade ran. */
export interface Cascade {
  /** The round in which each node (or branch) failed: 0 if it was tripped, −1 if it survived. */
  round: Int32Array
  /** The number of rounds after round 0. */
  rounds: number
  /** The number that failed, including those that were tripped. */
  failed: number
  /** In the DC model: the MW shed by the end of each round from 0, and the round in which each bus lost load, or −1. */
  shedMw?: number[]
  shedRound?: Int32Array
  shedByBus?: Float64Array
}

/** Fails, round by round, whatever `overloaded` names in the present state, until it names nothing. */
export function runRounds(
  count: number,
  tripped: readonly number[],
  overloaded: (failed: Uint8Array, round: number) => number[],
): Cascade {
  const round = new Int32Array(count).fill(-1)
  const failed = new Uint8Array(count)
  for (let rounds = 0, failing = tripped; ; rounds++) {
    for (const item of failing) {
      round[item] = rounds
      failed[item] = 1
    }
    failing = overloaded(failed, rounds)
    if (failing.length === 0) return { round, rounds, failed: total(failed) }
  }
}

/** Whether the load is above the capacity by more than rounding. */
export const exceeds = (load: number, capacity: number): boolean =>
  load - capacity > 1e-9 * Math.max(1, capacity)
