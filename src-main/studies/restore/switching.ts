// The ties in a restoration: their limits, checked by power flow, and what the devices do when.
import type { Transfer } from '../../engine/feeders/back-feed/operations'
import { operationsBetween, type Operation } from '../../engine/feeders/fault-course'
import type { FeederNetwork } from '../../engine/feeders/network'
import type { RepairPlanner, Restoration } from '../../engine/repair/restoration'
import { switchingInRepairs } from '../../engine/repair/ties'
import type { Grid } from '../../grid/grid'
import { openEndsOf } from '../shared/switching/changes'
import { checkedSwitching, type FlowCheck } from '../shared/switching/flow-check'

/** The switching is listed and checked for this many of a restoration's first moments. */
export const MOST_MOMENTS = 40

export interface RepairSwitching {
  /** The network with the limits that the power flow asked for. It is the given one if that was enough. */
  network: FeederNetwork
  operations: (Operation & { hour: number })[]
  /** The first switching that brings anybody back. */
  first?: { hour: number; transfers: Transfer[] }
  /** Of the moment that comes nearest to the limits. */
  check?: FlowCheck
}

const isWorse = (check: FlowCheck, than: FlowCheck): boolean =>
  than.converged && (!check.converged || check.greatestLoadingPct > than.greatestLoadingPct)

/** `grid` has the damage repaired. */
export function switchingAlong(
  grid: Grid,
  given: FeederNetwork,
  planner: RepairPlanner,
  plan: Restoration,
): RepairSwitching {
  const result: RepairSwitching = { network: given, operations: [] }
  const { devices } = given
  // Only the ends that move are listed, so a tie's count as open while it is not in use.
  const usedTies = new Set<number>()
  let earlier: Transfer[] = []
  const openEnds = (transfers: Transfer[]): Set<number> => {
    const closed = new Set(transfers.map(({ tie }) => tie))
    const idle = [...usedTies].filter((tie) => !closed.has(tie))
    return new Set([
      ...idle.flatMap((tie) => openEndsOf(devices, tie)),
      ...transfers.flatMap(({ opens }) => opens),
    ])
  }
  for (const hour of plan.time.subarray(0, MOST_MOMENTS)) {
    const out = planner.outAt(plan, hour)
    const { network, transfers, check } = checkedSwitching(grid, result.network, out, (limited) =>
      switchingInRepairs(limited, out),
    )
    result.network = network
    if (check && (!result.check || isWorse(check, result.check))) result.check = check
    if (transfers.length > 0) result.first ??= { hour, transfers }
    for (const { tie } of transfers) usedTies.add(tie)
    for (const operation of operationsBetween(openEnds(earlier), openEnds(transfers)))
      result.operations.push({ ...operation, hour })
    earlier = transfers
  }
  return result
}
