// What could single out a customer.
import type { LogColumns } from '../../../engine/record/log'
import type { Tallies } from '../../../engine/record/tally'

/** Publishers write "fewer than 5" as 4 or 5, and so on, so only small counts are looked at. */
const LARGEST_MASK = 100
/** So many rows with one count above 1 are no coincidence. */
const MASKED = { share: 0.3, rows: 30 }
const FEWEST_CUSTOMERS_SHOWN = 10

/** A count that seems to stand for all smaller ones, and how many rows say it. */
export interface Mask {
  customers: number
  rows: number
}

export function maskIn({ customers }: LogColumns, rows: Int32Array): Mask | undefined {
  if (!customers) return undefined
  const rowsWith = new Int32Array(LARGEST_MASK + 1)
  for (let i = 0; i < rows.length; i++)
    if (customers[rows[i]] <= LARGEST_MASK) rowsWith[Math.round(customers[rows[i]])]++
  const most = Math.max(...rowsWith.subarray(2))
  const isMasked = most >= Math.max(MASKED.rows, MASKED.share * rows.length)
  return isMasked ? { customers: rowsWith.indexOf(most, 2), rows: most } : undefined
}

/** A group of one interruption is a row of the log. */
export const isOneRow = ({ interruptions }: Tallies, group: number): boolean => interruptions[group] === 1

/**
 * Whether a public report must leave the place out. One home that failed ten times has ten customers interrupted, so only
 * a single interruption of ten proves that there are ten, and none does that says just the mask.
 */
export function isTooSmallToShow(tallies: Tallies, place: number, mask?: Mask): boolean {
  const largest = tallies.largest[place]
  return largest < FEWEST_CUSTOMERS_SHOWN || largest <= (mask?.customers ?? 0) || isOneRow(tallies, place)
}

/** The same for a region. Without customers, a region is no more than its name. */
export const isSmallRegion = (log: LogColumns, tallies: Tallies, region: number, mask?: Mask): boolean =>
  log.customers ? isTooSmallToShow(tallies, region, mask) : isOneRow(tallies, region)
