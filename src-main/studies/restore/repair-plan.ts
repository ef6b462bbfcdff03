// What the restoration study works out, before it is put into words, tables and maps.
import * as z from 'zod'
import { total } from '../../engine/arrays'
import { damageOf, type Jobs } from '../../engine/repair/jobs'
import { RepairPlanner, THOROUGH, type Restoration } from '../../engine/repair/restoration'
import { lossAt, type Loss, type SupplyNetwork } from '../../engine/supply/network'
import { redispatched, supplySolver } from '../../engine/supply/solver'
import { InputError } from '../../errors'
import { LONGEST_REPAIR_H, readDamage } from '../../formats/hazard/damage-table'
import { withoutOutages } from '../../grid/changes/changed-grid'
import { option, phrase } from '../../messages'
import { regionReport, type RegionReport } from '../shared/supply/by-region'
import { costOf } from '../shared/supply/money'
import { outagesAsJobs } from '../shared/supply/outages'
import { priceParameters, supplyParameters } from '../shared/supply/parameters'
import { priorityReport } from '../shared/supply/priority-sites'
import { hoursInWords } from '../shared/supply/sentences'
import { supplySetting, type Setting } from '../shared/supply/setting'
import { tableSettings, type StudyContext } from '../study'

export const ASSUMED_REPAIR_H = 24

export const repairParameters = z.object({
  damage: z.string().optional().meta({
    label: 'Damage',
    help: 'A table with “node” or “line” (its row, from 1), and “repair_h”. By default, whatever is switched off.',
    picks: 'file',
  }),
  crews: z
    .int()
    .min(1)
    .max(100_000)
    .default(1)
    .meta({ label: 'Crews', help: 'How many repairs can go on at once.' }),
  repairHours: z.number().min(0).max(LONGEST_REPAIR_H).optional().meta({
    label: 'Repair time',
    unit: 'h',
    help: 'For damage without a time of its own. What is switched off takes an assumed 24 hours by default.',
  }),
  ...supplyParameters,
  ...priceParameters,
})

type RepairChoices = z.output<typeof repairParameters>

export interface RepairPlan {
  setting: Setting
  choices: RepairChoices
  network: SupplyNetwork
  jobs: Jobs
  plan: Restoration
  /** Whether every order was tried. */
  isBest: boolean
  shortestFirst: Restoration
  withOneMore: Restoration
  /** The energy that another crew would save. */
  saving: number
  atFirst: Loss
  /** When the last job ends, and when the last that matters to supply does. */
  hours: number
  backAfter: number
  /** What even the repaired grid leaves unserved. */
  lasting: number
  cost?: number
  regions?: RegionReport
  priority: ReturnType<typeof priorityReport>
}

/** The table's damage; without one, the scenario's outages. */
async function damageToRepair(
  context: StudyContext,
  setting: Setting,
  { damage, repairHours }: { damage?: string; repairHours?: number },
): Promise<{ jobs: Jobs; network: SupplyNetwork }> {
  const { grid, network } = setting
  const jobs = damage
    ? await readDamage(damage, grid, repairHours, tableSettings(context))
    : outagesAsJobs(grid, repairHours ?? ASSUMED_REPAIR_H)
  if (jobs.hours.length > 0)
    return { jobs, network: damage ? network : setting.networkOf(withoutOutages(grid, 'nodes and lines')) }
  throw new InputError(
    'There is nothing to repair.',
    phrase`List damaged nodes and lines in ${option('damage')}, or switch some off first.`,
    { file: damage },
  )
}

export async function planRepairs(context: StudyContext, choices: RepairChoices): Promise<RepairPlan> {
  const { crews } = choices
  const setting = await supplySetting(context, choices)
  const { jobs, network: given } = await damageToRepair(context, setting, choices)
  context.progress({ label: 'Ordering the repairs' })
  const network = await redispatched(given)
  const solve = await supplySolver(network)
  const planner = new RepairPlanner(network, solve, jobs, THOROUGH)
  const shortestFirst = planner.follow(planner.shortestFirst, crews)
  const plan = planner.best(crews, [shortestFirst.order])
  const withOneMore = crews < jobs.hours.length ? planner.best(crews + 1, [plan.order]) : plan
  const { share } = solve(damageOf(network, jobs))
  const { time, unserved, energy, hoursOut } = plan
  const lasting = unserved[time.length - 1]
  return {
    setting,
    choices,
    network,
    jobs,
    plan,
    isBest: planner.isExhaustive,
    shortestFirst,
    withOneMore,
    saving: Math.max(0, energy - withOneMore.energy),
    atFirst: lossAt(network, share),
    hours: time[time.length - 1],
    backAfter: time[unserved.findLastIndex((amount) => amount > lasting + 1e-6) + 1],
    lasting,
    cost: setting.unit === 'MW' ? costOf(choices, energy, total(jobs.hours)) : undefined,
    regions: regionReport(setting, share, hoursOut),
    priority: priorityReport(setting, share, (node) => `out for ${hoursInWords(hoursOut[node])}`, hoursOut),
  }
}
