import { total } from '../../engine/arrays'
import { lineOfEnd, nodeAtEnd } from '../../engine/feeders/devices'
import { nodeId } from '../../grid/lookup'
import type { Findings } from '../../results/findings'
import type { Json } from '../../results/json'
import type { Answer } from '../../results/result'
import { jobsAsChanges } from '../shared/supply/outages'
import type { Setting } from '../shared/supply/setting'
import { lossFigures, lossJson } from '../shared/supply/summary'
import { flowCheckJson } from '../shared/switching/summary'
import { blamedLoss, type SupplyAnalysis } from './analysis'
import type { RedispatchMoves } from './redispatch'
import type { SupplySwitching } from './switching'

const redispatchFields = ({ raisedMw, loweredMw, binding }: RedispatchMoves): Answer['summary'] => ({
  raisedMw,
  loweredMw,
  bindingLines: binding.map(({ line }) => line + 1),
})

function switchingFields({ grid, unit }: Setting, { transfers, isBest, check }: SupplySwitching): Json {
  return {
    transfers: transfers.map(({ opens, tie, load }) => ({
      open: opens.map((end) => ({ line: lineOfEnd(end) + 1, at: nodeId(grid, nodeAtEnd(grid.lines, end)) })),
      close: tie + 1,
      restoredMw: unit === 'MW' ? load : null,
    })),
    best: isBest,
    ...(check && { powerFlow: flowCheckJson(check) }),
  }
}

export function supplySummary({
  setting,
  supply,
  intact,
  added,
  regions,
  priority,
  redispatch,
  switching,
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
    afterSwitching: lossJson(setting, switching?.supply ?? supply),
    switching: switching && switchingFields(setting, switching),
    ...(redispatch && redispatchFields(redispatch)),
    regions: regions?.summary,
    prioritySites: priority.summary,
  }
}

export function supplyFindings(analysis: SupplyAnalysis): Findings {
  const { setting, damage, supply, regions, switching } = analysis
  const lost = blamedLoss(analysis)
  const damaging = damage ? jobsAsChanges(setting.grid, damage) : []
  const [left] = lossFigures(setting, switching?.supply ?? supply)
  return {
    figures: [
      ...lossFigures(setting, lost),
      ...(switching ? [{ ...left, label: `After switching: ${left.label}` }] : []),
    ],
    nothingFound: lost.unserved === 0,
    evidence: regions
      ? { layer: 'regions', table: 'regions', columns: ['region', ...regions.lossColumns] }
      : undefined,
    regions: regions?.findings,
    failure: damage && { name: 'Damage', changes: damaging },
    switching: switching?.changes.length ? [...damaging, ...switching.changes] : undefined,
  }
}
