import { gather, indices, nonZeroPositions, products } from '../../engine/arrays'
import { sortedOrder } from '../../engine/sort'
import { numberColumn, type Column, type Table } from '../../results/tables/table'
import { curvesTitle } from '../shared/events/curves'
import { intensityTitle } from '../shared/events/footprint-layer'
import type { EventRisk, Risk } from '../shared/risk/risk'
import type { RiskModel } from '../shared/risk/risk-model'
import { lossColumns } from '../shared/supply/tables'
import { lossTitle } from '../shared/supply/units'
import { hotspotsOf, sampleOf, type RiskAssessment } from './assessment'
import type { RiskHotspot } from './hotspots'
import { sampleTables } from './typical-sample'

const MOST_ASSETS = 200

/** Each node's or line's chance of failure: in the event, or for a set within a year. */
export function failureChances(
  { set, exposures, setting: { grid } }: RiskModel,
  kind: 'nodes' | 'lines',
): Float64Array {
  const sums = new Float64Array(grid[kind].count)
  exposures.forEach(([exposure], event) => {
    const { items, chance } = exposure[kind]
    for (let at = 0; at < items.length; at++) sums[items[at]] += set.events[event].rate * chance[at]
  })
  // The weights of return periods are chances already; the rates of storms are not.
  return set.isSet && !set.events[0]?.returnPeriod ? sums.map((rate) => -Math.expm1(-rate)) : sums
}

const chanceColumn = ({ set }: RiskModel, chances: Float64Array): Column =>
  numberColumn('p_fail', set.isSet ? 'Yearly chance of failure' : 'Chance of failure', chances, 'percent')

export function nodeTable(model: RiskModel, { share, hoursOut }: Risk): Table {
  const { setting, set, nodeIntensity } = model
  const { load, customers } = setting.network
  const losses = lossColumns(setting, products(load, share), customers && products(customers, share))
  return {
    id: 'nodes',
    title: set.isSet ? 'Expected yearly loss by node' : 'Expected loss by node',
    rank: { by: losses[0].key, descending: true },
    columns: [
      { key: 'node', title: 'Node', kind: 'node', values: indices(share.length) },
      numberColumn('intensity', intensityTitle(set.unit), nodeIntensity),
      chanceColumn(model, failureChances(model, 'nodes')),
      numberColumn('p_unserved', 'Share lost', share, 'percent'),
      ...losses,
      ...(hoursOut ? [numberColumn('hours_out', 'Hours without power', hoursOut, 1)] : []),
    ],
  }
}

export const lineTable = (model: RiskModel): Table => ({
  id: 'lines',
  title: 'Lines by chance of failure',
  rank: { by: 'p_fail', descending: true },
  columns: [
    { key: 'line', title: 'Line', kind: 'line', values: indices(model.lineIntensity.length) },
    numberColumn('intensity', intensityTitle(model.set.unit), model.lineIntensity),
    chanceColumn(model, failureChances(model, 'lines')),
    numberColumn('length_km', 'Length (km)', model.assets.lengthKm, 1),
  ],
})

/** The draws whose sparing would save most, the greatest first. */
export function costliestDraws({ gains }: Risk, most: number): Int32Array {
  const draws = nonZeroPositions(gains)
  return gather(draws, sortedOrder(gather(gains, draws), true).subarray(0, most))
}

/** A site by its first node, and a corridor by its first line. */
function drawColumns(draws: Int32Array, nodeCount: number): Column[] {
  return [
    { key: 'node', title: 'Site', kind: 'node', values: draws.map((draw) => (draw < nodeCount ? draw : -1)) },
    {
      key: 'line',
      title: 'Corridor',
      kind: 'line',
      values: draws.map((draw) => (draw < nodeCount ? -1 : draw - nodeCount)),
    },
  ]
}

function assetTable({ setting }: RiskModel, risk: Risk): Table {
  const draws = costliestDraws(risk, MOST_ASSETS)
  return {
    id: 'assets',
    title: 'Assets that add most to the loss',
    columns: [
      ...drawColumns(draws, setting.grid.nodes.count),
      numberColumn(
        'saved',
        `Saved if it stood (${setting.unit === 'customers' ? setting.people : setting.unit})`,
        gather(risk.gains, draws),
      ),
    ],
  }
}

function riskColumns({ setting }: RiskModel, risks: Omit<EventRisk, 'values'>[]): Column[] {
  return [
    ...lossColumns(
      setting,
      risks.map(({ mean }) => mean.unserved),
      risks.map(({ mean }) => mean.customersOut),
    ),
    numberColumn(
      'standard_error',
      '± Error',
      risks.map(({ error }) => error.unserved),
    ),
    numberColumn(
      'network',
      'In the network',
      risks.map(({ mean }) => Math.max(0, mean.unserved - mean.feederUnserved)),
    ),
    numberColumn(
      'feeder',
      'In feeders',
      risks.map(({ mean }) => mean.feederUnserved),
    ),
    numberColumn(
      'failed_nodes',
      'Failed nodes',
      risks.map(({ failedNodes }) => failedNodes),
      1,
    ),
    numberColumn(
      'failed_lines',
      'Failed lines',
      risks.map(({ failedLines }) => failedLines),
      1,
    ),
  ]
}

const rangeTable = (model: RiskModel, risks: Risk[]): Table => ({
  id: 'curves',
  title: 'Expected loss by each set of curves',
  columns: [
    { key: 'curves', title: 'Curves', kind: 'text', values: model.curves.map(curvesTitle) },
    ...riskColumns(model, risks),
  ],
})

function eventTable(model: RiskModel, risk: Risk): Table {
  const { events } = model.set
  const order = Array.from(
    sortedOrder(
      risk.events.map(({ mean }, event) => mean.unserved * events[event].rate),
      true,
    ),
  )
  return {
    id: 'events',
    title: 'Loss by event',
    columns: [
      { key: 'event', title: 'Event', kind: 'text', values: order.map((event) => events[event].title) },
      numberColumn(
        'rate',
        'Times a year',
        order.map((event) => events[event].rate),
      ),
      numberColumn('intensity', intensityTitle(model.set.unit), gather(model.peak, order)),
      ...riskColumns(
        model,
        order.map((event) => risk.events[event]),
      ),
    ],
  }
}

const samplesTable = ({ setting }: RiskModel, { values }: EventRisk): Table => ({
  id: 'samples',
  title: `${lossTitle(setting)} in each sample`,
  raw: true,
  columns: [
    numberColumn(
      'sample',
      'Sample',
      indices(values.unserved.length).map((sample) => sample + 1),
    ),
    ...lossColumns(setting, values.unserved, values.customersOut),
  ],
})

const hotspotTable = ({ setting }: RiskModel, hotspots: RiskHotspot[]): Table => ({
  id: 'hotspots',
  title: 'Risk hotspots',
  place: { lon: 'lon', lat: 'lat' },
  columns: [
    { key: 'name', title: 'Near', kind: 'text', values: hotspots.map(({ name }) => name) },
    ...lossColumns(
      setting,
      hotspots.map(({ lost }) => lost),
      hotspots.map(({ customersOut }) => customersOut),
    ),
    numberColumn(
      'share',
      'Share of the loss',
      hotspots.map(({ share }) => share),
      'percent',
    ),
    numberColumn(
      'lon',
      'Longitude',
      hotspots.map(({ lon }) => lon),
      3,
    ),
    numberColumn(
      'lat',
      'Latitude',
      hotspots.map(({ lat }) => lat),
      3,
    ),
  ],
})

const periodTable = (
  { setting }: RiskModel,
  { years, loss }: Required<RiskAssessment>['periods'],
): Table => ({
  id: 'return-periods',
  title: 'Loss against return period',
  raw: true,
  columns: [numberColumn('years', 'Return period (years)', years), ...lossColumns(setting, loss)],
})

export function riskTables(assessment: RiskAssessment): Table[] {
  const { model, risk, risks, regions, observed, periods, priority } = assessment
  return [
    nodeTable(model, risk),
    ...(regions ? [regions.table()] : []),
    ...(observed ? [observed.table] : []),
    ...(risks.length > 1 ? [rangeTable(model, risks)] : []),
    model.set.isSet ? eventTable(model, risk) : samplesTable(model, risk.events[0]),
    ...(periods ? [periodTable(model, periods)] : []),
    ...priority.tables,
    hotspotTable(model, hotspotsOf(assessment)),
    assetTable(model, risk),
    lineTable(model),
    ...sampleTables(model, sampleOf(assessment)),
  ]
}
