import { gather, indices, nonZeroPositions, total } from '../../engine/arrays'
import type { Blame } from '../../engine/feeders/faults/ledger'
import type { FailureRates } from '../../engine/feeders/network'
import { nodeLabel } from '../../grid/lookup'
import type { Json } from '../../results/json'
import { numberColumn, type Column, type Table } from '../../results/tables/table'
import { inMinutes } from '../shared/feeders/figures'
import { energyFactor } from '../shared/feeders/year'
import type { ReliabilityAnalysis } from './analysis'
import type { RecordComparison } from './beside-record/analysis'
import { recordTable } from './beside-record/tables'
import type { GroupIndices } from './groups'
import type { MinuteHotspot } from './hotspots'

const ENERGY = { key: 'energy_not_served_mwh', title: 'Not served (MWh a year)' }

const energyColumn = ({ setting }: ReliabilityAnalysis, values: ArrayLike<number>): Column[] =>
  setting.unit === 'MW' ? [numberColumn(ENERGY.key, ENERGY.title, values)] : []

function nodeTable(analysis: ReliabilityAnalysis): Table {
  const { setting, year, momentary, maifi } = analysis
  return {
    id: 'nodes',
    title: 'Each node’s year',
    rank: { by: 'customer_minutes', descending: true },
    columns: [
      { key: 'node', title: 'Node', kind: 'node', values: indices(year.hours.length) },
      numberColumn('interruptions_per_year', 'Interruptions', year.interruptions, 3),
      numberColumn('hours_per_year', 'Hours', year.hours, 2),
      numberColumn('minutes_per_year', 'Minutes', inMinutes(year.hours), 0),
      numberColumn('customers', 'Customers', setting.customers),
      numberColumn('customer_minutes', 'Customer-minutes', inMinutes(year.customerHours), 0),
      ...energyColumn(analysis, year.energyMwh),
      ...(maifi > 0 ? [numberColumn('momentary_per_year', 'Momentary', momentary, 3)] : []),
    ],
  }
}

function indexColumns(analysis: ReliabilityAnalysis, groups: GroupIndices[]): Column[] {
  const each = (valueOf: (group: GroupIndices) => number): number[] => groups.map(valueOf)
  return [
    numberColumn(
      'saidi_min',
      'SAIDI (min)',
      each(({ saidiHours }) => 60 * saidiHours),
      1,
    ),
    numberColumn(
      'saifi',
      'SAIFI',
      each(({ saifi }) => saifi),
      3,
    ),
    numberColumn(
      'customers',
      'Customers',
      each(({ customers }) => customers),
    ),
    numberColumn(
      'caidi_min',
      'CAIDI (min)',
      each(({ caidiHours }) => 60 * caidiHours),
      0,
    ),
    ...energyColumn(
      analysis,
      each(({ energyNotServedMwh }) => energyNotServedMwh),
    ),
  ]
}

const WORST_FIRST = { by: 'saidi_min', descending: true }

const feederTable = (analysis: ReliabilityAnalysis): Table => ({
  id: 'feeders',
  title: 'Feeders',
  rank: WORST_FIRST,
  columns: [
    { key: 'line', title: 'First line', kind: 'line', values: analysis.heads },
    ...indexColumns(analysis, analysis.feeders),
  ],
})

const regionTable = (analysis: ReliabilityAnalysis, regions: GroupIndices[]): Table => ({
  id: 'regions',
  title: 'Regions',
  rank: WORST_FIRST,
  columns: [
    { key: 'region', title: 'Region', kind: 'text', values: analysis.setting.regions?.names ?? [] },
    ...indexColumns(analysis, regions),
  ],
})

/** What each line's or node's faults add to the indices. Choosing a row plays its fault. */
function blameTable(
  analysis: ReliabilityAnalysis,
  kind: 'line' | 'node',
  blame: Blame,
  rates: FailureRates,
): Table {
  const { setting, choices, customers, year } = analysis
  const items = nonZeroPositions(blame.customerHours)
  const scaled = (values: Float64Array, factor: number): Float64Array =>
    gather(values, items).map((value) => value * factor)
  return {
    id: kind === 'line' ? 'lines' : 'node-faults',
    title: kind === 'line' ? 'Lines that add most' : 'Nodes that add most',
    rank: WORST_FIRST,
    drill: {
      study: 'reliability',
      parameters: { ...choices } as Record<string, Json>,
      fromRow: kind === 'line' ? { faultLine: 'line' } : { faultNode: 'node' },
    },
    columns: [
      { key: kind, title: kind === 'line' ? 'Line' : 'Node', kind, values: items },
      numberColumn('saidi_min', 'Adds to SAIDI (min)', scaled(blame.customerHours, 60 / customers)),
      numberColumn('share', 'Share', scaled(blame.customerHours, 1 / total(year.customerHours)), 'percent'),
      numberColumn('saifi', 'Adds to SAIFI', scaled(blame.customerInterruptions, 1 / customers)),
      ...energyColumn(analysis, scaled(blame.energy, energyFactor(setting, choices.loadFactor))),
      numberColumn('failures_per_year', 'Failures a year', gather(rates.perYear, items)),
      numberColumn('repair_h', 'Repair (h)', gather(rates.repairHours, items)),
    ],
  }
}

function hotspotTable({ setting, year }: ReliabilityAnalysis, hotspots: MinuteHotspot[]): Table {
  const each = (valueOf: (hotspot: MinuteHotspot) => number): number[] => hotspots.map(valueOf)
  const all = total(year.customerHours)
  return {
    id: 'hotspots',
    title: 'Hotspots',
    place: { lon: 'lon', lat: 'lat' },
    columns: [
      {
        key: 'name',
        title: 'Hotspot',
        kind: 'text',
        values: hotspots.map(({ name }, at) => `${at + 1}. ${name}`),
      },
      numberColumn(
        'customer_minutes',
        'Customer-minutes a year',
        each(({ customerHours }) => 60 * customerHours),
        0,
      ),
      numberColumn(
        'share',
        'Share',
        each(({ customerHours }) => customerHours / all),
        'percent',
      ),
      numberColumn(
        'customers',
        'Customers',
        each(({ customers }) => customers),
      ),
      numberColumn(
        'saidi_min',
        'SAIDI (min)',
        each(({ customerHours, customers }) => (60 * customerHours) / customers),
        1,
      ),
      {
        key: 'near',
        title: 'Near',
        kind: 'text',
        values: hotspots.map(({ worst }) => nodeLabel(setting.grid, worst)),
        sensitive: true,
      },
      numberColumn(
        'lon',
        'Longitude',
        each(({ lon }) => lon),
        4,
      ),
      numberColumn(
        'lat',
        'Latitude',
        each(({ lat }) => lat),
        4,
      ),
    ],
  }
}

export function reliabilityTables(analysis: ReliabilityAnalysis, record?: RecordComparison): Table[] {
  const { year, rates, regions, map } = analysis
  return [
    nodeTable(analysis),
    ...(record ? [recordTable(record, analysis.heads)] : []),
    blameTable(analysis, 'line', year.lineBlame, rates.lines),
    ...(year.nodeBlame && rates.nodes && rates.failingNodes > 0
      ? [blameTable(analysis, 'node', year.nodeBlame, rates.nodes)]
      : []),
    feederTable(analysis),
    ...(regions ? [regionTable(analysis, regions)] : []),
    ...(map ? [hotspotTable(analysis, map.hotspots)] : []),
  ]
}
