import type { Chart } from '../../../results/charts/chart'
import type { Layer, Paint } from '../../../results/layer'
import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import type { RiskModel } from '../../shared/risk/risk-model'
import { lossTitle } from '../../shared/supply/units'
import type { HazardPlan, JudgedMeasure } from './judging'
import { MEASURE_KINDS, type PlanMeasure } from './measures'

const KIND_LABELS = ['Harden a site', 'Rebuild or bury', 'New line']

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

/** The columns that name the measures' assets, without any that none of them fills. */
function assetColumns(plan: PlanMeasure[]): Column[] {
  const column = (
    key: string,
    title: string,
    kind: 'node' | 'line',
    assetOf: (measure: PlanMeasure) => number | undefined,
  ): Column[] => {
    const values = Int32Array.from(plan, (measure) => assetOf(measure) ?? -1)
    return values.some((asset) => asset >= 0) ? [{ key, title, kind, values }] : []
  }
  return [
    ...column('node', 'Site', 'node', ({ nodes, option }) => nodes[0] ?? option?.from),
    ...column('to', 'To', 'node', ({ option }) => option?.to),
    ...column('line', 'Corridor', 'line', ({ lines }) => lines[0]),
  ]
}

export function measureTable({ setting, set }: RiskModel, plan: JudgedMeasure[]): Table {
  const period = set.isSet ? ' a year' : ''
  const numbers = (key: 'km' | 'cost' | 'gain' | 'error' | 'benefit' | 'benefitError' | 'ratio'): number[] =>
    plan.map((measure) => measure[key])
  const money = (key: 'cost' | 'benefit' | 'benefitError'): number[] => numbers(key).map(Math.round)
  const priced = (...columns: Column[]): Column[] => (setting.unit === 'MW' ? columns : [])
  const unit = setting.unit === 'customers' ? setting.people : setting.unit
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
      { key: 'place', title: 'Where', kind: 'text', sensitive: true, values: plan.map(({ place }) => place) },
      numberColumn('gain', `Saves (${unit}${period})`, numbers('gain'), 1),
      numberColumn('cost', 'Cost', money('cost'), 0),
      ...priced(numberColumn('benefit_over_cost', 'Benefit over cost', numbers('ratio'), 2)),
      ...priced(numberColumn('benefit', `Benefit${period}`, money('benefit'), 0)),
      ...assetColumns(plan),
      numberColumn('length_km', 'Length (km)', numbers('km'), 1),
      numberColumn('standard_error', `± Error (${unit})`, numbers('error'), 1),
      ...priced(numberColumn('benefit_error', '± Error of the benefit', money('benefitError'), 0)),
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
  const touched = plan.flatMap(({ nodes, lines, option }) => [
    ...nodes,
    ...Array.from(lines).flatMap((line) => [grid.lines.from[line], grid.lines.to[line]]),
    ...(option ? [option.from, option.to] : []),
  ])
  return {
    ...ground,
    id: 'plan',
    title: 'The plan',
    focus: touched.length > 0 ? Int32Array.from(touched) : undefined,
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

export const gainChart = ({ setting, set }: RiskModel, { sizes, losses }: HazardPlan['course']): Chart => ({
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
