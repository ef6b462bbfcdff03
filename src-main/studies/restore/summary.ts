import type { Findings } from '../../results/findings'
import { keyFigure } from '../../results/key-figures'
import type { Answer } from '../../results/result'
import { jobsAsChanges } from '../shared/supply/outages'
import { lossFigures, lossJson } from '../shared/supply/summary'
import { energyUnit } from '../shared/supply/units'
import { flowCheckJson } from '../shared/switching/summary'
import type { RepairPlan } from './analysis'
import { workSentence } from './sentences'

export function restoreSummary(repairs: RepairPlan): Answer['summary'] {
  const { setting, choices, network, jobs, plan, isBest, shortestFirst, saving } = repairs
  const { atFirst, added, hours, backAfter, cost, regions, priority, switching } = repairs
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
    added: { ...lossJson(setting, added), energyNotServedMwh: inMwh(added.energy) },
    bestOfAllOrders: isBest,
    shortestFirstMwh: inMwh(shortestFirst.energy),
    savedByOneMoreCrewMwh: inMwh(saving),
    cost,
    switching: switching && {
      operations: switching.operations.length,
      firstHour: switching.first?.hour ?? null,
      ...(switching.check && { powerFlow: flowCheckJson(switching.check) }),
    },
    regions: regions?.summary,
    prioritySites: priority.summary,
  }
}

export function restoreFindings(repairs: RepairPlan): Findings {
  const { setting, choices, jobs, added, backAfter, regions } = repairs
  const [leading, ...others] = lossFigures(setting, added)
  const basis = choices.damage || choices.repairHours !== undefined ? 'modelled' : 'assumed'
  return {
    figures: [
      leading,
      keyFigure('Hours until supply is back', backAfter, 'hours', { basis, caption: 'Until supply is back' }),
      keyFigure(`Not served (${energyUnit(setting)})`, added.energy, energyUnit(setting), { basis }),
      ...others,
    ],
    context: backAfter > 0 ? [workSentence(repairs)] : [],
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
