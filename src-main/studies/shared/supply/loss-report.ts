// A loss of supply in words, figures and tables, in whatever unit the grid allows.
import { gather, total } from '../../../engine/arrays'
import { sortedOrder } from '../../../engine/sort'
import type { Loss } from '../../../engine/supply/network'
import { nodeId } from '../../../grid/lookup'
import type { DemandUnit } from '../../../grid/supply/supply-network'
import type { KeyFigure } from '../../../results/findings'
import type { Json } from '../../../results/json'
import type { Paint } from '../../../results/layer'
import { nodeInWords } from '../../../results/sentences/names'
import {
  capitalised,
  counted,
  formatNumber,
  listed,
  percent,
  roughly,
} from '../../../results/sentences/phrases'
import { numberColumn, type Column, type Table } from '../../../results/tables/table'
import type { Setting } from './setting'

export type Units = Pick<Setting, 'unit' | 'people' | 'isEstimate' | 'network'>

/** "45,200 customers", "an estimated 1.2 million people". */
export function peopleInWords({ people, isEstimate }: Units, count: number): string {
  if (isEstimate) return `an estimated ${roughly(Math.round(count))} ${people}`
  return count >= 1e6 ? `${roughly(count)} ${people}` : counted(Math.round(count), 'customer')
}

/** An amount in the unit of the network's load: "3,197 MW", "12 nodes". */
export function amountInWords(units: Units, amount: number): string {
  if (units.unit === 'customers') return peopleInWords(units, amount)
  return units.unit === 'MW' ? `${formatNumber(amount)} MW` : counted(amount, 'node')
}

/** "45,200 customers and 133 MW". */
export function lossInWords(units: Units, { unserved, customersOut }: Loss): string {
  const amount = amountInWords(units, unserved)
  return units.unit === 'MW' && units.network.customers
    ? `${peopleInWords(units, customersOut)} and ${amount}`
    : amount
}

/** "4.8% of the load". */
export const shareInWords = ({ unit, network }: Units, unserved: number): string =>
  `${percent(unserved / total(network.load))} of ${unit === 'MW' ? 'the load' : 'all'}`

/** What is not known is null, never 0. */
export const lossJson = (
  { unit, network }: Units,
  { unserved, customersOut }: Loss,
): Record<string, number | null> => ({
  unservedMw: unit === 'MW' ? unserved : null,
  customersOut: network.customers ? customersOut : null,
  ...(unit === 'nodes' && { nodesOut: unserved }),
})

const LOSS_KEYS: Record<DemandUnit, [whole: string, lost: string]> = {
  MW: ['load_mw', 'unserved_mw'],
  customers: ['customers', 'customers_out'],
  nodes: ['nodes', 'nodes_out'],
}

export const lossTitle = ({ unit, people }: Units): string =>
  unit === 'MW' ? 'Not served (MW)' : `${capitalised(unit === 'nodes' ? unit : people)} without power`

export const peopleTitle = ({ people, isEstimate }: Units): string =>
  `${capitalised(people)} without power${isEstimate ? ' (estimate)' : ''}`

/** The columns of a loss: MW, customers, or both. */
export function lossColumns(
  units: Units,
  unserved: ArrayLike<number>,
  customersOut?: ArrayLike<number>,
): Column[] {
  const own = numberColumn(
    LOSS_KEYS[units.unit][1],
    lossTitle(units),
    unserved,
    units.unit === 'customers' ? 0 : undefined,
  )
  if (units.unit !== 'MW' || !customersOut || !units.network.customers) return [own]
  return [own, numberColumn('customers_out', peopleTitle(units), customersOut, 0)]
}

export const demandColumn = ({ unit, people }: Units, values: ArrayLike<number>): Column =>
  numberColumn(
    LOSS_KEYS[unit][0],
    unit === 'MW' ? 'Load (MW)' : capitalised(unit === 'nodes' ? unit : people),
    values,
  )

/** People first, as page one shows them. */
export function lossFigures(units: Units, { unserved, customersOut }: Loss): KeyFigure[] {
  const amount = { label: lossTitle(units), value: unserved }
  return units.unit === 'MW' && units.network.customers
    ? [{ label: peopleTitle(units), value: Math.round(customersOut) }, amount]
    : [amount]
}

export const amountPaint = (title: string, amounts: Float64Array): Paint & { values: Float64Array } => {
  const max = amounts.reduce((most, amount) => Math.max(most, amount), 0)
  return {
    title,
    values: amounts.map((amount) => (amount > 1e-3 * max ? amount : NaN)),
    scale: { kind: 'sequential', min: 0, max: Number((max || 1).toPrecision(2)), grow: true },
  }
}

/** How the priority sites fare. `words` says what one site's share, or hours, mean. */
export function priorityReport(
  { grid, priority }: Pick<Setting, 'grid' | 'priority'>,
  share: Float64Array,
  words: (node: number) => string,
  hoursOut?: Float64Array,
): { notes: string[]; tables: Table[]; summary?: Json } {
  if (priority.length === 0) return { notes: [], tables: [] }
  const sites = gather(priority, sortedOrder(gather(hoursOut ?? share, priority), true))
  const hit = Array.from(sites).filter((node) => share[node] >= 0.001)
  const named = hit.slice(0, 5).map((node) => `${nodeInWords(grid, node)} (${words(node)})`)
  const columns: Column[] = [
    { key: 'node', title: 'Site', kind: 'node', values: sites },
    numberColumn('share', 'Share lost', gather(share, sites), 'percent'),
    ...(hoursOut ? [numberColumn('hours_out', 'Hours without power', gather(hoursOut, sites), 1)] : []),
  ]
  return {
    notes: [
      hit.length > 0
        ? `Priority sites affected, ${hit.length} of ${sites.length}: ${listed(named, 5, hit.length)}.`
        : `No priority site loses power, of the ${sites.length} marked.`,
    ],
    tables: [{ id: 'priority', title: 'Priority sites', columns }],
    summary: Array.from(sites, (node) => ({
      node: nodeId(grid, node),
      share: share[node],
      hoursOut: hoursOut?.[node] ?? null,
    })),
  }
}
