import { gather } from '../../../engine/arrays'
import { hasCustomerMinutes } from '../../../engine/record/log'
import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import type { RecordAnalysis } from '../analysis/analysis'
import type { Breakdown } from '../analysis/groups'
import { isOneRow, isSmallRegion } from '../analysis/privacy'
import { drillBy, filledColumns, rankedTallyColumns, shareColumn, withheldRows, wordsColumn } from './columns'

const inRankOrder = ({ ranking }: Breakdown, names: string[]): string[] =>
  Array.from(ranking, (group) => names[group])

/** The sums, and the indices. Those are a group's own if it has `customers`, and otherwise what it adds to the whole's. */
function groupColumns(analysis: RecordAnalysis, breakdown: Breakdown, customers?: Float64Array): Column[] {
  const { log, meanServed, yearsCovered } = analysis
  const { tallies, normal, ranking, share } = breakdown
  const servedAt = (group: number): number => (customers ? (customers[group] ?? NaN) : meanServed)
  const index = (key: string, title: string, sums: Float64Array, isKnown: boolean): Column => {
    const values = Float64Array.from(ranking, (group) =>
      isKnown ? sums[group] / servedAt(group) / yearsCovered : NaN,
    )
    return numberColumn(key, title, values, key.startsWith('saidi') ? 1 : 3)
  }
  const part = customers ? '' : 'Part of '
  const period = yearsCovered > 1 ? ' a year' : ''
  const [hasCustomers, hasMinutes] = [log.customers !== undefined, hasCustomerMinutes(log)]
  return [
    ...rankedTallyColumns(log, tallies, ranking),
    customers
      ? numberColumn('served', 'Customers served', Float64Array.from(ranking, servedAt), 0)
      : shareColumn(log, gather(share, ranking)),
    index('saidi_min', `${part}SAIDI (min${period})`, tallies.customerMinutes, hasMinutes),
    index('saidi_normal_min', 'On ordinary days (min)', normal.customerMinutes, hasMinutes),
    index('saifi', `${part}SAIFI${period}`, tallies.customers, hasCustomers),
    index('saifi_normal', 'SAIFI on ordinary days', normal.customers, hasCustomers),
    numberColumn(
      'caidi_min',
      'CAIDI (min)',
      Float64Array.from(ranking, (group) =>
        hasCustomers ? tallies.customerMinutes[group] / tallies.customers[group] : NaN,
      ),
      0,
    ),
  ]
}

export function causesTable(analysis: RecordAnalysis): Table | undefined {
  const { causes } = analysis
  if (!causes) return undefined
  return {
    id: 'causes',
    title: 'Causes',
    withheld: withheldRows(causes.ranking, (cause) => isOneRow(causes.tallies, cause)),
    columns: filledColumns([
      wordsColumn('cause', 'Cause', inRankOrder(causes, causes.groups.names)),
      ...groupColumns(analysis, causes),
    ]),
  }
}

export function feedersTable(analysis: RecordAnalysis): Table | undefined {
  const { feeders, choices, log } = analysis
  if (!feeders) return undefined
  return {
    id: 'feeders',
    title: log.feeder ? 'Feeders' : 'Substations',
    drill: drillBy(choices, { feeder: 'feeder', substation: 'substation' }),
    columns: [
      wordsColumn('substation', 'Substation', inRankOrder(feeders, feeders.groups.substation), true),
      wordsColumn('feeder', 'Feeder', inRankOrder(feeders, feeders.groups.feeder), true),
      ...filledColumns(groupColumns(analysis, feeders)),
    ],
  }
}

export function assetsTable(analysis: RecordAnalysis): Table | undefined {
  const { assets, log } = analysis
  if (!assets) return undefined
  return {
    id: 'assets',
    title: log.line ? 'Lines' : 'Nodes',
    columns: filledColumns([
      wordsColumn('name', log.line ? 'Line' : 'Node', inRankOrder(assets, assets.groups.names), true),
      ...groupColumns(analysis, assets),
    ]),
  }
}

export function regionsTable(analysis: RecordAnalysis): Table | undefined {
  const { regions, logRegions, log, mask } = analysis
  if (!regions) return undefined
  const customers = hasCustomerMinutes(log) ? logRegions?.customers : undefined
  return {
    id: 'regions',
    title: 'Regions',
    rank: customers && { by: 'saidi_min', descending: true },
    withheld: withheldRows(regions.ranking, (region) => isSmallRegion(log, regions.tallies, region, mask)),
    columns: filledColumns([
      wordsColumn('region', 'Region', inRankOrder(regions, regions.groups.names)),
      ...groupColumns(analysis, regions, customers),
    ]),
  }
}
