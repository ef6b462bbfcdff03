// With one slack, an outage that cuts off a plant puts all of its output on one unit. This finds the overloads that
// come from that alone, and the outages that take a slack past its Pmax.
import { assessOutages } from '../../compute/tasks/contingency'
import type { FlowAssessment } from '../../engine/power/outages/assessment'
import { baseCaseOf, type BaseCase } from '../../engine/power/outages/outage-state'
import { powerFlow } from '../../engine/power/power-flow'
import type { Compute } from '../../task'
import { LIMIT_TOLERANCE } from '../shared/power/sentences/warnings'
import { listsOverload, type Contingency } from './consequences'

/** At most this many of the worst outages are solved a second time. */
const MOST_RETRIED = 20
/** Changed losses alone move the slack by less than this. */
const MOVED_MW = 1

export interface SlackCheck {
  isShared: boolean
  /** How many outages take a reference bus past its Pmax, and the most by which one does. */
  pastPmax: number
  mostPastPmaxMw: number
  /** How many of the worst overloading outages were looked at, and how many overload nothing with a shared slack. */
  examined: number
  cleared: number
}

/** How many of the worst outages that overload a branch would not, with the slack shared. */
async function clearedBySharing(
  compute: Compute,
  base: BaseCase,
  worst: Contingency[],
  intact: FlowAssessment,
): Promise<number> {
  // The loss of branches alone leaves the balance as it is, unless it splits the grid.
  const suspects = worst.filter(
    ({ outage, islands }) => islands > intact.islands || !outage.branches || Object.keys(outage).length > 1,
  )
  if (suspects.length === 0) return 0
  const options = { ...base.options, distributedSlack: true }
  const shared = powerFlow(base.network, base.admittances, { ...options, from: base })
  if (shared.unsolved.length > 0) return 0
  const again = await assessOutages(
    compute,
    baseCaseOf(shared, options),
    suspects.map(({ outage }) => outage),
  )
  return again.filter((found) => found.converged && !listsOverload(found)).length
}

export async function checkSlack(
  compute: Compute,
  base: BaseCase,
  ranked: Contingency[],
  intact: FlowAssessment,
): Promise<SlackCheck> {
  const isShared = base.options.distributedSlack ?? false
  const margin = intact.pastPmaxMw > LIMIT_TOLERANCE ? MOVED_MW : LIMIT_TOLERANCE
  const past = ranked.filter(({ pastPmaxMw }) => pastPmaxMw > intact.pastPmaxMw + margin)
  const worst = ranked.filter(listsOverload).slice(0, MOST_RETRIED)
  return {
    isShared,
    pastPmax: past.length,
    mostPastPmaxMw: past.reduce((most, { pastPmaxMw }) => Math.max(most, pastPmaxMw), 0),
    examined: worst.length,
    cleared: isShared ? 0 : await clearedBySharing(compute, base, worst, intact),
  }
}
