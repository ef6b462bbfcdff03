import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import type { RiskModel } from '../../shared/risk/risk-model'
import { periodOf } from '../../shared/risk/sentences'
import type { HazardPlanAnalysis } from './analysis'
import type { JudgedMeasure } from './judging'
import { MEASURE_KINDS, MEASURE_LABELS, type PlanMeasure } from './measures'

/** A row for each asset, in the form of a table of changes. */
function planTable(plan: PlanMeasure[]): Table {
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
    ...column('line', 'Link', 'line', ({ lines }) => lines[0]),
  ]
}

function measureTable({ setting, set }: RiskModel, plan: JudgedMeasure[]): Table {
  const period = periodOf(set)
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
        labels: MEASURE_KINDS.map((kind) => MEASURE_LABELS[kind]),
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

export const hazardPlanTables = ({ model, plan }: HazardPlanAnalysis): Table[] => [
  planTable(plan.measures),
  measureTable(model, plan.measures),
]
