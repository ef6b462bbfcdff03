import { gather, indices, products } from '../../engine/arrays'
import { lossInNetwork } from '../../engine/hazard/risk/losses'
import type { LossByPeriod } from '../../engine/hazard/risk/return-periods'
import {
  costliestGroups,
  eventsByLoss,
  failureChances,
  type EventRisk,
  type Risk,
} from '../../engine/hazard/risk/risk'
import { inWords } from '../../results/amounts'
import { numberColumn, type Column, type Table } from '../../results/tables/table'
import { curvesTitle } from '../shared/events/curves/choice'
import { intensityTitle } from '../shared/events/figures'
import type { RiskModel } from '../shared/risk/risk-model'
import { lossColumns } from '../shared/supply/tables'
import { lossTitle } from '../shared/supply/units'
import { hotspotsOf, sampleOf, type HazardAnalysis, type RiskHotspot } from './analysis'
import { beyondGridTable } from './beyond-grid'
import type { ObservedOutages } from './observed'
import { overHours } from './toll'
import type { TypicalSample } from './typical-sample'

const MOST_ASSETS = 200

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
      chanceColumn(model, failureChances(model, 'nodes', share.length)),
      numberColumn('p_unserved', 'Share lost', share, 'percent'),
      ...losses,
      ...(hoursOut ? [numberColumn('hours_out', 'Hours out × share lost', hoursOut, 1)] : []),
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
    chanceColumn(model, failureChances(model, 'lines', model.lineIntensity.length)),
    numberColumn('length_km', 'Length (km)', model.assets.lengthKm, 1),
  ],
})

/** A site is named by its first node, and a link by its first line. */
function assetTable({ setting }: RiskModel, risk: Risk): Table {
  const nodeCount = setting.grid.nodes.count
  const groups = costliestGroups(risk).subarray(0, MOST_ASSETS)
  const unit = setting.unit === 'customers' ? setting.people : setting.unit
  return {
    id: 'assets',
    title: 'Assets that add most to the loss',
    columns: [
      {
        key: 'node',
        title: 'Site',
        kind: 'node',
        values: groups.map((group) => (group < nodeCount ? group : -1)),
      },
      {
        key: 'line',
        title: 'Link',
        kind: 'line',
        values: groups.map((group) => (group < nodeCount ? -1 : group - nodeCount)),
      },
      numberColumn('saved', `Saved if it stood (${unit})`, gather(risk.gains, groups)),
    ],
  }
}

function riskColumns({ setting }: RiskModel, risks: Omit<EventRisk, 'values'>[]): Column[] {
  const unserved = risks.map(({ mean }) => mean.unserved)
  const customersOut = risks.map(({ mean }) => mean.customersOut)
  const errors = risks.map(({ error }) => error.unserved)
  const inNetwork = risks.map(({ mean }) => lossInNetwork(mean).unserved)
  const inFeeders = risks.map(({ mean }) => mean.feederUnserved)
  const failedNodes = risks.map((risk) => risk.failedNodes)
  const failedLines = risks.map((risk) => risk.failedLines)
  return [
    ...lossColumns(setting, unserved, customersOut),
    numberColumn('standard_error', '± Error', errors),
    numberColumn('network', 'In the network', inNetwork),
    numberColumn('feeder', 'In feeders', inFeeders),
    numberColumn('failed_nodes', 'Failed nodes', failedNodes, 1),
    numberColumn('failed_lines', 'Failed lines', failedLines, 1),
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
  const order = Array.from(eventsByLoss(model.set, risk))
  const events = order.map((event) => model.set.events[event])
  const rates = events.map(({ rate }) => rate)
  const risks = order.map((event) => risk.events[event])
  return {
    id: 'events',
    title: 'Loss by event',
    columns: [
      { key: 'event', title: 'Event', kind: 'text', values: events.map(({ title }) => title) },
      numberColumn('rate', 'Times a year', rates),
      numberColumn('intensity', intensityTitle(model.set.unit), gather(model.peak, order)),
      ...riskColumns(model, risks),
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

function hotspotTable({ setting }: RiskModel, hotspots: RiskHotspot[]): Table {
  const valuesOf = (key: 'lost' | 'customersOut' | 'share' | 'lon' | 'lat'): number[] =>
    hotspots.map((hotspot) => hotspot[key])
  return {
    id: 'hotspots',
    title: 'Risk hotspots',
    place: { lon: 'lon', lat: 'lat' },
    columns: [
      { key: 'name', title: 'Near', kind: 'text', values: hotspots.map(({ name }) => name) },
      ...lossColumns(setting, valuesOf('lost'), valuesOf('customersOut')),
      numberColumn('share', 'Share of the loss', valuesOf('share'), 'percent'),
      numberColumn('lon', 'Longitude', valuesOf('lon'), 3),
      numberColumn('lat', 'Latitude', valuesOf('lat'), 3),
    ],
  }
}

function observedTable({ regions, observed, modelled }: ObservedOutages): Table {
  const ratios = modelled.map((count, at) => (observed[at] > 0 ? count / observed[at] : NaN))
  return {
    id: 'observed',
    title: 'Observed and modelled',
    columns: [
      { key: 'region', title: 'Region', kind: 'text', values: regions },
      numberColumn('observed', 'Observed at the peak', observed, 0),
      numberColumn('modelled', 'Expected by the model', modelled, 0),
      numberColumn('ratio', 'Model over observed', ratios, 2),
    ],
  }
}

/** The sample as damage for `restore`, `supply` and `cascade`, and as a list of failed nodes, in which a line stands for its ends. */
function sampleTables(
  { assets: { from, to } }: RiskModel,
  { jobs: { node, line, hours } }: TypicalSample,
): Table[] {
  const lines = line.filter((item) => item >= 0)
  const failed = new Set([...node.filter((item) => item >= 0), ...gather(from, lines), ...gather(to, lines)])
  return [
    {
      id: 'sample',
      title: 'Damage in a typical sample',
      raw: true,
      columns: [
        { key: 'node', title: 'Node', kind: 'node', values: node },
        { key: 'line', title: 'Line', kind: 'line', values: line },
        numberColumn('repair_h', 'Repair (h)', hours),
      ],
    },
    {
      id: 'failed',
      title: 'Nodes hit in that sample',
      raw: true,
      columns: [{ key: 'node', title: 'Node', kind: 'node', values: Int32Array.from(failed) }],
    },
  ]
}

const periodTable = ({ setting }: RiskModel, { years, loss }: LossByPeriod): Table => ({
  id: 'return-periods',
  title: 'Loss against return period',
  raw: true,
  columns: [numberColumn('years', 'Return period (years)', years), ...lossColumns(setting, loss)],
})

/** Fitted hours are known only from half to double. A row for each node would make too much text, so that table only says so. */
function withHoursRange(table: Table): Table {
  const middle = table.columns.find(({ key }) => key === 'hours_out')
  if (middle?.kind !== 'number') return table
  const retitled = { ...middle, title: `${middle.title}, middle` }
  const columns = table.columns.map((column) => (column === middle ? retitled : column))
  if (table.id === 'nodes') return { ...table, columns }
  const values = Array.from(middle.values, (hours) =>
    hours > 0 ? inWords(overHours({ isRough: true, basisOfHours: 'modelled' }, hours, 'hours')) : '',
  )
  return { ...table, columns: [...columns, { key: 'hours_range', title: 'Out for', kind: 'text', values }] }
}

export function riskTables(analysis: HazardAnalysis): Table[] {
  const { model, risk, risks, toll, regions, beyondGrid, observed, periods, priority } = analysis
  const { setting } = model
  // Where each place is a region, one of the two tables is enough to read.
  const repeatsRegions = setting.isPlacesAlone && setting.regions?.names.length === setting.grid.nodes.count
  const ofNetwork = (): Table[] => [
    assetTable(model, risk),
    lineTable(model),
    ...sampleTables(model, sampleOf(analysis)),
  ]
  const tables = [
    { ...nodeTable(model, risk), raw: repeatsRegions || undefined },
    ...(regions ? [{ ...regions.table(), leads: regions.hardest.length > 0 }] : []),
    ...(beyondGrid ? [beyondGridTable(setting, beyondGrid)] : []),
    ...(observed ? [observedTable(observed)] : []),
    ...(risks.length > 1 ? [rangeTable(model, risks)] : []),
    model.set.isSet ? eventTable(model, risk) : samplesTable(model, risk.events[0]),
    ...(periods ? [periodTable(model, periods)] : []),
    ...priority.tables,
    hotspotTable(model, hotspotsOf(analysis)),
    ...(setting.isPlacesAlone ? [] : ofNetwork()),
  ]
  return toll.isRough ? tables.map(withHoursRange) : tables
}
