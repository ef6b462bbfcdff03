import { gather } from '../../../engine/arrays'
import type { Violation } from '../../../engine/power/outages/assessment'
import type { PowerFlow } from '../../../engine/power/power-flow'
import { circuitOfLine } from '../../../grid/changes/assets'
import type { TextColumn } from '../../../grid/columns/text-column'
import type { Grid } from '../../../grid/grid'
import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import { worstBuses } from './solution'

export const busColumn = (values: Int32Array, key = 'bus', title = 'Bus'): Column => ({
  key,
  title,
  kind: 'node',
  values,
})

export const branchColumn = (values: Int32Array, key = 'branch', title = 'Branch'): Column => ({
  key,
  title,
  kind: 'line',
  values,
})

export const idColumn = (values: string[] | TextColumn): Column => ({
  key: 'id',
  title: 'Id',
  kind: 'text',
  values,
  sensitive: true,
})

export const circuitColumn = (grid: Grid, branches: Int32Array): Column => ({
  key: 'circuit',
  title: 'Circuit',
  kind: 'text',
  values: Array.from(branches, (branch) => (branch < 0 ? '' : circuitOfLine(grid, branch))),
})

/** The end buses and circuit of each branch. A branch of −1 gets empty cells. */
export function endColumns(grid: Grid, branches: Int32Array): Column[] {
  const from = branches.map((branch) => grid.lines.from[branch] ?? -1)
  const to = branches.map((branch) => grid.lines.to[branch] ?? -1)
  return [busColumn(from, 'from', 'From'), busColumn(to, 'to', 'To'), circuitColumn(grid, branches)]
}

export function mismatchTable(flow: PowerFlow): Table {
  const buses = worstBuses(flow)
  return {
    id: 'mismatches',
    title: 'Mismatch at the nearest point found',
    columns: [
      busColumn(buses),
      numberColumn('mismatch_mva', 'Mismatch (MVA)', gather(flow.missingMva, buses), 2),
    ],
  }
}

/** Each violation's branch, or −1 for a violation at a bus. */
export const violatedBranches = (violations: Violation[]): Int32Array =>
  Int32Array.from(violations, ({ kind, item }) => (kind === 'overload' ? item : -1))

const violatedBuses = (violations: Violation[]): Int32Array =>
  Int32Array.from(violations, ({ kind, item }) => (kind === 'overload' ? -1 : item))

export function violationColumns(violations: Violation[]): Column[] {
  const values = violations.map(({ value }) => value)
  const limits = violations.map(({ limit }) => limit)
  return [
    { key: 'irregularity', title: 'Irregularity', kind: 'text', values: violations.map(({ kind }) => kind) },
    branchColumn(violatedBranches(violations)),
    busColumn(violatedBuses(violations)),
    numberColumn('value', 'Value (% or pu)', values),
    numberColumn('limit', 'Limit', limits),
  ]
}

export const violationTable = (grid: Grid, title: string, violations: Violation[]): Table => ({
  id: 'limits',
  title,
  columns: [...violationColumns(violations), ...endColumns(grid, violatedBranches(violations))],
})
