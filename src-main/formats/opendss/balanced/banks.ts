// Branches of one or two phases between the same two buses, which together are one piece of equipment.
import { groupBy } from '../../../engine/group-by'
import type { Feeder } from '../feeder'

/** The positions of each bank's branches. Every branch in service is in one bank, most of them alone. */
export function banksOf({ branches, buses }: Feeder): number[][] {
  const closed = [...branches.keys()].filter((line) => branches[line].inService)
  const keyOf = (line: number): number => {
    const { from, to, phases } = branches[line]
    return phases === 3 ? -1 - line : Math.min(from, to) * buses.length + Math.max(from, to)
  }
  return [...groupBy(closed, keyOf).values()]
}
