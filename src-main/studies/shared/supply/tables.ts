// A loss of supply as columns and tables.
import { gather } from '../../../engine/arrays'
import { sortedOrder } from '../../../engine/sort'
import type { DemandUnit } from '../../../grid/supply/supply-network'
import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import type { LossByRegion } from './regions'
import { demandTitle, hasMwAndCustomers, lossTitle, peopleTitle, type Units } from './units'

const COLUMN_KEYS: Record<DemandUnit, { demand: string; loss: string }> = {
  MW: { demand: 'load_mw', loss: 'unserved_mw' },
  customers: { demand: 'customers', loss: 'customers_out' },
  nodes: { demand: 'nodes', loss: 'nodes_out' },
}

/** The columns of a loss: MW, customers, or both. */
export function lossColumns(
  units: Units,
  unserved: ArrayLike<number>,
  customersOut?: ArrayLike<number>,
): Column[] {
  const decimals = units.unit === 'customers' ? 0 : undefined
  const amount = numberColumn(COLUMN_KEYS[units.unit].loss, lossTitle(units), unserved, decimals)
  if (!customersOut || !hasMwAndCustomers(units)) return [amount]
  return [amount, numberColumn('customers_out', peopleTitle(units), customersOut, 0)]
}

export const demandColumn = (units: Units, values: ArrayLike<number>): Column =>
  numberColumn(COLUMN_KEYS[units.unit].demand, demandTitle(units), values)

export function priorityTable(sites: Int32Array, share: Float64Array, hoursOut?: Float64Array): Table {
  const columns: Column[] = [
    { key: 'node', title: 'Site', kind: 'node', values: sites },
    numberColumn('share', 'Share lost', gather(share, sites), 'percent'),
  ]
  if (hoursOut) columns.push(numberColumn('hours_out', 'Hours without power', gather(hoursOut, sites), 1))
  return { id: 'priority', title: 'Priority sites', columns }
}

export const addedKey = (key: string): string => `added_${key}`

/** `added` is given where some were without supply before. It is the loss without them, and then ranks the rows. */
export function regionTable(units: Units, losses: LossByRegion, added?: LossByRegion): Table {
  const { regions, load, energy, meanHours } = losses
  const order = sortedOrder(losses.lost, true)
  const ranked = (values: Float64Array): Float64Array => gather(values, order)
  const columnsOf = ({ lost, lostShare, customersOut }: LossByRegion): Column[] => [
    ...lossColumns(units, ranked(lost), customersOut && ranked(customersOut)),
    numberColumn('share', 'Share lost', ranked(lostShare), 'percent'),
  ]
  const inAll = (column: Column): Column =>
    added ? { ...column, title: `${column.title}, with the earlier shortfall` } : column
  const columns: Column[] = [
    {
      key: 'region',
      title: 'Region',
      kind: 'text',
      values: Array.from(order, (region) => regions.names[region]),
    },
    demandColumn(units, ranked(load)),
    ...columnsOf(losses).map(inAll),
  ]
  if (meanHours) columns.push(numberColumn('hours_out', 'Mean outage (h)', ranked(meanHours), 1))
  if (energy && units.unit === 'MW')
    columns.push(numberColumn('energy_mwh', 'Not served (MWh)', ranked(energy)))
  if (added) columns.push(...columnsOf(added).map((column) => ({ ...column, key: addedKey(column.key) })))
  const leading = losses.customersOut ? 'customers_out' : COLUMN_KEYS[units.unit].loss
  const rank = { by: added ? addedKey(leading) : leading, descending: true }
  return { id: 'regions', title: 'Loss by region', rank, columns }
}
