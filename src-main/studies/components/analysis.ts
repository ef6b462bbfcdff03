import { gather, nonZeroPositions } from '../../engine/arrays'
import { sortedOrder } from '../../engine/sort'

/** An island is known by its earliest node. */
export interface IslandsBySize {
  /** Each node's island. */
  earliest: Int32Array
  /** The islands and their sizes, largest first. */
  islands: Int32Array
  sizes: Int32Array
  /** How many nodes are an island by themselves. */
  isolated: number
}

export function islandsBySize(earliest: Int32Array): IslandsBySize {
  const sizeAt = new Int32Array(earliest.length)
  for (const node of earliest) sizeAt[node]++
  const unranked = nonZeroPositions(sizeAt)
  const order = sortedOrder(gather(sizeAt, unranked), true)
  const islands = gather(unranked, order)
  const sizes = gather(sizeAt, islands)
  return { earliest, islands, sizes, isolated: sizes.filter((size) => size === 1).length }
}
