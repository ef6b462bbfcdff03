// The tables of buses, branches, generators and islands.
import { indices } from '../../../engine/arrays'
import { wrapAngle } from '../../../engine/power/ac/starts'
import { BUS_TYPE } from '../../../engine/power/network/case'
import { shortfallOf } from '../../../engine/power/network/conditions'
import { loadAt } from '../../../engine/power/network/loads'
import type { PowerFlow } from '../../../engine/power/power-flow'
import { RADIANS } from '../../../engine/spatial/sphere'
import type { Grid } from '../../../grid/grid'
import { numberColumn, type Table } from '../../../results/tables/table'
import { flowPart, loadingPct } from '../../shared/power/solution'
import { branchColumn, busColumn, circuitColumn, idColumn } from '../../shared/power/tables'

function anglesInDegrees({ va, conditions: { islands, islandOf }, network }: PowerFlow): Float64Array {
  return va.map((angle, bus) => {
    const { reference } = islands[islandOf[bus]]
    return reference < 0 ? 0 : network.buses.va[reference] + wrapAngle(angle - va[reference]) / RADIANS
  })
}

export function busTable(flow: PowerFlow): Table {
  const { vm, conditions, network } = flow
  const islandNumbers = conditions.islandOf.map((island) => island + 1)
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
      numberColumn('island', 'Island', islandNumbers),
    ],
  }
}

export function branchTable(grid: Grid, flow: PowerFlow): Table {
  const { from, to } = flow.network
  const [pFrom, qFrom, pTo, qTo] = [0, 1, 2, 3].map((part) => flowPart(flow, part))
  const lossMw = pFrom.map((mw, k) => mw + pTo[k])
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
      numberColumn('loss_mw', 'Loss (MW)', lossMw, 3),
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
  const sizes = islands.map(({ buses }) => buses)
  const references = Int32Array.from(islands, ({ reference }) => reference)
  const loadsMw = islands.map(({ loadMw }) => loadMw)
  return {
    id: 'islands',
    title: 'Islands',
    rank: { by: 'buses', descending: true },
    columns: [
      numberColumn('island', 'Island', indices(islands.length + 1).subarray(1)),
      numberColumn('buses', 'Buses', sizes),
      busColumn(references, 'reference', 'Reference bus'),
      numberColumn('load_mw', 'Load (MW)', loadsMw, 2),
      numberColumn('shortfall_mw', 'Shortfall (MW)', islands.map(shortfallOf), 2),
    ],
  }
}
