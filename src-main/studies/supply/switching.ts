// What closing ties can bring back after the outage.
import { isFeeder, tiesOf, withTiesClosed } from '../../engine/feeders/network'
import { outAfter, switchingRound } from '../../engine/feeders/outage-switching'
import { damageOf, NO_JOBS, type Jobs } from '../../engine/repair/jobs'
import { supplySolver, type Supply } from '../../engine/supply/solver'
import type { Change } from '../../grid/changes/changes'
import type { Setting } from '../shared/supply/setting'
import { transferChanges } from '../shared/switching/changes'
import type { CheckedSwitching } from '../shared/switching/flow-check'

/** The steps of search, which take about a second at most. */
const SWITCHING_WORK = 2e7

export interface SupplySwitching extends CheckedSwitching {
  supply: Supply
  changes: Change[]
}

/** Undefined where there is no tie, or nobody for one to bring back. */
export async function planSwitching(
  { grid, network }: Setting,
  before: Supply,
  damage: Jobs = NO_JOBS,
): Promise<SupplySwitching | undefined> {
  if (!isFeeder(network) || tiesOf(network).length === 0 || !before.share.includes(1)) return undefined
  const { checkedSwitching } = await import('../shared/switching/flow-check')
  const out = damageOf(network, damage)
  const switching = checkedSwitching(grid, network, out, (limited) =>
    switchingRound(limited, out, { work: SWITCHING_WORK, savesTies: true }),
  )
  const { transfers } = switching
  if (transfers.length === 0) return { ...switching, supply: before, changes: [] }
  const solve = await supplySolver(withTiesClosed(network))
  return {
    ...switching,
    supply: solve(outAfter(network, out, transfers)),
    changes: transferChanges(grid, transfers),
  }
}
