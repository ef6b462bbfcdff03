// A loss of supply by region, with all that a result shows of it.
import { sortedOrder } from '../../../engine/sort'
import type { RegionLoss } from '../../../results/findings'
import type { Json } from '../../../results/json'
import type { Layer } from '../../../results/layer'
import type { Table } from '../../../results/tables/table'
import { regionLayers, type LossBeyondGrid } from './figures'
import { lossByRegion, NO_REGION } from './regions'
import { hardestHitNote } from './sentences'
import type { Setting } from './setting'
import { lossJson } from './summary'
import { addedKey, regionTable } from './tables'

const TOP_IN_SUMMARY = 10
const TOP_IN_WORDS = 3
const LOSS_COLUMNS = ['customers_out', 'unserved_mw', 'nodes_out', 'share']
const ADDED_COLUMNS = LOSS_COLUMNS.map(addedKey)
const ROUNDING = 1e-9

/** The regions that lose anything. */
const worstFirst = (lost: Float64Array): number[] =>
  Array.from(sortedOrder(lost, true)).filter((region) => lost[region] > 0)

/** Each node's share that is lost and was served before. It is `share` itself where all was served. */
export function shareAdded(share: Float64Array, before?: Float64Array): Float64Array {
  if (!before?.some((lost) => lost > 0)) return share
  return share.map((now, node) => (now - before[node] > ROUNDING ? now - before[node] : 0))
}

export interface RegionReport {
  table(): Table
  /** The keys of the table's columns that agree with the headline. */
  lossColumns: string[]
  layers(hoursTitle?: string, beyond?: LossBeyondGrid): Layer[]
  findings: RegionLoss[]
  summary: Json
  /** The names of the few regions that lose most. */
  hardest: string[]
  note?: string
}

/**
 * `share` is each node's share that is not served, and `hoursOut` its hours without power. The words and the maps give
 * what is added to `shareBefore`.
 */
export function regionReport(
  setting: Setting,
  share: Float64Array,
  hoursOut?: Float64Array,
  shareBefore?: Float64Array,
): RegionReport | undefined {
  const { regions, network, unit } = setting
  if (!regions) return undefined
  const { names } = regions
  const losses = lossByRegion(regions, network, share, hoursOut)
  const { lost, customersOut } = losses
  const hit = worstFirst(lost)
  const addedShare = shareAdded(share, shareBefore)
  const added = addedShare === share ? undefined : lossByRegion(regions, network, addedShare)
  const blamed = added ? { ...added, meanHours: losses.meanHours } : losses
  const hardest =
    names.length > 1
      ? worstFirst(blamed.customersOut ?? blamed.lost)
          .filter((region) => names[region] !== NO_REGION)
          .slice(0, TOP_IN_WORDS)
      : []
  return {
    table: () => regionTable(setting, losses, added),
    lossColumns: added ? ADDED_COLUMNS : LOSS_COLUMNS,
    layers: (hoursTitle = 'Mean outage (h)', beyond) => regionLayers(blamed, hoursTitle, beyond),
    findings: hit.map((region) => ({
      name: names[region],
      unservedMw: unit === 'MW' ? lost[region] : NaN,
      customersOut: customersOut?.[region],
    })),
    summary: hit.slice(0, TOP_IN_SUMMARY).map((region) => ({
      region: names[region],
      ...lossJson(setting, { unserved: lost[region], customersOut: customersOut?.[region] ?? 0 }),
    })),
    hardest: hardest.map((region) => names[region]),
    note: hardest.length > 0 ? hardestHitNote(setting, blamed, hardest) : undefined,
  }
}
