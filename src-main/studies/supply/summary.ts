import { total } from '../../engine/arrays'
import type { Findings } from '../../results/findings'
import type { Answer } from '../../results/result'
import { jobsAsChanges } from '../shared/supply/outages'
import { lossFigures, lossJson } from '../shared/supply/summary'
import type { SupplyAnalysis } from './analysis'
import type { RedispatchMoves } from './redispatch'

const redispatchFields = ({ raisedMw, loweredMw, binding }: RedispatchMoves): Answer['summary'] => ({
  raisedMw,
  loweredMw,
  bindingLines: binding.map(({ line }) => line + 1),
})

export function supplySummary({
  setting,
  supply,
  intact,
  added,
  regions,
  priority,
  redispatch,
}: SupplyAnalysis): Answer['summary'] {
  const { network, model, unit } = setting
  return {
    model,
    ...lossJson(setting, supply),
    loadMw: unit === 'MW' ? total(network.load) : null,
    customers: network.customers ? total(network.customers) : null,
    customersEstimated: setting.isEstimate,
    intact: lossJson(setting, intact),
    added: lossJson(setting, added),
    ...(redispatch && redispatchFields(redispatch)),
    regions: regions?.summary,
    prioritySites: priority.summary,
  }
}

export const supplyFindings = ({ setting, damage, supply, regions }: SupplyAnalysis): Findings => ({
  figures: lossFigures(setting, supply),
  nothingFound: supply.unserved === 0,
  evidence: regions ? { layer: 'regions', table: 'regions' } : undefined,
  regions: regions?.findings,
  failure: damage && { name: 'Damage', changes: jobsAsChanges(setting.grid, damage) },
})
