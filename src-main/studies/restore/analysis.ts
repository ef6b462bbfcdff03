import { total } from '../../engine/arrays'
import { ASSUMED_REPAIR_HOURS, damageOf, type Jobs } from '../../engine/repair/jobs'
import { RepairPlanner, THOROUGH, type Restoration } from '../../engine/repair/restoration'
import { Ties } from '../../engine/repair/ties'
import { lossAdded, lossAt, type Loss, type SupplyNetwork } from '../../engine/supply/network'
import { redispatched, supplySolver } from '../../engine/supply/solver'
import { InputError } from '../../errors'
import { readDamage } from '../../formats/hazard/damage-table'
import { withoutOutages } from '../../grid/changes/changed-grid'
import type { Grid } from '../../grid/grid'
import { option, phrase } from '../../messages'
import { hoursInWords } from '../../results/sentences/phrases'
import { regionReport, type RegionReport } from '../shared/supply/by-region'
import { costOf } from '../shared/supply/money'
import { outagesAsJobs } from '../shared/supply/outages'
import { priorityReport } from '../shared/supply/priority-sites'
import { supplySetting, type Setting } from '../shared/supply/setting'
import { tableSettings, type StudyContext } from '../study'
import type { RestoreChoices } from './parameters'
import type { RepairSwitching } from './switching'

const MOST_ORDERINGS = 5

export interface RepairPlan {
  setting: Setting
  choices: RestoreChoices
  network: SupplyNetwork
  jobs: Jobs
  plan: Restoration
  switching?: RepairSwitching
  /** The most moments at which the ratings were solved. */
  solves: number
  /** Whether every order was tried. */
  isBest: boolean
  shortestFirst: Restoration
  withOneMore: Restoration
  /** The energy that another crew would save. */
  saving: number
  /** The loss before any repair. */
  atFirst: Loss
  /** The part of that loss, and of the energy not served, that the repaired grid would not have. */
  added: Loss & { energy: number }
  /** When the last job ends. */
  hours: number
  /** When the last job that matters to supply ends. */
  backAfter: number
  /** What even the repaired grid leaves unserved. */
  lasting: number
  cost?: number
  regions?: RegionReport
  priority: ReturnType<typeof priorityReport>
}

/** The damage in the table or, without a table, the scenario's outages. `grid` and `network` have that damage repaired. */
async function damageToRepair(
  context: StudyContext,
  setting: Setting,
  { damage, repairHours }: { damage?: string; repairHours?: number },
): Promise<{ jobs: Jobs; grid: Grid; network: SupplyNetwork }> {
  const { grid, network } = setting
  const jobs = damage
    ? await readDamage(damage, grid, repairHours, tableSettings(context))
    : outagesAsJobs(grid, repairHours ?? ASSUMED_REPAIR_HOURS)
  if (jobs.hours.length === 0)
    throw new InputError(
      'There is nothing to repair.',
      phrase`List damaged nodes and lines in ${option('damage')}, or switch some off first.`,
      { file: damage },
    )
  if (damage) return { jobs, grid, network }
  const repaired = withoutOutages(grid, 'nodes and lines')
  return { jobs, grid: repaired, network: setting.networkOf(repaired) }
}

interface Ordering extends Pick<RepairPlan, 'network' | 'plan' | 'shortestFirst' | 'switching'> {
  planner: RepairPlanner
}

/** Where a power flow finds that the ties must carry less, the repairs are ordered again under those limits. */
async function orderRepairs(grid: Grid, given: SupplyNetwork, jobs: Jobs, crews: number): Promise<Ordering> {
  const solve = await supplySolver(given)
  let network = given
  for (let round = 1; ; round++) {
    const ties = await Ties.of(network)
    const planner = new RepairPlanner(given, solve, jobs, THOROUGH, ties)
    const shortestFirst = planner.follow(planner.shortestFirst, crews)
    const plan = planner.best(crews, [shortestFirst.order])
    if (!ties) return { network, planner, plan, shortestFirst }
    const { switchingAlong } = await import('./switching')
    const switching = switchingAlong(grid, ties.network, planner, plan)
    if (switching.network === network || round === MOST_ORDERINGS)
      return { network, planner, plan, shortestFirst, switching }
    network = switching.network
  }
}

export async function planRepairs(context: StudyContext, choices: RestoreChoices): Promise<RepairPlan> {
  const { crews } = choices
  const setting = await supplySetting(context, choices)
  const { jobs, grid, network: given } = await damageToRepair(context, setting, choices)
  context.progress({ label: 'Ordering the repairs' })
  const { network, planner, plan, shortestFirst, switching } = await orderRepairs(
    grid,
    await redispatched(given),
    jobs,
    crews,
  )
  const solve = await supplySolver(network)
  const withOneMore = crews < jobs.hours.length ? planner.best(crews + 1, [plan.order]) : plan
  const repairedShare = solve().share.slice()
  const { share } = solve(damageOf(network, jobs))
  const atFirst = lossAt(network, share)
  const { time, unserved, energy, hoursOut } = plan
  const hours = time[time.length - 1]
  const lastShortStep = unserved.findLastIndex((amount) => amount > unserved[time.length - 1] + 1e-6)
  const repaired = lossAt(network, repairedShare)
  const added = lossAdded(atFirst, repaired)
  // A tie may also reach nodes that the repaired grid leaves dark, which makes up for none of the damage.
  const madeUp = total(
    hoursOut.map((out, node) => (repairedShare[node] === 1 ? (hours - out) * network.load[node] : 0)),
  )
  const addedEnergy = Math.max(0, energy + madeUp - repaired.unserved * hours)
  return {
    setting,
    choices,
    network,
    jobs,
    plan,
    switching,
    solves: planner.solves,
    isBest: planner.isExhaustive,
    shortestFirst,
    withOneMore,
    saving: Math.max(0, energy - withOneMore.energy),
    atFirst,
    added: { ...added, energy: addedEnergy },
    hours,
    backAfter: switching && added.unserved === 0 ? 0 : time[lastShortStep + 1],
    lasting: repaired.unserved,
    cost: setting.unit === 'MW' ? costOf(choices, energy, total(jobs.hours)) : undefined,
    regions: regionReport(setting, share, hoursOut, repairedShare),
    priority: priorityReport(setting, share, (node) => `out for ${hoursInWords(hoursOut[node])}`, hoursOut),
  }
}
