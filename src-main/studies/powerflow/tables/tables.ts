// Which tables a power flow has, and those of its changes and its iterations.
import { gather } from '../../../engine/arrays'
import type { PowerFlow } from '../../../engine/power/power-flow'
import type { Grid } from '../../../grid/grid'
import { numberColumn, type Table } from '../../../results/tables/table'
import { loadingPct } from '../../shared/power/solution'
import { branchColumn, endColumns, mismatchTable, violationTable } from '../../shared/power/tables'
import type { FlowAnalysis } from '../analysis'
import type { FlowChanges } from '../flow-changes'
import { compensatorTable, controlTable, dcLineTable } from './devices'
import { branchTable, busTable, generatorTable, islandTable } from './network'

function changesTable(grid: Grid, flow: PowerFlow, { before, after, riseMw, branches }: FlowChanges): Table {
  const beforeMw = Float64Array.from(branches, (k) => before.mw[k])
  return {
    id: 'changes',
    title: 'What changed',
    columns: [
      branchColumn(branches),
      numberColumn('before_mw', 'Before (MW)', beforeMw, 2),
      numberColumn('after_mw', 'After (MW)', gather(after.mw, branches), 2),
      numberColumn('rise_mw', 'Rise (MW)', gather(riseMw, branches), 2),
      numberColumn('loading_pct', 'Loading now (%)', gather(loadingPct(flow), branches), 1),
      ...endColumns(grid, branches),
    ],
  }
}

function iterationTable({ attempts }: PowerFlow): Table {
  const starts = attempts.flatMap(({ start, mismatches }) => mismatches.map(() => start))
  const iterations = attempts.flatMap(({ mismatches }) => [...mismatches.keys()])
  const mismatches = attempts.flatMap(({ mismatches }) => mismatches)
  return {
    id: 'iterations',
    title: 'Iterations',
    raw: true,
    columns: [
      { key: 'start', title: 'Start', kind: 'text', values: starts },
      numberColumn('iteration', 'Iteration', iterations),
      numberColumn('mismatch_pu', 'Greatest mismatch (pu)', mismatches),
    ],
  }
}

export function powerflowTables({ grid, model, network, flow, assessment, changes }: FlowAnalysis): Table[] {
  const { violations, islands } = assessment
  const isAc = !model.dc
  const tables = [busTable(flow), branchTable(grid, flow), generatorTable(grid, flow)]
  if (isAc && network.compensators) tables.push(compensatorTable(flow))
  if (isAc && model.controls && network.controls) tables.push(controlTable(grid, flow))
  if (network.dcLines.from.length > 0) tables.push(dcLineTable(grid, flow))
  if (changes) tables.push(changesTable(grid, flow, changes))
  if (violations.length > 0) tables.push(violationTable(grid, 'Outside limits', violations))
  if (islands > 1) tables.push(islandTable(flow))
  if (isAc) tables.push(iterationTable(flow))
  return tables
}

export const unsolvedFlowTables = ({ flow }: FlowAnalysis): Table[] => [
  mismatchTable(flow),
  iterationTable(flow),
]
