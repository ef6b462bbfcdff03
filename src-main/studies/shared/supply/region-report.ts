// A loss of supply by region.
import { gather } from '../../../engine/arrays'
import { sortedOrder } from '../../../engine/sort'
import type { RegionLoss } from '../../../results/findings'
import type { Json } from '../../../results/json'
import type { Layer } from '../../../results/layer'
import { listed, percent } from '../../../results/sentences/phrases'
import { numberColumn, type Table } from '../../../results/tables/table'
import { amountInWords, amountPaint, demandColumn, lossColumns, lossJson } from './loss-report'
import { NO_REGION, regionLayer, regionSums, type Regions } from './regions'
import type { Setting } from './setting'

const TOP_IN_SUMMARY = 10
const TOP_IN_WORDS = 3
/** A region that loses less than this share of its supply is left unpainted. */
const LEAST_SHOWN = 0.001

export interface RegionReport {
  table(): Table
  layers(): Layer[]
  findings: RegionLoss[]
  summary: Json
  /** The names of the few that lose most. */
  hardest: string[]
  note?: string
}

/** Each is by region. */
interface RegionLosses {
  load: Float64Array
  lost: Float64Array
  lostShare: Float64Array
  people?: Float64Array
  energy?: Float64Array
  hours?: Float64Array
}

function regionTable(setting: Setting, { names }: Regions, losses: RegionLosses): Table {
  const { load, lost, lostShare, people, energy, hours } = losses
  const order = sortedOrder(lost, true)
  const ranked = (values: Float64Array): Float64Array => gather(values, order)
  return {
    id: 'regions',
    title: 'Loss by region',
    columns: [
      { key: 'region', title: 'Region', kind: 'text', values: Array.from(order, (region) => names[region]) },
      demandColumn(setting, ranked(load)),
      ...lossColumns(setting, ranked(lost), people && ranked(people)),
      numberColumn('share', 'Share lost', ranked(lostShare), 'percent'),
      ...(hours ? [numberColumn('hours_out', 'Mean outage (h)', ranked(hours), 1)] : []),
      ...(energy && setting.unit === 'MW'
        ? [numberColumn('energy_mwh', 'Not served (MWh)', ranked(energy))]
        : []),
    ],
  }
}

function regionLayers(regions: Regions, { lost, lostShare, energy = lost, hours }: RegionLosses): Layer[] {
  const shown = (values: Float64Array): Float64Array =>
    values.map((value, region) => (lostShare[region] >= LEAST_SHOWN ? value : 0))
  const percents = amountPaint(
    'Share of the region’s supply lost (%)',
    shown(lostShare.map((share) => 100 * share)),
  )
  const byLoss = regionLayer(regions, 'regions', 'Loss by region', percents, lost)
  if (!hours) return [byLoss]
  return [
    byLoss,
    regionLayer(
      regions,
      'region-hours',
      'Hours out by region',
      amountPaint('Mean outage (h)', shown(hours)),
      energy,
    ),
  ]
}

/** The loss by region, from each node's share that is not served and, if known, its hours without power. */
export function regionReport(
  setting: Setting,
  share: Float64Array,
  hoursOut?: Float64Array,
): RegionReport | undefined {
  const { regions, network, unit } = setting
  if (!regions) return undefined
  const { names } = regions
  const load = regionSums(regions, network.load)
  const lost = regionSums(regions, network.load, share)
  const people = network.customers && regionSums(regions, network.customers, share)
  const lostShare = lost.map((amount, region) => amount / load[region])
  const energy = hoursOut && regionSums(regions, network.load, hoursOut)
  const hours = energy?.map((amount, region) => (lost[region] > 0 ? amount / lost[region] : NaN))
  const losses = { load, lost, lostShare, people, energy, hours }
  const hit = Array.from(sortedOrder(lost, true)).filter((region) => lost[region] > 0)
  const hardest =
    names.length > 1 ? hit.filter((region) => names[region] !== NO_REGION).slice(0, TOP_IN_WORDS) : []
  const inWords = (region: number): string =>
    `${names[region]} (${amountInWords(setting, lost[region])}, ${percent(lostShare[region])} of its own)`
  return {
    table: () => regionTable(setting, regions, losses),
    layers: () => regionLayers(regions, losses),
    findings: hit.map((region) => ({
      name: names[region],
      unservedMw: unit === 'MW' ? lost[region] : NaN,
      customersOut: people?.[region],
    })),
    summary: hit.slice(0, TOP_IN_SUMMARY).map((region) => ({
      region: names[region],
      ...lossJson(setting, { unserved: lost[region], customersOut: people?.[region] ?? 0 }),
    })),
    hardest: hardest.map((region) => names[region]),
    note: hardest.length > 0 ? `Hit hardest: ${listed(hardest.map(inWords))}.` : undefined,
  }
}
