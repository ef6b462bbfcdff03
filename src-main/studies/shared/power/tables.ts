import { gather, indices } from '../../../engine/arrays'
import { wrapAngle } from '../../../engine/power/ac/starts'
import { BUS_TYPE } from '../../../engine/power/network/case'
import { shortfallOf } from '../../../engine/power/network/conditions'
import { isRated, ratedMva } from '../../../engine/power/network/flows'
import { loadAt } from '../../../engine/power/network/loads'
import type { Violation } from '../../../engine/power/outages/irregularities'
import type { PowerFlow } from '../../../engine/power/power-flow'
import { RADIANS } from '../../../engine/spatial/sphere'
import { circuitOfLine } from '../../../grid/changes/assets'
import type { TextColumn } from '../../../grid/columns/text-column'
import type { Grid } from '../../../grid/grid'
import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import { worstBuses } from './model'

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

/** The end buses and circuit of each branch; −1 is none. */
export const endColumns = (grid: Grid, branches: Int32Array): Column[] => [
  busColumn(
    branches.map((branch) => grid.lines.from[branch] ?? -1),
    'from',
    'From',
  ),
  busColumn(
    branches.map((branch) => grid.lines.to[branch] ?? -1),
    'to',
    'To',
  ),
  circuitColumn(grid, branches),
]

/** One of the four values that `flows` holds for each branch. */
export const flowPart = ({ flows }: PowerFlow, part: number): Float64Array =>
  Float64Array.from({ length: flows.length / 4 }, (_, k) => flows[4 * k + part])

/** In % of the rating; NaN for a branch that is open or has no rating. */
export const loadingPct = ({ flows, network, conditions, vm }: PowerFlow): Float64Array =>
  ratedMva(network, flows, vm).map((mva, k) => {
    const rating = network.branches.rateA[k]
    return conditions.closed[k] && isRated(rating) ? (100 * mva) / rating : NaN
  })

function anglesInDegrees({ va, conditions: { islands, islandOf }, network }: PowerFlow): Float64Array {
  return va.map((angle, bus) => {
    const { reference } = islands[islandOf[bus]]
    return reference < 0 ? 0 : network.buses.va[reference] + wrapAngle(angle - va[reference]) / RADIANS
  })
}

export function busTable(flow: PowerFlow): Table {
  const { vm, conditions, network } = flow
  const { pd, qd } = loadAt(network.buses, vm)
  return {
    id: 'buses',
    title: 'Buses',
    rank: { by: 'vm_pu' },
    columns: [
      busColumn(indices(vm.length)),
      numberColumn('vm_pu', 'Voltage (pu)', vm, 4),
      numberColumn('va_deg', 'Angle (°)', anglesInDegrees(flow), 2),
      {
        key: 'type',
        title: 'Type',
        kind: 'category',
        labels: ['PQ', 'PV', 'reference', 'de-energised'],
        values: conditions.role.map((role) => role - BUS_TYPE.pq),
      },
      numberColumn('pd_mw', 'Load (MW)', pd, 2),
      numberColumn('qd_mvar', 'Load (MVAr)', qd, 2),
      numberColumn(
        'island',
        'Island',
        conditions.islandOf.map((island) => island + 1),
      ),
    ],
  }
}

export function branchTable(grid: Grid, flow: PowerFlow): Table {
  const { from, to } = flow.network
  const [pFrom, qFrom, pTo, qTo] = [0, 1, 2, 3].map((part) => flowPart(flow, part))
  return {
    id: 'branches',
    title: 'Branches',
    rank: { by: 'loading_pct', descending: true },
    columns: [
      branchColumn(indices(from.length)),
      numberColumn('loading_pct', 'Loading (%)', loadingPct(flow), 1),
      numberColumn('p_from_mw', 'From end (MW)', pFrom, 2),
      numberColumn('q_from_mvar', 'From end (MVAr)', qFrom, 2),
      numberColumn('p_to_mw', 'To end (MW)', pTo, 2),
      numberColumn('q_to_mvar', 'To end (MVAr)', qTo, 2),
      numberColumn(
        'loss_mw',
        'Loss (MW)',
        pFrom.map((mw, k) => mw + pTo[k]),
        3,
      ),
      busColumn(from, 'from', 'From'),
      busColumn(to, 'to', 'To'),
      { key: 'in_service', title: 'In service', kind: 'boolean', values: flow.conditions.closed },
      circuitColumn(grid, indices(from.length)),
    ],
  }
}

export function generatorTable({ sources }: Grid, { network: { generators }, pg, qg }: PowerFlow): Table {
  const finite = (limits: Float64Array): Float64Array =>
    limits.map((limit) => (Number.isFinite(limit) ? limit : NaN))
  return {
    id: 'generators',
    title: 'Generators',
    rank: { by: 'pg_mw', descending: true },
    columns: [
      numberColumn('generator', 'Generator', indices(pg.length + 1).subarray(1)),
      busColumn(generators.bus),
      numberColumn('pg_mw', 'Output (MW)', pg, 2),
      numberColumn('qg_mvar', 'Output (MVAr)', qg, 2),
      numberColumn('pmax_mw', 'Pmax (MW)', finite(generators.pmax)),
      numberColumn('qmin_mvar', 'Qmin (MVAr)', finite(generators.qmin)),
      numberColumn('qmax_mvar', 'Qmax (MVAr)', finite(generators.qmax)),
      { key: 'in_service', title: 'In service', kind: 'boolean', values: generators.inService },
      ...(sources?.count === pg.length ? [idColumn(sources.id)] : []),
    ],
  }
}

export function islandTable({ conditions: { islands } }: PowerFlow): Table {
  return {
    id: 'islands',
    title: 'Islands',
    rank: { by: 'buses', descending: true },
    columns: [
      numberColumn('island', 'Island', indices(islands.length + 1).subarray(1)),
      numberColumn(
        'buses',
        'Buses',
        islands.map(({ buses }) => buses),
      ),
      busColumn(
        Int32Array.from(islands, ({ reference }) => reference),
        'reference',
        'Reference bus',
      ),
      numberColumn(
        'load_mw',
        'Load (MW)',
        islands.map(({ loadMw }) => loadMw),
        2,
      ),
      numberColumn('shortfall_mw', 'Shortfall (MW)', islands.map(shortfallOf), 2),
    ],
  }
}

export function iterationTable({ attempts }: PowerFlow): Table {
  return {
    id: 'iterations',
    title: 'Iterations',
    raw: true,
    columns: [
      {
        key: 'start',
        title: 'Start',
        kind: 'text',
        values: attempts.flatMap(({ start, mismatches }) => mismatches.map(() => start)),
      },
      numberColumn(
        'iteration',
        'Iteration',
        attempts.flatMap(({ mismatches }) => [...mismatches.keys()]),
      ),
      numberColumn(
        'mismatch_pu',
        'Greatest mismatch (pu)',
        attempts.flatMap(({ mismatches }) => mismatches),
      ),
    ],
  }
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

/** Each violation's branch, or else its bus; −1 where it is of the other kind. */
export const violated = (violations: Violation[], ofBranches: boolean): Int32Array =>
  Int32Array.from(violations, ({ kind, item }) => ((kind === 'overload') === ofBranches ? item : -1))

export function violationColumns(violations: Violation[]): Column[] {
  return [
    { key: 'irregularity', title: 'Irregularity', kind: 'text', values: violations.map(({ kind }) => kind) },
    branchColumn(violated(violations, true)),
    busColumn(violated(violations, false)),
    numberColumn(
      'value',
      'Value (% or pu)',
      violations.map(({ value }) => value),
    ),
    numberColumn(
      'limit',
      'Limit',
      violations.map(({ limit }) => limit),
    ),
  ]
}

export const violationTable = (grid: Grid, title: string, violations: Violation[]): Table => ({
  id: 'limits',
  title,
  columns: [...violationColumns(violations), ...endColumns(grid, violated(violations, true))],
})
