import { gather, indices, products } from '../../engine/arrays'
import type { Cascade } from '../../engine/cascade/cascade'
import type { Grid } from '../../grid/grid'
import { numberColumn, type Column, type Table } from '../../results/tables/table'
import { onlyElement } from '../shared/outages/notation'
import { outageNameColumns, worstOutagesTable } from '../shared/outages/tables'
import { branchColumn, busColumn, endColumns } from '../shared/power/tables'
import type { RankedTrip, SingleCascade, TripRanking } from './analysis'
import { failedTitle, spreadInWords, tripInWords } from './sentences'

/** The items that have a round, in the order of their rounds. */
const inOrderOfRounds = (round: Int32Array): Int32Array =>
  indices(round.length)
    .filter((item) => round[item] >= 0)
    .sort((a, b) => round[a] - round[b] || a - b)

const nodeColumn = (nodes: Int32Array): Column => busColumn(nodes, 'node', 'Node')

/** The round in which each bus first lost a branch or load, or −1. */
function busRounds({ lines }: Grid, { round }: Cascade, shedRound: Int32Array): Int32Array {
  const first = shedRound.slice()
  for (const k of inOrderOfRounds(round))
    for (const bus of [lines.from[k], lines.to[k]])
      if (first[bus] < 0 || round[k] < first[bus]) first[bus] = round[k]
  return first
}

/** The table `nodes` is the one that the spatial studies take. */
export function cascadeTables({ rules: { grid, model }, cascade }: SingleCascade): Table[] {
  const { round, shedRound, shedByBus } = cascade
  const failed = inOrderOfRounds(round)
  const rounds = numberColumn('round', 'Round', gather(round, failed))
  if (!shedRound || !shedByBus)
    return [{ id: 'nodes', title: 'Failed nodes', columns: [nodeColumn(failed), rounds] }]

  const busRound = busRounds(grid, cascade, shedRound)
  const buses = inOrderOfRounds(busRound)
  const busColumns = [
    nodeColumn(buses),
    numberColumn('round', 'Round', gather(busRound, buses)),
    numberColumn('shed_mw', 'Shed (MW)', gather(shedByBus, buses), 2),
  ]
  if ('network' in model && model.customersPerMw) {
    const customersOut = gather(products(shedByBus, model.customersPerMw), buses)
    busColumns.push(numberColumn('customers_out', 'Customers out', customersOut, 0))
  }
  return [
    {
      id: 'branches',
      title: 'Lost branches',
      columns: [branchColumn(failed), rounds, ...endColumns(grid, failed)],
    },
    {
      id: 'nodes',
      title: 'Buses that lose a branch or load',
      rank: { by: 'shed_mw', descending: true },
      columns: busColumns,
    },
  ]
}

function tripTable({ rules, rows }: TripRanking): Table {
  const { grid, dc, parameters } = rules
  const column = (key: string, title: string, of: (row: RankedTrip) => number, format?: number): Column =>
    numberColumn(key, title, rows.map(of), format)
  const single = Int32Array.from(rows, ({ outage }) => onlyElement(grid, outage, dc ? 'branches' : 'buses'))
  const hasCustomers = rows[0].customersOut !== undefined
  return {
    id: 'trips',
    title: 'Trips, worst first',
    drill: { study: 'cascade', parameters, fromRow: { trip: 'trip' } },
    columns: [
      ...outageNameColumns(rows),
      ...(dc
        ? [branchColumn(single), column('shed_mw', 'Shed (MW)', (row) => row.shedMw, 1)]
        : [nodeColumn(single)]),
      column('failed', failedTitle(rules), (row) => row.failed),
      column('rounds', 'Rounds', (row) => row.rounds),
      { key: 'trip', title: 'Trip', kind: 'text', values: rows.map(({ text }) => text), sensitive: true },
      ...(dc ? endColumns(grid, single) : []),
      ...(hasCustomers ? [column('customers_out', 'Customers out', (row) => row.customersOut ?? 0, 0)] : []),
    ],
  }
}

export function tripRankingTables(ranking: TripRanking): Table[] {
  const { rules, rows } = ranking
  const worst = worstOutagesTable(rows, (row) => ({
    loss: tripInWords(rules, row),
    harm: spreadInWords(rules, row),
  }))
  return [tripTable(ranking), worst]
}
