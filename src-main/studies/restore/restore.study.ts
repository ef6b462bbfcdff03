import type { Findings } from '../../results/findings'
import type { Answer } from '../../results/result'
import { jobsAsChanges } from '../shared/supply/outages'
import { withSolver } from '../shared/supply/setting'
import { lossFigures } from '../shared/supply/summary'
import { lossJson } from '../shared/supply/summary'
import { SUPPLY_TERMS } from '../shared/supply/terms'
import { energyUnit } from '../shared/supply/units'
import { defineStudy } from '../study'
import { restoreFigures, restoreTables } from './figures'
import { planRepairs, repairParameters, type RepairPlan } from './repair-plan'
import { restoreSentences } from './sentences'

function summaryOf(repairs: RepairPlan): Answer['summary'] {
  const { setting, choices, network, jobs, plan, isBest, shortestFirst, saving } = repairs
  const { atFirst, hours, backAfter, cost, regions, priority } = repairs
  const inMwh = (amount: number): number | null => (setting.unit === 'MW' ? amount : null)
  return {
    model: setting.model,
    jobs: jobs.hours.length,
    crews: choices.crews,
    energyNotServedMwh: inMwh(plan.energy),
    customerHours: network.customers ? plan.customerHours : null,
    nodeHours: setting.unit === 'nodes' ? plan.energy : undefined,
    hours,
    hoursUntilSupplied: backAfter,
    atFirst: lossJson(setting, atFirst),
    bestOfAllOrders: isBest,
    shortestFirstMwh: inMwh(shortestFirst.energy),
    savedByOneMoreCrewMwh: inMwh(saving),
    cost,
    regions: regions?.summary,
    prioritySites: priority.summary,
  }
}

function findingsOf({ setting, choices, jobs, plan, atFirst, backAfter, regions }: RepairPlan): Findings {
  return {
    figures: [
      lossFigures(setting, atFirst)[0],
      { label: 'Hours until supply is back', value: backAfter },
      { label: `Not served (${energyUnit(setting)})`, value: plan.energy },
      ...lossFigures(setting, atFirst).slice(1),
    ],
    nothingFound: backAfter === 0,
    evidence: {
      layer: regions ? 'region-hours' : 'hours',
      chart: 'restoration',
      table: regions ? 'regions' : 'schedule',
    },
    regions: regions?.findings,
    failure: choices.damage ? { name: 'Damage', changes: jobsAsChanges(setting.grid, jobs) } : undefined,
    curve: { chart: 'restoration', series: 'This order' },
  }
}

export default defineStudy({
  name: 'restore',
  title: 'Restoration',
  question: 'In what order should the crews repair, and when are the lights back on?',
  group: 'Failure',
  order: 0.5,
  example: 'grid --damage damage.csv --crews 4',
  method:
    'The crews are equal, and each does one job at a time, to its end, with no travel. Energy not served is the integral of the unserved load until the last job ends. With up to 8 jobs every order is tried. With more, the order starts from the rule that is best for one crew on a radial grid, which takes whole paths from a source by load regained for each hour, and is then improved by a fixed amount of search; it is a good order, not surely the best.',
  terms: { ...SUPPLY_TERMS, 'Energy not served': 'The load that is not served, added up over time.' },
  parameters: repairParameters,
  suggested: () => ({ crews: 4 }),
  report: {
    rank: 7,
    adviceRank: 7,
    topic: 'How long the lights stay out',
    caveat:
      'The hours follow from the repair times that were given. Travel, night work and waiting for parts are left out.',
    compared: true,
  },
  async run(context, choices) {
    const repairs = await withSolver(() => planRepairs(context, choices))
    return {
      ...restoreSentences(repairs),
      summary: summaryOf(repairs),
      findings: () => findingsOf(repairs),
      tables: () => restoreTables(repairs),
      figures: () => withSolver(() => restoreFigures(repairs)),
    }
  },
})
