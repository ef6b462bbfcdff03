import { gather, indices, nonZeroPositions, products } from '../../engine/arrays'
import type { Grid } from '../../grid/grid'
import { numberColumn, type Table } from '../../results/tables/table'
import type { Setting } from '../shared/supply/setting'
import { demandColumn, lossColumns } from '../shared/supply/tables'
import type { SupplyAnalysis } from './analysis'
import type { RedispatchMoves } from './redispatch'

function nodeTable(setting: Setting, share: Float64Array): Table {
  const { load, customers } = setting.network
  const losses = lossColumns(setting, products(load, share), customers && products(customers, share))
  return {
    id: 'nodes',
    title: 'Loss by node',
    rank: { by: losses[0].key, descending: true },
    columns: [
      { key: 'node', title: 'Node', kind: 'node', values: indices(share.length) },
      ...losses,
      numberColumn('share', 'Share lost', share, 'percent'),
      demandColumn(setting, load),
    ],
  }
}

function bindingTable(
  grid: Grid,
  { flows: { rating }, dispatch: { flow }, binding }: RedispatchMoves,
): Table {
  const lines = Int32Array.from(binding, ({ line }) => line)
  const reliefs = binding.map(({ relief }) => relief)
  return {
    id: 'binding',
    title: 'Ratings that bind',
    columns: [
      { key: 'line', title: 'Line', kind: 'line', values: lines },
      { key: 'from', title: 'From', kind: 'node', values: gather(grid.lines.from, lines) },
      { key: 'to', title: 'To', kind: 'node', values: gather(grid.lines.to, lines) },
      numberColumn('flow_mw', 'Flow (MW)', gather(flow, lines), 1),
      numberColumn('rating_mw', 'Rating (MW)', gather(rating, lines), 1),
      numberColumn('relief', 'Shed saved by 1 MW more (MW)', reliefs, 2),
    ],
  }
}

function redispatchTable({ flows, dispatch, changeMw }: RedispatchMoves): Table {
  const moved = nonZeroPositions(changeMw).toSorted((a, b) => Math.abs(changeMw[b]) - Math.abs(changeMw[a]))
  return {
    id: 'redispatch',
    title: 'Redispatch',
    columns: [
      { key: 'node', title: 'Bus', kind: 'node', values: moved },
      numberColumn('before_mw', 'Before (MW)', gather(flows.output, moved), 1),
      numberColumn('after_mw', 'After (MW)', gather(dispatch.output, moved), 1),
      numberColumn('change_mw', 'Change (MW)', gather(changeMw, moved), 1),
    ],
  }
}

export const supplyStudyTables = ({
  setting,
  supply,
  regions,
  priority,
  redispatch,
}: SupplyAnalysis): Table[] => [
  nodeTable(setting, supply.share),
  ...(regions ? [regions.table()] : []),
  ...priority.tables,
  ...(redispatch ? [bindingTable(setting.grid, redispatch), redispatchTable(redispatch)] : []),
]
