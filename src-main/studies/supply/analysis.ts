import { damageOf, type Jobs } from '../../engine/repair/jobs'
import { lossAdded, type Loss } from '../../engine/supply/network'
import { supplySolver, type Supply } from '../../engine/supply/solver'
import { withoutOutages } from '../../grid/changes/changed-grid'
import type { Change } from '../../grid/changes/changes'
import type { Grid } from '../../grid/grid'
import { percent } from '../../results/sentences/phrases'
import { regionReport, type RegionReport } from '../shared/supply/by-region'
import { outagesAsJobs } from '../shared/supply/outages'
import { priorityReport } from '../shared/supply/priority-sites'
import { supplySetting, withSolver, type Setting } from '../shared/supply/setting'
import { tableSettings, type StudyContext } from '../study'
import type { SupplyStudyChoices } from './parameters'
import { redispatchMoves, type RedispatchMoves } from './redispatch'
import { planSwitching, type SupplySwitching } from './switching'

export interface SupplyAnalysis {
  setting: Setting
  /** What the damage table lists. */
  damage?: Jobs
  /** The nodes and lines that are switched off, and those of the damage table. */
  outages: Jobs[]
  supply: Supply
  /** The supply with nothing out. If nothing is out, it is the very same object as `supply`. */
  intact: Supply
  /** What the outages add to the loss of the intact grid. */
  added: Loss
  regions?: RegionReport
  priority: ReturnType<typeof priorityReport>
  redispatch?: RedispatchMoves
  switching?: SupplySwitching
  /** The changes that the grid has had, its outages among them. */
  changesMade: readonly Change[]
}

/** What the outages add to the loss of the intact grid, or with no outage that loss itself. */
export const blamedLoss = ({ supply, intact, added }: SupplyAnalysis): Loss =>
  intact === supply ? supply : added

async function damageIn(context: StudyContext, file: string, grid: Grid): Promise<Jobs> {
  const { readDamage } = await import('../../formats/hazard/damage-table')
  return readDamage(file, grid, 0, tableSettings(context))
}

async function supplyBeforeAndAfter(
  setting: Setting,
  damage?: Jobs,
): Promise<Pick<SupplyAnalysis, 'supply' | 'intact'>> {
  const { grid, network } = setting
  const whole = withoutOutages(grid)
  let intact: Supply | undefined
  if (whole !== grid || damage) {
    const solveIntact = await supplySolver(setting.networkOf(whole))
    intact = solveIntact()
  }
  const solve = await supplySolver(network)
  const supply = solve(damage && damageOf(network, damage))
  return { supply, intact: intact ?? supply }
}

export async function analyseSupply(
  context: StudyContext,
  choices: SupplyStudyChoices,
): Promise<SupplyAnalysis> {
  const setting = await supplySetting(context, choices)
  const { grid, network } = setting
  const damage = choices.damage ? await damageIn(context, choices.damage, grid) : undefined
  const { supply, intact } = await withSolver(() => supplyBeforeAndAfter(setting, damage))
  const { share, dispatch } = supply
  const switchedOff = outagesAsJobs(grid, 0)
  return {
    setting,
    damage,
    outages: damage ? [switchedOff, damage] : [switchedOff],
    supply,
    intact,
    added: lossAdded(supply, intact),
    regions: regionReport(setting, share, undefined, intact === supply ? undefined : intact.share),
    priority: priorityReport(setting, share, (node) => `${percent(share[node])} lost`),
    redispatch: network.flows && dispatch && redispatchMoves(network.flows, dispatch),
    changesMade: context.changes(),
    switching: await withSolver(() => planSwitching(setting, supply, damage)),
  }
}
