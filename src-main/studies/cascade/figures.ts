import type { Toll } from '../../compute/tasks/cascade'
import { gather, indices } from '../../engine/arrays'
import type { Cascade } from '../../engine/cascade/cascade'
import type { Outage } from '../../engine/power/outages/outage'
import type { Grid } from '../../grid/grid'
import type { Chart } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import type { Layer, Paint } from '../../results/layer'
import type { Figures } from '../../results/result'
import { numberColumn, type Table } from '../../results/tables/table'
import { nameColumns } from '../contingency/figures'
import type { NamedOutage } from '../shared/outages/list'
import { onlyElement } from '../shared/outages/notation'
import { branchColumn, busColumn, endColumns } from '../shared/power/tables'

/** What failed, in the order of its rounds. */
const inOrder = (round: Int32Array): Int32Array =>
  indices(round.length)
    .filter((item) => round[item] >= 0)
    .sort((a, b) => round[a] - round[b] || a - b)

const nodeColumn = (nodes: Int32Array): Table['columns'][0] => busColumn(nodes, 'node', 'Node')

/** The round in which each bus first lost a branch or load, or −1. */
function busRounds({ lines }: Grid, { round }: Cascade, shedRound: Int32Array): Int32Array {
  const first = shedRound.slice()
  for (const k of inOrder(round))
    for (const bus of [lines.from[k], lines.to[k]])
      if (first[bus] < 0 || round[k] < first[bus]) first[bus] = round[k]
  return first
}

/** The table `nodes` is the one that the spatial studies take. */
export function cascadeTables(grid: Grid, cascade: Cascade, customersPerMw?: Float64Array): Table[] {
  const { round, shedRound, shedByBus } = cascade
  const failed = inOrder(round)
  const rounds = numberColumn('round', 'Round', gather(round, failed))
  if (!shedRound || !shedByBus)
    return [{ id: 'nodes', title: 'Failed nodes', columns: [nodeColumn(failed), rounds] }]
  const hit = busRounds(grid, cascade, shedRound)
  const buses = inOrder(hit)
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
      columns: [
        nodeColumn(buses),
        numberColumn('round', 'Round', gather(hit, buses)),
        numberColumn('shed_mw', 'Shed (MW)', gather(shedByBus, buses), 2),
        ...(customersPerMw
          ? [
              numberColumn(
                'customers_out',
                'Customers out',
                Float64Array.from(buses, (bus) => shedByBus[bus] * customersPerMw[bus]),
                0,
              ),
            ]
          : []),
      ],
    },
  ]
}

function growing(title: string, values: Float64Array): Paint {
  const max = values.reduce((most, value) => (value > most ? value : most), 1)
  return { title, values, scale: { kind: 'sequential', min: 0, max, grow: true } }
}

export function cascadeFigures({ round, rounds, shedMw, shedByBus }: Cascade): Figures {
  const x = indices(rounds + 1)
  const failed = Array.from(x, (step) => round.reduce((sum, own) => sum + Number(own >= 0 && own <= step), 0))
  const byRound = (id: string, title: string, label: string, y: number[]): Chart => ({
    id,
    title,
    caption: 'Totals by the end of each round. Round 0 is the trip itself.',
    x: { label: 'Round' },
    y: { label, domain: [0, Math.max(1, ...y)] },
    series: [{ name: label, mark: 'line-dots', x, y }],
  })
  const charts = [byRound('failures', 'Failures', shedMw ? 'Branches lost' : 'Nodes failed', failed)]
  const replay = { stepName: 'Round', lastStep: rounds, initialStep: rounds, chart: 'failures' }
  const layers: Layer[] = [
    {
      id: 'replay',
      title: 'Round by round',
      replay: shedMw
        ? { ...replay, lineStep: round, readout: { label: 'MW shed', values: shedMw } }
        : { ...replay, nodeStep: round, readout: { label: 'nodes failed', values: failed } },
    },
  ]
  if (shedMw?.at(-1) && shedByBus) {
    charts.push(byRound('shed', 'Load shed', 'Load shed (MW)', shedMw))
    layers.push({
      id: 'shed',
      title: 'Load shed',
      nodes: growing(
        'Shed (MW)',
        shedByBus.map((mw) => (mw > 1e-6 ? mw : NaN)),
      ),
    })
  }
  const actions = [
    { label: 'Find hotspots', study: 'hotspots', tables: { failed: 'nodes' } },
    { label: 'Spatial correlation', study: 'spatial', tables: { failed: 'nodes' } },
  ]
  return { charts, layers, actions }
}

export interface TripRanking {
  dc: boolean
  /** Worst first. */
  rows: (Toll & NamedOutage & { text: string })[]
}

export function sweepTable(grid: Grid, { dc, rows }: TripRanking, drill: Table['drill']): Table {
  const single = Int32Array.from(rows, ({ outage }) => onlyElement(grid, outage, dc ? 'branches' : 'buses'))
  return {
    id: 'trips',
    title: 'Trips, worst first',
    drill,
    columns: [
      ...nameColumns(rows),
      dc ? branchColumn(single) : nodeColumn(single),
      ...(dc
        ? [
            numberColumn(
              'shed_mw',
              'Shed (MW)',
              rows.map(({ shedMw }) => shedMw),
              1,
            ),
          ]
        : []),
      numberColumn(
        'failed',
        dc ? 'Branches lost' : 'Nodes failed',
        rows.map(({ failed }) => failed),
      ),
      numberColumn(
        'rounds',
        'Rounds',
        rows.map(({ rounds }) => rounds),
      ),
      { key: 'trip', title: 'Trip', kind: 'text', values: rows.map(({ text }) => text), sensitive: true },
      ...(dc ? endColumns(grid, single) : []),
      ...(rows[0].customersOut === undefined
        ? []
        : [
            numberColumn(
              'customers_out',
              'Customers out',
              rows.map(({ customersOut = 0 }) => customersOut),
              0,
            ),
          ]),
    ],
  }
}

export function sweepFigures(grid: Grid, { dc, rows }: TripRanking): Figures {
  const shedding = dc && rows[0].shedMw > 0
  const label = shedding ? 'Load shed (MW)' : dc ? 'Branches lost' : 'Nodes failed'
  const tolls = rows.map(({ shedMw, failed }) => (shedding ? shedMw : failed))
  const paint = (kind: keyof Outage, count: number): Paint | undefined => {
    const values = new Float64Array(count).fill(NaN)
    for (let row = rows.length - 1; row >= 0; row--)
      for (const item of rows[row].outage[kind] ?? []) values[item] = tolls[row]
    return values.every(Number.isNaN) ? undefined : growing(label, values)
  }
  const steps = drawnSteps(rows.length - 1)
  return {
    charts: [
      {
        id: 'tolls',
        title: 'What each trip brings down',
        x: { label: 'Trips, worst first', log: rows.length > 100 },
        y: { label },
        series: [
          {
            name: label,
            mark: 'line',
            x: steps.map((step) => step + 1),
            y: steps.map((step) => tolls[step]),
          },
        ],
      },
    ],
    layers: [
      {
        id: 'tolls',
        title: 'What each trip brings down',
        nodes: paint('buses', grid.nodes.count),
        lines: paint('branches', grid.lines.count),
      },
    ],
  }
}
