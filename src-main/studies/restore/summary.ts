import type { Findings } from '../../results/findings'
import { keyFigure } from '../../results/key-figures'
import type { Answer } from '../../results/result'
import { jobsAsChanges } from '../shared/supply/outages'
import { lossFigures, lossJson } from '../shared/supply/summary'
import { energyUnit } from '../shared/supply/units'
import { flowCheckJson } from '../shared/switching/summary'
import type { RepairPlan } from './analysis'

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

export function restoreFindings({
  setting,
  choices,
  jobs,
  plan,
  atFirst,
  backAfter,
  regions,
}: RepairPlan): Findings {
  const [leading, ...others] = lossFigures(setting, atFirst)
  return {
    figures: [
      leading,
      keyFigure('Hours until supply is back', backAfter),
      keyFigure(`Not served (${energyUnit(setting)})`, plan.energy),
      ...others,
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
