// Branches of one or two phases between the same two buses, which together are one piece of equipment.
import type { Feeder } from '../feeder'

/** The positions of each bank's branches, of those that are in service. */
export function banksOf({ branches, buses }: Feeder): number[][] {
  const firstBetween = new Map<number, number>()
  const byFirst = new Map<number, number[]>()
  branches.forEach(({ from, to, phases, inService }, line) => {
    if (phases === 3 || !inService) return
    const pair = Math.min(from, to) * buses.length + Math.max(from, to)
    const first = firstBetween.get(pair)
    if (first === undefined) firstBetween.set(pair, line)
    else byFirst.set(first, [...(byFirst.get(first) ?? [first]), line])
  })
  return [...byFirst.values()]
}
