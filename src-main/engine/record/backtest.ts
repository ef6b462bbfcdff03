// How well a ranking of places, made from an earlier time, foretold a later one.
import { gather, nonZeroPositions, total } from '../arrays'
import { sortedOrder } from '../sort'
import type { Tallies } from './tally'

/** The groups that had an interruption, by falling `measure`, and where that is equal by their ids. */
export function rankGroups({ interruptions }: Tallies, measure: Float64Array, ids: string[]): Int32Array {
  return nonZeroPositions(interruptions).sort((a, b) => measure[b] - measure[a] || (ids[a] < ids[b] ? -1 : 1))
}

/** Shares of what was lost in the later time. */
export interface Backtest {
  /** The groups that had an interruption in the earlier time, and the tenth of them that was chosen. */
  ranked: number
  chosen: number
  share: number
  /** What as many would hold on average if they were drawn from the ranked by chance, and at most with hindsight. */
  chance: number
  hindsight: number
  /** The share that each group holds, in the order of the ranking, and in the best order. */
  byRank: Float64Array
  byHindsight: Float64Array
}

/** Undefined where there are too few groups to take a tenth, or nothing was lost later. */
export function backtestOf(ranking: Int32Array, lostLater: Float64Array): Backtest | undefined {
  const chosen = Math.floor(ranking.length / 10)
  const lost = total(lostLater)
  if (chosen === 0 || lost === 0) return undefined
  const shares = lostLater.map((amount) => amount / lost)
  const byRank = gather(shares, ranking)
  const byHindsight = gather(shares, sortedOrder(shares, true))
  return {
    ranked: ranking.length,
    chosen,
    share: total(byRank.subarray(0, chosen)),
    chance: (total(byRank) * chosen) / ranking.length,
    hindsight: total(byHindsight.subarray(0, chosen)),
    byRank,
    byHindsight,
  }
}
