// What the dispatch model adds to a result: the redispatch, and the ratings that bind.
import { gather, indices, total } from '../../engine/arrays'
import type { Dispatch } from '../../engine/supply/dispatch'
import type { FlowData } from '../../engine/supply/network'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import type { Json } from '../../results/json'
import type { Layer } from '../../results/layer'
import { counted, formatNumber } from '../../results/sentences/phrases'
import { numberColumn, type Table } from '../../results/tables/table'

const SMALLEST_MOVE_MW = 0.05

export function dispatchReport(
  grid: Grid,
  { rating, output: before }: FlowData,
  { output, flow, binding }: Dispatch,
): { notes: string[]; summary: Record<string, Json>; tables(): Table[]; layer(): Layer } {
  const change = output.map((mw, node) =>
    Math.abs(mw - before[node]) >= SMALLEST_MOVE_MW ? mw - before[node] : 0,
  )
  const raisedMw = total(change.map((mw) => Math.max(0, mw)))
  const loweredMw = raisedMw - total(change)
  const ranked = binding.toSorted((a, b) => b.relief - a.relief)
  const lines = Int32Array.from(ranked, ({ line }) => line)
  const [first] = ranked
  const dearest =
    first?.relief >= 0.001
      ? `; 1 MW more on ${lineLabel(grid, first.line)} would save ${formatNumber(first.relief, 2)} MW of shed`
      : ''
  return {
    notes: [
      `Against the case’s own dispatch, generation rises by ${formatNumber(raisedMw, 0)} MW at some buses and falls by ${formatNumber(loweredMw, 0)} MW at others; the model has no losses. ${first ? counted(ranked.length, 'rating binds', 'ratings bind') : 'No rating binds'}${dearest}.`,
    ],
    summary: { raisedMw, loweredMw, bindingLines: Array.from(lines, (line) => line + 1) },
    tables() {
      const moved = indices(change.length)
        .filter((node) => change[node] !== 0)
        .sort((a, b) => Math.abs(change[b]) - Math.abs(change[a]))
      return [
        {
          id: 'binding',
          title: 'Ratings that bind',
          columns: [
            { key: 'line', title: 'Line', kind: 'line', values: lines },
            { key: 'from', title: 'From', kind: 'node', values: gather(grid.lines.from, lines) },
            { key: 'to', title: 'To', kind: 'node', values: gather(grid.lines.to, lines) },
            numberColumn('flow_mw', 'Flow (MW)', gather(flow, lines), 1),
            numberColumn('rating_mw', 'Rating (MW)', gather(rating, lines), 1),
            numberColumn(
              'relief',
              'Shed saved by 1 MW more (MW)',
              ranked.map(({ relief }) => relief),
              2,
            ),
          ],
        },
        {
          id: 'redispatch',
          title: 'Redispatch',
          columns: [
            { key: 'node', title: 'Bus', kind: 'node', values: moved },
            numberColumn('before_mw', 'Before (MW)', gather(before, moved), 1),
            numberColumn('after_mw', 'After (MW)', gather(output, moved), 1),
            numberColumn('change_mw', 'Change (MW)', gather(change, moved), 1),
          ],
        },
      ]
    },
    layer() {
      const most = Number(change.reduce((most, mw) => Math.max(most, Math.abs(mw)), 1).toPrecision(2))
      const binds = new Float64Array(grid.lines.count).fill(NaN)
      for (const line of lines) binds[line] = 0
      return {
        id: 'redispatch',
        title: 'Redispatch and ratings that bind',
        nodes: {
          title: 'Change in generation (MW)',
          values: change.map((mw) => mw || NaN),
          scale: { kind: 'diverging', min: -most, max: most, grow: true },
        },
        lines: {
          title: 'Lines',
          values: binds,
          scale: { kind: 'classes', classes: [{ label: 'At its rating', colour: 'purple', weight: 3 }] },
          direction: Int8Array.from(binds, (binds, line) => (binds === 0 ? Math.sign(flow[line]) : 0)),
        },
      }
    },
  }
}
