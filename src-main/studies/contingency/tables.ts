import type { Grid } from '../../grid/grid'
import { numberColumn, type Column, type Table } from '../../results/tables/table'
import { onlyElement, outageText } from '../shared/outages/notation'
import { outageNameColumns, worstOutagesTable } from '../shared/outages/tables'
import { controlName, plantName } from '../shared/power/sentences/devices'
import {
  branchColumn,
  endColumns,
  violatedBranches,
  violationColumns,
  violationTable,
} from '../shared/power/tables'
import type { ContingencyAnalysis } from './analysis'
import { CONSEQUENCES, type Contingency } from './consequences'
import type { RedispatchCheck } from './redispatch-check'
import { describeContingency } from './sentences'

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

function outageTable(grid: Grid, all: Contingency[], redispatch?: RedispatchCheck): Table {
  const column = (key: string, title: string, of: (row: Contingency) => number, format?: number): Column =>
    numberColumn(key, title, Float64Array.from(all, of), format)
  const branches = Int32Array.from(all, ({ outage }) => onlyElement(grid, outage, 'branches'))
  const names = [branchColumn(branches), outageColumn(all.map(({ outage }) => outageText(grid, outage)))]
  // The branch leads only where every outage is a single branch.
  const [first, last] = branches.includes(-1) ? names.toReversed() : names
  return {
    id: 'outages',
    title: 'Outages',
    rank: { by: 'severity', descending: true },
    columns: [
      ...outageNameColumns(all),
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
      ...(redispatch
        ? [numberColumn('redispatch_shed_mw', 'Shed after redispatch (MW)', redispatch.shedMw, 1)]
        : []),
    ],
  }
}

/** A row for each violation of each outage. */
function irregularityTable(grid: Grid, ranked: Contingency[]): Table {
  const violations = ranked.flatMap((row) => row.violations)
  const rows = ranked.flatMap(({ name, outage, violations }) => {
    if (violations.length === 0) return []
    const row = { name, text: outageText(grid, outage) }
    return violations.map(() => row)
  })
  return {
    id: 'irregularities',
    title: 'New or worse',
    columns: [
      ...outageNameColumns(rows),
      outageColumn(rows.map(({ text }) => text)),
      ...violationColumns(violations),
      {
        key: 'new',
        title: 'New',
        kind: 'boolean',
        values: Uint8Array.from(violations, ({ isNew }) => Number(isNew)),
      },
      ...endColumns(grid, violatedBranches(violations)),
    ],
  }
}

export function contingencyTables(analysis: ContingencyAnalysis, redispatch?: RedispatchCheck): Table[] {
  const { grid, options, all, ranked, base, counts } = analysis
  const drill = {
    study: 'powerflow',
    parameters: { ...options, vmin: options.vmin ?? null, vmax: options.vmax ?? null },
    fromRow: { outage: 'outage' },
  }
  const tables: Table[] = [
    { ...outageTable(grid, all, redispatch), drill },
    { ...irregularityTable(grid, ranked), drill },
  ]
  if (base.violations.length > 0)
    tables.push(violationTable(grid, 'Already in the base case', base.violations))
  const insecure = ranked.slice(0, counts.insecure)
  if (insecure.length > 0)
    tables.push(worstOutagesTable(insecure, (row) => describeContingency(analysis, row)))
  return tables
}
