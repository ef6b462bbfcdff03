import type { FlowAssessment, Violation } from '../../engine/power/outages/irregularities'
import type { Grid } from '../../grid/grid'
import type { Chart } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import type { Layer } from '../../results/layer'
import type { Colour } from '../../results/palette'
import { numberColumn, type Column, type Table } from '../../results/tables/table'
import type { NamedOutage } from '../shared/outages/list'
import { onlyElement, outageText } from '../shared/outages/notation'
import { classPaint } from '../shared/power/figures'
import { branchColumn, endColumns, violated, violationColumns } from '../shared/power/tables'
import { controlName, plantName } from '../shared/power/warnings'

export interface Contingency extends FlowAssessment, NamedOutage {
  /** A position in `CONSEQUENCES`. */
  consequence: number
}

/** From the mildest to the gravest; an outage gets the gravest that applies. */
const CONSEQUENCES: { label: string; colour: Colour; weight: number }[] = [
  { label: 'Nothing new', colour: 'grey', weight: 0.8 },
  { label: 'Splits the grid', colour: 'sky', weight: 1.2 },
  { label: 'Voltage limit', colour: 'purple', weight: 1.6 },
  { label: 'Overload', colour: 'orange', weight: 1.8 },
  { label: 'Load lost', colour: 'red', weight: 2 },
  { label: 'No solution', colour: 'ink', weight: 2.4 },
]
const FIRST_HARM = 2

export const lostMw = (found: FlowAssessment, base: FlowAssessment): number =>
  found.deenergisedMw + found.shortfallMw - base.deenergisedMw - base.shortfallMw

export const losesLoad = (found: FlowAssessment, base: FlowAssessment): boolean => lostMw(found, base) > 1e-6

export function consequenceOf(found: FlowAssessment, base: FlowAssessment): number {
  const has = (overload: boolean): boolean =>
    found.violations.some(({ kind }) => (kind === 'overload') === overload)
  return [
    true,
    found.islands > base.islands,
    has(false),
    found.newOverloads > 0 || has(true),
    losesLoad(found, base),
    !found.converged,
  ].lastIndexOf(true)
}

/** The user's own names, if any outage has one. */
export const nameColumns = (rows: { name: string }[]): Column[] =>
  rows.some(({ name }) => name)
    ? [
        {
          key: 'contingency',
          title: 'Contingency',
          kind: 'text',
          values: rows.map(({ name }) => name),
          sensitive: true,
        },
      ]
    : []

function unsettledColumns(grid: Grid, all: Contingency[]): Column[] {
  const controls = grid.electrical?.controls ?? []
  const values = all.map(({ unsettled }) =>
    [
      ...(unsettled?.plants.map((bus) => plantName(grid, bus)) ?? []),
      ...(unsettled?.controls.map((control) => controlName(controls[control])) ?? []),
    ].join('; '),
  )
  return values.some(Boolean)
    ? [{ key: 'unsettled', title: 'Does not settle', kind: 'text', values, sensitive: true }]
    : []
}

const outageColumn = (values: string[]): Column => ({
  key: 'outage',
  title: 'Outage',
  kind: 'text',
  values,
  sensitive: true,
})

export function contingencyTable(grid: Grid, all: Contingency[], drill: Table['drill']): Table {
  const column = (key: string, title: string, of: (row: Contingency) => number, format?: number): Column =>
    numberColumn(key, title, Float64Array.from(all, of), format)
  const branches = Int32Array.from(all, ({ outage }) => onlyElement(grid, outage, 'branches'))
  const names = [branchColumn(branches), outageColumn(all.map(({ outage }) => outageText(grid, outage)))]
  const [first, last] = branches.includes(-1) ? names.toReversed() : names
  return {
    id: 'outages',
    title: 'Outages',
    rank: { by: 'severity', descending: true },
    drill,
    columns: [
      ...nameColumns(all),
      first,
      column('severity', 'Severity', (row) => row.severity, 1),
      {
        key: 'result',
        title: 'Result',
        kind: 'category',
        labels: CONSEQUENCES.map(({ label }) => label),
        values: all.map(({ consequence }) => consequence),
      },
      column('max_loading_pct', 'Highest loading (%)', (row) => row.maxLoadingPct, 1),
      column('min_vm_pu', 'Lowest voltage (pu)', (row) => row.minVm, 3),
      column('deenergised_mw', 'De-energised (MW)', (row) => row.deenergisedMw, 1),
      column('islands', 'Islands', (row) => row.islands),
      column('shortfall_mw', 'Shortfall (MW)', (row) => row.shortfallMw, 1),
      column('new_overloads', 'New overloads', (row) => row.newOverloads),
      column('new_voltage_violations', 'New voltage violations', (row) => row.newVoltageViolations),
      column('overloads', 'All overloads', (row) => row.overloads),
      column('voltage_violations', 'All voltage violations', (row) => row.voltageViolations),
      column('max_vm_pu', 'Highest voltage (pu)', (row) => row.maxVm, 3),
      {
        key: 'converged',
        title: 'Converged',
        kind: 'boolean',
        values: Uint8Array.from(all, (row) => Number(row.converged)),
      },
      column('most_loaded_branch', 'Most loaded branch', (row) => row.mostLoaded + 1 || NaN),
      last,
      ...endColumns(grid, branches),
      ...(grid.demand?.customers
        ? [column('customers_out', 'Customers out', (row) => row.customersOut, 0)]
        : []),
      column('slack_past_pmax_mw', 'Slack past Pmax (MW)', (row) => row.pastPmaxMw, 1),
      ...unsettledColumns(grid, all),
    ],
  }
}

export function irregularityTable(grid: Grid, ranked: Contingency[], drill: Table['drill']): Table {
  const violations: Violation[] = ranked.flatMap((row) => row.violations)
  const rows = ranked.flatMap(({ name, outage, violations: { length } }) =>
    length === 0
      ? []
      : new Array<{ name: string; text: string }>(length).fill({ name, text: outageText(grid, outage) }),
  )
  return {
    id: 'irregularities',
    title: 'New or worse',
    drill,
    columns: [
      ...nameColumns(rows),
      outageColumn(rows.map(({ text }) => text)),
      ...violationColumns(violations),
      {
        key: 'new',
        title: 'New',
        kind: 'boolean',
        values: Uint8Array.from(violations, ({ isNew }) => Number(isNew)),
      },
      ...endColumns(grid, violated(violations, true)),
    ],
  }
}

export function contingencyLayers(grid: Grid, all: Contingency[], baseLoading: Float64Array): Layer[] {
  const [lines, nodes] = [grid.lines.count, grid.nodes.count].map((count) =>
    new Float64Array(count).fill(NaN),
  )
  const raise = (values: Float64Array, item: number, value: number): void => {
    if (!(values[item] >= value)) values[item] = value
  }
  const worstLoading = baseLoading.slice()
  for (const { outage, consequence, violations } of all) {
    for (const branch of outage.branches ?? []) raise(lines, branch, consequence)
    for (const bus of outage.buses ?? []) raise(nodes, bus, consequence)
    for (const unit of outage.generators ?? [])
      raise(nodes, grid.electrical?.generators.bus[unit] ?? 0, consequence)
    for (const { kind, item, value } of violations) if (kind === 'overload') raise(worstLoading, item, value)
  }
  const paint = (title: string, values: Float64Array): Layer['nodes'] =>
    values.every(Number.isNaN) ? undefined : classPaint(title, values, CONSEQUENCES)
  const layers: Layer[] = [
    {
      id: 'results',
      title: 'Result of each loss',
      lines: paint('Losing this branch', lines),
      nodes: paint('Losing this bus or its generator', nodes),
    },
  ]
  const values = worstLoading.map((loading) => (loading > 100 ? loading : NaN))
  const max = values.reduce((most, value) => (value > most ? value : most), 100)
  if (max > 100)
    layers.push({
      id: 'overloaded',
      title: 'Branches that overload',
      lines: { title: 'Worst loading (%)', values, scale: { kind: 'sequential', min: 100, max, grow: true } },
    })
  return layers
}

export function contingencyCharts(ranked: Contingency[]): Chart[] {
  // Harmless splits are often hundreds, and would flatten the other bars.
  const harms = CONSEQUENCES.slice(FIRST_HARM)
  const counts = harms.map((_, harm) => ranked.filter((row) => row.consequence === harm + FIRST_HARM).length)
  const loadings = Float64Array.from(ranked, (row) => row.maxLoadingPct)
    .filter((loading) => loading >= 0)
    .sort()
    .reverse()
  const steps = drawnSteps(loadings.length - 1)
  const results: Chart = {
    id: 'results',
    title: 'Outages by result',
    caption: 'Each outage that breaks a limit is counted once, under its gravest result.',
    x: { label: 'Result', categories: harms.map(({ label }) => label) },
    y: { label: 'Outages', domain: [0, Math.max(5, ...counts)] },
    series: [
      {
        name: 'Outages',
        mark: 'bars',
        x: [...counts.keys()],
        y: counts,
        colour: harms.map(({ colour }) => colour),
      },
    ],
  }
  const loading: Chart = {
    id: 'loading',
    title: 'Highest loading after each outage',
    x: { label: 'Outages, worst first', log: loadings.length > 100 },
    y: { label: 'Highest loading (%)' },
    series: [
      {
        name: 'Highest loading',
        mark: 'line',
        x: steps.map((step) => step + 1),
        y: steps.map((step) => loadings[step]),
      },
    ],
    rules: [{ axis: 'y', value: 100, label: 'Rating' }],
  }
  return loadings.length > 1 ? [results, loading] : [results]
}
