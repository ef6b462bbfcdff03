import { gather } from '../../engine/arrays'
import type { Grid } from '../../grid/grid'
import { numberColumn, type Column, type Table } from '../../results/tables/table'
import { siteName } from '../shared/sites'
import type { SingleLoss, SingleLossKind } from '../shared/supply/single-loss'
import { lossColumns } from '../shared/supply/tables'
import type { SinglePoints } from './analysis'

/** Adds the supply that each row's node or line would cut off, and ranks the table by that. */
function withLoss(
  table: Table,
  loss: SingleLoss | undefined,
  kind: SingleLossKind,
  items: Int32Array,
): Table {
  if (!loss) return table
  const { unserved, customersOut } = loss[kind]
  const columns = lossColumns(loss.units, gather(unserved, items), gather(customersOut, items))
  return { ...table, columns: [...table.columns, ...columns], rank: { by: columns[0].key, descending: true } }
}

function linkColumns(
  grid: Grid,
  { byBridge, firstLine, circuits }: SinglePoints,
  ends: Int32Array,
): Column[] {
  const { from, to } = grid.lines
  const lines = gather(firstLine, ends)
  return [
    { key: 'from', title: 'From', kind: 'node', values: lines.map((line) => Math.min(from[line], to[line])) },
    { key: 'to', title: 'To', kind: 'node', values: lines.map((line) => Math.max(from[line], to[line])) },
    numberColumn('cut_off', 'Nodes cut off', gather(byBridge, ends)),
    numberColumn('circuits', 'Circuits', gather(circuits, ends)),
    { key: 'branch', title: 'Line', kind: 'line', values: lines },
  ]
}

function siteTable(grid: Grid, { worstSites, loss }: SinglePoints): Table {
  const unserved = worstSites.map((lost) => lost.unserved)
  const customersOut = worstSites.map((lost) => lost.customersOut)
  const losses = loss
    ? lossColumns(loss.units, unserved, customersOut)
    : [numberColumn('sites_cut_off', 'Other sites cut off', unserved)]
  return {
    id: 'sites',
    leads: worstSites.length > 0,
    rank: { by: losses[losses.length - 1].key, descending: true },
    title: 'Substations whose loss cuts off most',
    columns: [
      {
        key: 'site',
        title: 'Substation',
        kind: 'text',
        values: worstSites.map(({ site }) => siteName(grid, site)),
        sensitive: true,
      },
      ...losses,
      {
        key: 'node',
        title: 'Its first node',
        kind: 'node',
        values: Int32Array.from(worstSites, ({ site }) => site),
      },
    ],
  }
}

export function bridgesTables(grid: Grid, points: SinglePoints): Table[] {
  const { byNode, bridgeEnds, bridgeLines, doubleCircuitEnds, cutVertices, loss } = points
  const bridges: Table = { id: 'bridges', title: 'Bridges', columns: linkColumns(grid, points, bridgeEnds) }
  const vertices: Table = {
    id: 'cut-vertices',
    title: 'Cut vertices',
    columns: [
      { key: 'node', title: 'Node', kind: 'node', values: cutVertices },
      numberColumn('cut_off', 'Nodes cut off', gather(byNode, cutVertices)),
    ],
  }
  return [
    withLoss(bridges, loss, 'lines', bridgeLines),
    withLoss(vertices, loss, 'nodes', cutVertices),
    {
      id: 'double-circuits',
      title: 'Double circuits',
      columns: linkColumns(grid, points, doubleCircuitEnds),
    },
    siteTable(grid, points),
  ]
}
