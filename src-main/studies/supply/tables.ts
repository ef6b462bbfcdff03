import { gather, indices, nonZeroPositions, products } from '../../engine/arrays'
import { lineOfEnd, nodeAtEnd } from '../../engine/feeders/devices'
import { changeTable } from '../../formats/side-tables/change-table'
import type { Grid } from '../../grid/grid'
import { numberColumn, type Table } from '../../results/tables/table'
import { jobsAsChanges } from '../shared/supply/outages'
import type { Setting } from '../shared/supply/setting'
import { demandColumn, lossColumns } from '../shared/supply/tables'
import type { SupplyAnalysis } from './analysis'
import type { RedispatchMoves } from './redispatch'
import type { SupplySwitching } from './switching'

function nodeTable(setting: Setting, share: Float64Array, afterSwitching?: Float64Array): Table {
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
      ...(afterSwitching
        ? [numberColumn('share_after_switching', 'Lost after switching', afterSwitching, 'percent')]
        : []),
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

/** The operations in order, as a table that `--changes` reads. */
function switchingTable(setting: Setting, { transfers }: SupplySwitching): Table {
  const { lines } = setting.grid
  const steps = transfers.flatMap(({ opens, tie, load }) => [
    ...opens.map((end) => ({
      change: 'open-device',
      line: lineOfEnd(end),
      at: nodeAtEnd(lines, end),
      load: NaN,
    })),
    { change: 'on', line: tie, at: -1, load },
  ])
  const isMw = setting.unit === 'MW'
  return {
    id: 'switching',
    title: 'Switching, in order',
    columns: [
      numberColumn(
        'step',
        'Step',
        steps.map((_, step) => step + 1),
      ),
      { key: 'change', title: 'Change', kind: 'text', values: steps.map(({ change }) => change) },
      { key: 'line', title: 'Line', kind: 'line', values: Int32Array.from(steps, ({ line }) => line) },
      { key: 'at', title: 'At', kind: 'node', values: Int32Array.from(steps, ({ at }) => at) },
      numberColumn(
        isMw ? 'restored_mw' : 'restored',
        `Brings back (${setting.unit})`,
        steps.map(({ load }) => load),
      ),
    ],
  }
}

/** The run's own changes, its damage and the switching together, for a study of the grid as it then runs. */
function switchedScenario(
  { setting, damage, changesMade }: SupplyAnalysis,
  { changes }: SupplySwitching,
): Table {
  const all = [...changesMade, ...(damage ? jobsAsChanges(setting.grid, damage) : []), ...changes]
  return { ...changeTable(all), id: 'scenario', title: 'The switched grid, as changes', raw: true }
}

export function supplyStudyTables(analysis: SupplyAnalysis): Table[] {
  const { setting, supply, regions, priority, redispatch, switching } = analysis
  return [
    nodeTable(setting, supply.share, switching?.supply.share),
    ...(switching ? [switchingTable(setting, switching)] : []),
    ...(regions ? [regions.table()] : []),
    ...priority.tables,
    ...(redispatch ? [bindingTable(setting.grid, redispatch), redispatchTable(redispatch)] : []),
    ...(switching ? [switchedScenario(analysis, switching)] : []),
  ]
}
