import { extent, indices } from '../../engine/arrays'
import type { Outage } from '../../engine/power/outages/outage'
import type { Chart } from '../../results/charts/chart'
import { drawnSteps } from '../../results/charts/series'
import type { Layer, Paint } from '../../results/layer'
import type { Figures } from '../../results/result'
import type { SingleCascade, TripRanking } from './analysis'
import { failedTitle } from './sentences'

function lossPaint(title: string, values: Float64Array): Paint {
  const max = Math.max(1, extent(values)[1])
  return { title, values, scale: { kind: 'sequential', min: 0, max, grow: true } }
}

export function cascadeFigures({
  rules,
  cascade: { round, rounds, shedMw, shedByBus },
}: SingleCascade): Figures {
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
  const charts = [byRound('failures', 'Failures', failedTitle(rules), failed)]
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
    const shed = shedByBus.map((mw) => (mw > 1e-6 ? mw : NaN))
    layers.push({ id: 'shed', title: 'Load shed', nodes: lossPaint('Shed (MW)', shed) })
  }
  const actions = [
    { label: 'Find hotspots', study: 'hotspots', tables: { failed: 'nodes' } },
    { label: 'Spatial correlation', study: 'spatial', tables: { failed: 'nodes' } },
  ]
  return { charts, layers, actions }
}

export function tripRankingFigures({ rules, rows }: TripRanking): Figures {
  const { grid, dc, parameters } = rules
  const isByShed = dc && rows[0].shedMw > 0
  const label = isByShed ? 'Load shed (MW)' : failedTitle(rules)
  const losses = rows.map(({ shedMw, failed }) => (isByShed ? shedMw : failed))
  const paint = (kind: keyof Outage, count: number): Paint | undefined => {
    const values = new Float64Array(count).fill(NaN)
    // The worst trips are painted last, so an item of several trips shows its worst.
    for (let row = rows.length - 1; row >= 0; row--)
      for (const item of rows[row].outage[kind] ?? []) values[item] = losses[row]
    return values.every(Number.isNaN) ? undefined : lossPaint(label, values)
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
            y: steps.map((step) => losses[step]),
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
    actions: [
      { label: 'Replay the worst', study: 'cascade', parameters: { ...parameters, trip: [rows[0].text] } },
    ],
  }
}
