import { ASSUMED_SWITCH_HOURS } from '../../../engine/feeders/devices'
import { planFeeders, type FeederProblem } from '../../../engine/planning/feeder/search'
import { freeEnds } from '../../../engine/planning/feeder/shortlist'
import type { TieRules } from '../../../engine/planning/feeder/tie-options'
import { dot } from '../../../engine/spectral/vectors'
import { InputError } from '../../../errors'
import { lineRoles } from '../../../formats/electrical/line-lengths'
import { locatedNodes } from '../../../grid/topology'
import { option, phrase } from '../../../messages'
import { ratesOf, type GridRates } from '../../shared/feeders/rates'
import { warnOfGaps } from '../../shared/feeders/sentences'
import { feederSetting, type FeederSetting } from '../../shared/feeders/setting'
import { energyFactor, withTiesWeighed, yearOn } from '../../shared/feeders/year'
import { valueOfLostLoad } from '../../shared/supply/money'
import type { StudyContext } from '../../study'
import { yearlyShareOf } from '../financing'
import { judgeFaultPlan, type FaultPlan } from './judging'
import { measureCost } from './measures'
import type { FaultPlanChoices } from './parameters'

export const USUAL_TIE_KM = 1
/** The search's steps, which take a few seconds. */
const SEARCH_WORK = 3e7

export interface FaultPlanAnalysis {
  setting: FeederSetting
  choices: FaultPlanChoices
  rates: GridRates
  plan: FaultPlan
  /** Whether every plan was tried, and else how many trials there were. */
  isBest: boolean
  trials: number
}

function tieRules({ grid }: FeederSetting, choices: FaultPlanChoices): TieRules | undefined {
  if (!choices.ties) return undefined
  if (locatedNodes(grid).length === 0)
    throw new InputError(
      phrase`The nodes have no places, so ${option('ties')} cannot tell which lie near each other.`,
      'Add longitude and latitude, or draw a tie of your own in a scenario and compare the two runs.',
    )
  return {
    places: grid.nodes,
    nodeKv: grid.nodes.voltageKv,
    maxKm: choices.maxKm ?? USUAL_TIE_KM,
    switchHours: choices.switchHours ?? ASSUMED_SWITCH_HOURS,
  }
}

/** What the search weighs: customers' hours, or the value of the energy against the yearly cost. */
function goalOf(
  setting: FeederSetting,
  choices: FaultPlanChoices,
): Pick<FeederProblem, 'weights' | 'hoursPerCost'> {
  if (choices.goal !== 'benefit') return { weights: setting.customers, hoursPerCost: 0 }
  if (setting.unit !== 'MW')
    throw new InputError(
      'This grid has no load in MW, so a benefit has no price.',
      phrase`Add a load_mw column, or choose ${option('goal', 'saidi')}.`,
    )
  const valueOfAnHour = energyFactor(setting, choices.loadFactor) * valueOfLostLoad(choices)
  return {
    weights: setting.network.load.map((mw) => mw * valueOfAnHour),
    hoursPerCost: yearlyShareOf(choices),
  }
}

function warnOfTakenEnds({ warn }: StudyContext, problem: FeederProblem): void {
  const { network, counts, replacesSwitches } = problem
  if (counts.recloser === 0 || replacesSwitches) return
  const free = freeEnds(network, 'recloser', problem).length
  const withSwitches = freeEnds(network, 'recloser', { ...problem, replacesSwitches: true }).length
  if (2 * free < withSwitches)
    warn(
      phrase`Most line ends have a switch already. To let a recloser take a switch’s place, add ${option('replaceSwitches')}.`,
    )
}

export async function analyseFaultPlan(
  context: StudyContext,
  choices: FaultPlanChoices,
): Promise<FaultPlanAnalysis> {
  const grid = await context.grid()
  const rates = await ratesOf(context, grid, choices, lineRoles(grid))
  const setting = await feederSetting(context, choices)
  const { network } = setting
  const before = yearOn(setting, network, rates, choices.loadFactor)
  warnOfGaps(context, setting, rates, before)
  const goal = goalOf(setting, choices)
  const problem: FeederProblem = {
    ...goal,
    network,
    rates,
    loss: dot(before.hours, goal.weights),
    counts: { recloser: choices.reclosers ?? 0, switch: choices.switches ?? 0, tie: choices.ties ?? 0 },
    lineCount: grid.lines.count,
    replacesSwitches: choices.replaceSwitches,
    ties: tieRules(setting, choices),
    costOf: (measure) => measureCost(choices, measure),
    budget: choices.budget,
    work: SEARCH_WORK,
    onProgress: (share) => context.progress({ label: 'Trying places', fraction: share }),
  }
  warnOfTakenEnds(context, problem)
  const { measures, isBest, trials } = withTiesWeighed(() => planFeeders(problem))
  const plan = judgeFaultPlan(setting, rates, before, measures, choices, context.seed)
  return { setting, choices, rates, plan, isBest, trials }
}
