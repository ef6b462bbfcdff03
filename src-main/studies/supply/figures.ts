import { products } from '../../engine/arrays'
import { ASSUMED_REPAIR_HOURS } from '../../engine/repair/jobs'
import type { Grid } from '../../grid/grid'
import type { Json } from '../../results/json'
import type { Layer } from '../../results/layer'
import type { Figures } from '../../results/result'
import { shareAdded } from '../shared/supply/by-region'
import { amountPaint, darkLinePaint } from '../shared/supply/figures'
import { lossTitle } from '../shared/supply/units'
import { switchingLayer } from '../shared/switching/figures'
import type { SupplyAnalysis } from './analysis'
import type { SupplyStudyChoices } from './parameters'
import type { RedispatchMoves } from './redispatch'

function lossLayer({ setting, supply, intact, damage }: SupplyAnalysis): Layer {
  const share = intact === supply ? supply.share : shareAdded(supply.share, intact.share)
  return {
    id: 'unserved',
    title: 'Who loses power',
    nodes: { ...amountPaint(lossTitle(setting), products(setting.network.load, share)), blank: 'No loss' },
    lines: darkLinePaint(setting.grid, share, damage?.line),
  }
}

function redispatchLayer(grid: Grid, { dispatch, changeMw, binding }: RedispatchMoves): Layer {
  const greatest = changeMw.reduce((most, mw) => Math.max(most, Math.abs(mw)), 1)
  const reach = Number(greatest.toPrecision(2))
  const binds = new Float64Array(grid.lines.count).fill(NaN)
  const direction = new Int8Array(grid.lines.count)
  for (const { line } of binding) {
    binds[line] = 0
    direction[line] = Math.sign(dispatch.flow[line])
  }
  return {
    id: 'redispatch',
    title: 'Redispatch and ratings that bind',
    nodes: {
      title: 'Change in generation (MW)',
      values: changeMw.map((mw) => mw || NaN),
      scale: { kind: 'diverging', min: -reach, max: reach, grow: true },
    },
    lines: {
      title: 'Lines',
      values: binds,
      scale: { kind: 'classes', classes: [{ label: 'At its rating', colour: 'purple', weight: 3 }] },
      direction,
    },
  }
}

export function supplyStudyFigures(analysis: SupplyAnalysis, choices: SupplyStudyChoices): Figures {
  const { setting, outages, regions, redispatch, switching } = analysis
  const needsRepair = outages.some(({ hours }) => hours.length > 0)
  const parameters = { ...choices, repairHours: ASSUMED_REPAIR_HOURS } as Record<string, Json>
  return {
    charts: [],
    layers: [
      lossLayer(analysis),
      ...(switching?.transfers.length
        ? [switchingLayer(setting.grid, switching.network, switching.transfers, switching.supply.share)]
        : []),
      ...(regions?.layers() ?? []),
      ...(redispatch ? [redispatchLayer(setting.grid, redispatch)] : []),
    ],
    actions: needsRepair ? [{ label: 'Plan the repairs', study: 'restore', parameters }] : [],
  }
}
