// With one slack, an outage that cuts off a plant puts all of its output on one unit. The user must know when that is what they see.
import { assessOutages } from '../../compute/tasks/contingency'
import type { FlowAssessment } from '../../engine/power/outages/irregularities'
import { baseCaseOf, type BaseCase } from '../../engine/power/outages/outage-state'
import { powerFlow } from '../../engine/power/power-flow'
import { option, phrase, type Message } from '../../messages'
import { counted, formatNumber } from '../../results/sentences/phrases'
import type { Compute } from '../../task'
import { megawatts } from '../shared/power/model'
import { PAST_LIMIT } from '../shared/power/warnings'
import type { Contingency } from './figures'

/** Of the worst outages, this many are solved a second time. */
const MOST_RETRIED = 20
/** Changed losses alone move the slack by less than this. */
const MOVED_MW = 1

const overloads = ({ violations }: FlowAssessment): boolean =>
  violations.some(({ kind }) => kind === 'overload')

/** How many of the worst outages that overload a branch would not, with the slack shared. */
async function clearedBySharing(
  compute: Compute,
  base: BaseCase,
  worst: Contingency[],
  intact: FlowAssessment,
): Promise<number> {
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
  return again.filter((found) => found.converged && !overloads(found)).length
}

export async function slackWarnings(
  compute: Compute,
  base: BaseCase,
  ranked: Contingency[],
  intact: FlowAssessment,
): Promise<Message[]> {
  const isShared = base.options.distributedSlack
  const past = ranked.filter(
    ({ pastPmaxMw }) =>
      pastPmaxMw > intact.pastPmaxMw + (intact.pastPmaxMw > PAST_LIMIT ? MOVED_MW : PAST_LIMIT),
  )
  const most = past.reduce((mw, { pastPmaxMw }) => Math.max(mw, pastPmaxMw), 0)
  const worst = ranked.filter(overloads).slice(0, MOST_RETRIED)
  const cleared = isShared ? 0 : await clearedBySharing(compute, base, worst, intact)
  const remedy = phrase` Share lost generation with ${option('distributedSlack')}.`
  return [
    past.length > 0 &&
      phrase`After ${counted(past.length, 'outage')} a reference bus passes its Pmax, by up to ${megawatts(most)}.${isShared ? ' Its island has no reserve left.' : cleared > 0 ? '' : remedy}`,
    cleared > 0 &&
      phrase`The slack causes the overloads after ${worst.length === 1 ? 'the one outage that overloads' : `${formatNumber(cleared)} of the ${worst.length} worst outages that overload`} a branch: they vanish when all generators make up the loss.${remedy}`,
  ].filter((warning) => warning !== false)
}
