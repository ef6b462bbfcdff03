import { gather } from '../../engine/arrays'
import type { Grid } from '../../grid/grid'
import type { Series } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import type { Layer, Paint } from '../../results/layer'
import type { Figures } from '../../results/result'
import type { Column, Table } from '../../results/tables/table'
import { amountPaint } from '../shared/supply/figures'
import type { SingleLoss } from '../shared/supply/single-loss'
import { lossColumns } from '../shared/supply/tables'
import { lossTitle } from '../shared/supply/units'
import type { SinglePoints } from './single-points'

function rankSeries(name: string, nodes: Int32Array, cutOff: Int32Array): Series {
  const ranks = drawnSteps(nodes.length - 1)
  const drawn = gather(nodes, ranks)
  return { name, mark: 'dots', x: ranks.map((rank) => rank + 1), y: gather(cutOff, drawn), nodes: drawn }
}

/** With what each row's node or line would cost, by which people then see it ranked. */
function withLoss(
  table: Table,
  loss: SingleLoss | undefined,
  kind: 'nodes' | 'lines',
  items: Int32Array,
): Table {
  if (!loss) return table
  const { unserved, customersOut } = loss[kind]
  const columns = lossColumns(loss.units, gather(unserved, items), gather(customersOut, items))
  return { ...table, columns: [...table.columns, ...columns], rank: { by: columns[0].key, descending: true } }
}

function lossLayer({ lines: { count } }: Grid, { units, nodes, lines }: SingleLoss): Layer {
  const byNode = amountPaint(lossTitle(units), nodes.unserved)
  const byLine = lines.unserved.subarray(0, count).map((lost) => lost || NaN)
  return {
    id: 'unserved',
    title: 'Supply that each would cut',
    nodes: byNode,
    lines: { ...byNode, values: byLine },
  }
}

export function bridgeTables({ lines: { from, to } }: Grid, points: SinglePoints): Table[] {
  const { byNode, byBridge, lineAt, circuits, ends, lines, doubled, vertices, loss } = points
  const lineColumns = (ends: Int32Array): Column[] => {
    const lines = gather(lineAt, ends)
    return [
      {
        key: 'from',
        title: 'From',
        kind: 'node',
        values: lines.map((line) => Math.min(from[line], to[line])),
      },
      { key: 'to', title: 'To', kind: 'node', values: lines.map((line) => Math.max(from[line], to[line])) },
      { key: 'cut_off', title: 'Nodes cut off', kind: 'number', values: gather(byBridge, ends) },
      { key: 'circuits', title: 'Circuits', kind: 'number', values: gather(circuits, ends) },
      { key: 'branch', title: 'Line', kind: 'line', values: lines },
    ]
  }
  return [
    withLoss({ id: 'bridges', title: 'Bridges', columns: lineColumns(ends) }, loss, 'lines', lines),
    withLoss(
      {
        id: 'cut-vertices',
        title: 'Cut vertices',
        columns: [
          { key: 'node', title: 'Node', kind: 'node', values: vertices },
          { key: 'cut_off', title: 'Nodes cut off', kind: 'number', values: gather(byNode, vertices) },
        ],
      },
      loss,
      'nodes',
      vertices,
    ),
    { id: 'double-circuits', title: 'Double circuits', columns: lineColumns(doubled) },
  ]
}

export function bridgeFigures(grid: Grid, points: SinglePoints): Figures {
  const { byNode, byBridge, byLine, ends, vertices, loss } = points
  const worst = Math.max(2, byNode[vertices[0]] ?? 0, byBridge[ends[0]] ?? 0)
  const paint = (values: ArrayLike<number>): Paint => ({
    title: 'Nodes cut off',
    values,
    scale: { kind: 'sequential', min: 1, max: worst, log: true, grow: true },
  })
  return {
    layers: [
      {
        id: 'cut-off',
        title: 'Single points of failure',
        lines: paint(byLine),
        nodes: paint(Float64Array.from(byNode, (nodes) => nodes || NaN)),
      },
      ...(loss ? [lossLayer(grid, loss)] : []),
    ],
    charts:
      ends.length + vertices.length === 0
        ? []
        : [
            {
              id: 'ranking',
              title: 'What each would cut off',
              x: { label: 'Rank', log: true },
              y: { label: 'Nodes cut off', log: true },
              series: [rankSeries('Cut vertices', vertices, byNode), rankSeries('Bridges', ends, byBridge)],
            },
          ],
  }
}
