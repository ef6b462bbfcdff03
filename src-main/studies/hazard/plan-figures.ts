import type { Chart } from '../../results/chart'
import type { Layer, Paint } from '../../results/layer'
import type { Table } from '../../results/table'
import { lossTitle, numberColumn } from '../supply/loss-report'
import { MEASURE_KINDS, type PlanMeasure } from './plan-measures'
import type { RiskModel } from './risk-model'

const KIND_LABELS = ['Harden a site', 'Rebuild or bury', 'New line']

/** With what it adds to the measures before it; NaN where that was not worked out. */
export type JudgedMeasure = PlanMeasure & { gain: number; error: number; benefit: number; ratio: number }

/** A row for each asset, in the form of a table of changes. */
export function planTable(plan: PlanMeasure[]): Table {
  const rows = plan.flatMap(({ nodes, lines, option }, at) =>
    [
      ...Array.from(nodes, (node) => ({ node })),
      ...Array.from(lines, (line) => ({ line })),
      ...(option ? [option] : []),
    ].map((asset) => ({ node: -1, line: -1, from: -1, to: -1, measure: at + 1, ...asset })),
  )
  const column = (key: 'node' | 'line' | 'from' | 'to' | 'measure'): Int32Array =>
    Int32Array.from(rows, (row) => row[key])
  return {
    id: 'plan',
    title: 'Plan',
    raw: true,
    columns: [
      { key: 'node', title: 'Node', kind: 'node', values: column('node') },
      { key: 'line', title: 'Line', kind: 'line', values: column('line') },
      { key: 'from', title: 'From', kind: 'node', values: column('from') },
      { key: 'to', title: 'To', kind: 'node', values: column('to') },
      {
        key: 'change',
        title: 'Change',
        kind: 'category',
        labels: ['harden', 'add'],
        values: rows.map(({ from }) => Number(from >= 0)),
      },
      numberColumn('measure', 'Measure', column('measure')),
    ],
  }
}

export function measureTable({ setting, set }: RiskModel, plan: JudgedMeasure[]): Table {
  const period = set.isSet ? ' a year' : ''
  const numbers = (key: 'km' | 'cost' | 'gain' | 'error' | 'benefit' | 'ratio'): number[] =>
    plan.map((measure) => measure[key])
  return {
    id: 'measures',
    title: 'What pays',
    columns: [
      {
        key: 'kind',
        title: 'Measure',
        kind: 'category',
        labels: KIND_LABELS,
        values: plan.map(({ kind }) => MEASURE_KINDS.indexOf(kind)),
      },
      {
        key: 'node',
        title: 'Site',
        kind: 'node',
        values: Int32Array.from(plan, ({ nodes, option }) => nodes[0] ?? option?.from ?? -1),
      },
      ...(plan.some(({ option }) => option)
        ? [
            {
              key: 'to',
              title: 'To',
              kind: 'node' as const,
              values: Int32Array.from(plan, ({ option }) => option?.to ?? -1),
            },
          ]
        : []),
      {
        key: 'line',
        title: 'Corridor',
        kind: 'line',
        values: Int32Array.from(plan, ({ lines }) => lines[0] ?? -1),
      },
      numberColumn('length_km', 'Length (km)', numbers('km'), 1),
      numberColumn(
        'gain',
        `Saves (${setting.unit === 'customers' ? setting.people : setting.unit}${period})`,
        numbers('gain'),
      ),
      numberColumn('standard_error', '± Error', numbers('error')),
      numberColumn('cost', 'Cost', numbers('cost'), 0),
      ...(setting.unit === 'MW'
        ? [
            numberColumn('benefit', `Benefit${period}`, numbers('benefit'), 0),
            numberColumn('benefit_over_cost', 'Benefit over cost', numbers('ratio'), 2),
          ]
        : []),
    ],
  }
}

export function planLayer(
  { setting: { grid } }: RiskModel,
  plan: PlanMeasure[],
  ground: Partial<Layer>,
): Layer {
  const paint = (values: ArrayLike<number>, kind: number): Paint => ({
    title: ['Sites', 'Corridors', 'Additions'][kind],
    values,
    scale: {
      kind: 'classes',
      classes: [{ label: KIND_LABELS[kind], colour: (['ink', 'blue', 'green'] as const)[kind], weight: 3 }],
    },
  })
  const marked = (kind: 'nodes' | 'lines'): Paint | undefined => {
    const values = new Float32Array(grid[kind].count).fill(NaN)
    for (const measure of plan) for (const item of measure[kind]) values[item] = 0
    return values.includes(0) ? paint(values, kind === 'nodes' ? 0 : 1) : undefined
  }
  const options = plan.flatMap(({ option }) => option ?? [])
  const ends = (end: 'from' | 'to'): Int32Array => Int32Array.from(options, (option) => option[end])
  return {
    ...ground,
    id: 'plan',
    title: 'The plan',
    nodes: marked('nodes'),
    lines: marked('lines'),
    links:
      options.length > 0
        ? {
            ...paint(
              options.map(() => 0),
              2,
            ),
            from: ends('from'),
            to: ends('to'),
          }
        : undefined,
  }
}

/** `losses` are those after each count of measures in `sizes`. */
export const gainChart = ({ setting, set }: RiskModel, sizes: number[], losses: number[]): Chart => ({
  id: 'gain',
  title: `Expected loss${set.isSet ? ' a year' : ''} as the plan grows`,
  x: { label: 'Measures taken' },
  y: { label: lossTitle(setting) },
  series: [{ name: 'Expected loss', mark: 'line-dots', x: sizes, y: losses }],
})

export function paybackChart({ set }: RiskModel, plan: JudgedMeasure[]): Chart {
  const judged = plan.filter(({ ratio }) => Number.isFinite(ratio))
  return {
    id: 'payback',
    title: 'Benefit over cost',
    caption: set.isSet
      ? 'Each measure’s yearly benefit over its yearly cost, after the measures before it.'
      : 'Each measure’s benefit in this one event over its whole cost, after the measures before it.',
    x: { label: 'Measure' },
    y: { label: 'Benefit over cost' },
    series: [
      {
        name: 'Benefit over cost',
        mark: 'bars',
        x: judged.map((_, at) => at + 1),
        y: judged.map(({ ratio }) => ratio),
        colour: judged.map(({ ratio }) => (ratio >= 1 ? 'green' : 'grey')),
      },
    ],
    rules: [{ axis: 'y', value: 1, label: 'Pays' }],
  }
}
