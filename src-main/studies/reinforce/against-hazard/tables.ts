import { FEEDER_WORKS } from '../../../grid/changes/changes'
import { capitalised } from '../../../results/sentences/phrases'
import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import { curvesTitle } from '../../shared/events/curves/choice'
import { isPriced } from '../../shared/risk/money'
import type { RiskModel } from '../../shared/risk/risk-model'
import { periodOf } from '../../shared/risk/sentences'
import { hasMwAndCustomers } from '../../shared/supply/units'
import type { HazardPlanAnalysis } from './analysis'
import type { WorthByCurves } from './curve-range'
import type { JudgedMeasure, Worth } from './judging'
import { MEASURE_KINDS, measureLabel, type PlanMeasure } from './measures'

const VERBS = ['harden', 'add', ...FEEDER_WORKS]

/** What the rows that treat feeders need beside their nodes; nothing if there are none. */
function feederColumns(measureOfRow: PlanMeasure[]): Column[] {
  const changes = measureOfRow.map(({ feeders }) => feeders?.change)
  if (!changes.some(Boolean)) return []
  const factors = changes.map((change) => (change?.work === 'strengthen' ? change.factor : NaN))
  return [
    { key: 'region', title: 'Region', kind: 'text', values: changes.map((change) => change?.region ?? '') },
    numberColumn(
      'share',
      'Share',
      changes.map((change) => change?.share ?? NaN),
    ),
    numberColumn('factor', 'Factor', factors),
  ]
}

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
  const measureOfRow = rows.map(({ measure }) => plan[measure - 1])
  const verbs = measureOfRow.map(({ feeders, option }) => feeders?.change.work ?? (option ? 'add' : 'harden'))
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
        labels: VERBS,
        values: verbs.map((verb) => VERBS.indexOf(verb)),
      },
      numberColumn('measure', 'Measure', column('measure')),
      ...feederColumns(measureOfRow),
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
    ...column('node', 'Site', 'node', ({ nodes, option, feeders }) =>
      feeders?.change.region === undefined ? (nodes[0] ?? option?.from) : undefined,
    ),
    ...column('to', 'To', 'node', ({ option }) => option?.to),
    ...column('line', 'Link', 'line', ({ lines }) => lines[0]),
  ]
}

/** The columns of what each of some measures or plans saves. `inCustomers` is empty where the gain says the same. */
function worthColumns(
  { setting, set }: RiskModel,
  worths: Worth[],
): Record<'inCustomers' | 'gain' | 'money' | 'errors', Column[]> {
  const period = periodOf(set)
  const numbers = (key: keyof Worth): number[] => worths.map((worth) => worth[key])
  const whole = (key: keyof Worth): number[] => numbers(key).map(Math.round)
  const priced = (...columns: Column[]): Column[] => (isPriced(setting) ? columns : [])
  const unit = setting.unit === 'customers' ? setting.people : setting.unit
  return {
    inCustomers: hasMwAndCustomers(setting)
      ? [numberColumn('customers_saved', `Saves (${setting.people}${period})`, whole('customers'), 0)]
      : [],
    gain: [
      numberColumn('gain', `Saves (${unit}${period})`, numbers('gain'), setting.unit === 'customers' ? 0 : 1),
    ],
    money: priced(
      numberColumn('benefit_over_cost', 'Benefit over cost', numbers('ratio'), 2),
      numberColumn('benefit', `Benefit${period}`, whole('benefit'), 0),
    ),
    errors: [
      numberColumn('standard_error', `± Error (${unit})`, numbers('error'), 1),
      ...priced(numberColumn('benefit_error', '± Error of the benefit', whole('benefitError'), 0)),
    ],
  }
}

function measureTable(model: RiskModel, plan: JudgedMeasure[]): Table {
  const { inCustomers, gain, money, errors } = worthColumns(model, plan)
  const numbers = (valueOf: (measure: JudgedMeasure) => number | undefined): number[] =>
    plan.map((measure) => valueOf(measure) ?? NaN)
  const length = numberColumn(
    'length_km',
    'Length (km)',
    numbers(({ km }) => km),
    1,
  )
  const inFeeders = [
    numberColumn(
      'share',
      'Share of the feeders',
      numbers(({ feeders }) => feeders?.change.share),
    ),
    numberColumn(
      'customers_treated',
      `${capitalised(model.setting.people)} treated`,
      numbers(({ feeders }) => feeders && Math.round(feeders.customers)),
      0,
    ),
  ]
  return {
    id: 'measures',
    deciding: 'benefit_over_cost',
    title: 'What pays',
    columns: [
      {
        key: 'kind',
        title: 'Measure',
        kind: 'category',
        labels: MEASURE_KINDS.map((kind) => measureLabel(kind, plan)),
        values: plan.map(({ kind }) => MEASURE_KINDS.indexOf(kind)),
      },
      { key: 'place', title: 'Where', kind: 'text', sensitive: true, values: plan.map(({ place }) => place) },
      ...inCustomers,
      ...gain,
      numberColumn(
        'cost',
        'Cost',
        numbers(({ cost }) => Math.round(cost)),
        0,
      ),
      ...money,
      ...assetColumns(plan),
      ...(plan.length > 0 && plan.every(({ feeders }) => feeders) ? [] : [length]),
      ...errors,
      ...(plan.some(({ feeders }) => feeders) ? inFeeders : []),
    ],
  }
}

function curveTable(model: RiskModel, range: WorthByCurves[]): Table {
  const { inCustomers, gain, money, errors } = worthColumns(model, range)
  return {
    id: 'curves',
    title: 'The plan by each set of curves',
    columns: [
      {
        key: 'curves',
        title: 'Curves',
        kind: 'text',
        values: range.map(({ curves }) => curvesTitle(curves)),
      },
      ...inCustomers,
      ...gain,
      ...money,
      ...errors,
      numberColumn(
        'runs',
        'Samples',
        range.map(({ runs }) => runs),
        0,
      ),
    ],
  }
}

export const hazardPlanTables = ({ model, plan, curveRange }: HazardPlanAnalysis): Table[] => [
  planTable(plan.measures),
  measureTable(model, plan.measures),
  ...(curveRange.length > 0 ? [curveTable(model, curveRange)] : []),
]
