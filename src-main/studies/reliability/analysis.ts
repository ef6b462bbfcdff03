import { dot } from '../../engine/spectral/vectors'
import { total } from '../../engine/arrays'
import { feedersOf } from '../../engine/feeders/feeder-heads'
import { lineRoles } from '../../formats/electrical/line-lengths'
import { locatedNodes } from '../../grid/topology'
import { ratesOf, type GridRates } from '../shared/feeders/rates'
import { warnOfGaps } from '../shared/feeders/sentences'
import { feederSetting, type FeederSetting } from '../shared/feeders/setting'
import { yearOn, type Year } from '../shared/feeders/year'
import type { StudyContext } from '../study'
import { indicesByGroup, type GroupIndices } from './groups'
import type { MinuteMap } from './hotspots'
import type { ReliabilityChoices } from './parameters'

const WORST_LINES = 10

export interface ReliabilityAnalysis {
  setting: FeederSetting
  choices: ReliabilityChoices
  rates: GridRates
  year: Year
  customers: number
  /** The interruptions a year that are over within five minutes, by node and for the average customer. */
  momentary: Float64Array
  maifi: number
  /** Each feeder's first line, and its indices. */
  heads: Int32Array
  feeders: GroupIndices[]
  feederOfNode: Int32Array
  regions?: GroupIndices[]
  /** The lines whose faults cost the most customer-hours, the worst first. */
  worstLines: number[]
  /** Of the nodes with the most hours, the one with the most customers. */
  worstNode: number
  map?: MinuteMap
}

/** The positions of the few greatest values above 0, without sorting the rest. */
function greatestFew(values: Float64Array, count: number): number[] {
  const greatest: number[] = []
  let toBeat = 0
  for (let item = 0; item < values.length; item++) {
    if (values[item] <= toBeat) continue
    greatest.push(item)
    greatest.sort((a, b) => values[b] - values[a])
    greatest.splice(count)
    if (greatest.length === count) toBeat = values[greatest[count - 1]]
  }
  return greatest
}

function worstServed({ hours }: Year, customers: Float64Array): number {
  let worst = customers.findIndex((count) => count > 0)
  for (let node = worst + 1; node < hours.length; node++) {
    const longer = hours[node] - hours[worst]
    if (customers[node] > 0 && (longer > 1e-9 || (longer > -1e-9 && customers[node] > customers[worst])))
      worst = node
  }
  return worst
}

function momentaryByNode({ ledger, interruptions }: Year): Float64Array {
  const momentary = ledger.trips.byNode()
  for (let node = 0; node < momentary.length; node++) {
    const brief = momentary[node] - interruptions[node]
    momentary[node] = brief > 1e-9 * momentary[node] ? brief : 0
  }
  return momentary
}

async function mapOf(setting: FeederSetting, year: Year, cellKm?: number): Promise<MinuteMap | undefined> {
  if (locatedNodes(setting.grid).length < 2) return undefined
  const { minuteMap } = await import('./hotspots')
  return minuteMap(setting, year.customerHours, cellKm)
}

export async function analyseReliability(
  context: StudyContext,
  choices: ReliabilityChoices,
): Promise<ReliabilityAnalysis> {
  const grid = await context.grid()
  const roles = lineRoles(grid)
  const rates = await ratesOf(context, grid, choices, roles)
  const setting = await feederSetting(context, choices)
  context.progress({ label: 'Following each fault' })
  const year = yearOn(setting, setting.network, rates, choices.loadFactor)
  warnOfGaps(context, setting, rates, year)
  const { heads, ofNode } = feedersOf(setting.network, roles)
  const { regions } = setting
  const customers = total(setting.customers)
  const momentary = momentaryByNode(year)
  return {
    setting,
    choices,
    rates,
    year,
    customers,
    momentary,
    maifi: dot(momentary, setting.customers) / customers,
    heads,
    feeders: indicesByGroup(setting, year, heads.length, ofNode),
    feederOfNode: ofNode,
    regions: regions && indicesByGroup(setting, year, regions.names.length, regions.ofNode),
    worstLines: greatestFew(year.lineBlame.customerHours, WORST_LINES),
    worstNode: worstServed(year, setting.customers),
    map: await mapOf(setting, year, choices.cellKm),
  }
}
