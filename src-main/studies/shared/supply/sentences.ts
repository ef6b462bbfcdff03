// A loss of supply in words, in whatever unit the grid allows.
import { total } from '../../../engine/arrays'
import type { Jobs } from '../../../engine/repair/jobs'
import type { Loss, SupplyModel } from '../../../engine/supply/network'
import type { Grid } from '../../../grid/grid'
import { inWords, type Amount } from '../../../results/amounts'
import { counted, formatNumber, listed, percent, roughly } from '../../../results/sentences/phrases'
import { moneyInWords, priceInWords } from '../currency'
import { nodeInWords } from '../node-names'
import { ASSUMED_PRICES, type Prices } from './money'
import type { LossByRegion } from './regions'
import { demandFigure, lossFigures } from './summary'
import type { Units } from './units'

const MOST_SITES_NAMED = 5
/** A priority site that loses less than this share of its supply counts as unaffected. */
const LEAST_SHARE_AFFECTED = 0.001

export const MODEL_NOTES: Record<SupplyModel, string> = {
  connected:
    'The model is “connected”: a node is served while its island holds a source that forms a grid, whatever the capacities and ratings.',
  balance:
    'The model is “balance”: each island is served as far as its capacity goes. It checks no rating, so its loss is a lower bound.',
  dispatch:
    'The model is “dispatch”: the best redispatch within the ratings. It is optimistic, since every plant can give its full capacity, nothing cascades, and every island with a forming source survives.',
}

export const PLACES_ALONE_NOTE =
  'There is no grid, so each place is taken to be served, less the share that its feeders lose.'

export const NO_DEMAND_NOTE =
  'This grid has no demand, so nodes are counted. Add load_mw or customers to its nodes, or a table of loads.'

/** `unplaced` is how many live in regions that hold no node. */
export function estimateNote(people: Units['people'], column: string, unplaced: number): string {
  const note = `The counts of ${people} are an estimate: each region’s “${column}” is spread over its nodes by their load.`
  if (!(unplaced > 0)) return note
  return `${note} Another ${formatNumber(unplaced, 0)} are in regions without a node, and are not in the totals.`
}

/** A figure that is spread from the regions' totals says so. */
const estimateInWords = (figure: Amount): string =>
  `${figure.isRough ? 'an estimated ' : ''}${inWords(figure)}`

/** An amount in the unit of the network's load: "3,197 MW", "12 nodes". */
export const amountInWords = (units: Units, amount: number): string =>
  estimateInWords(demandFigure(units, amount))

/** "45,200 customers and 133 MW". */
export const lossInWords = (units: Units, loss: Loss): string =>
  listed(lossFigures(units, loss).map(estimateInWords))

/** "4.8% of the load". */
export const shareInWords = ({ unit, network }: Units, unserved: number): string =>
  `${percent(unserved / total(network.load))} of ${unit === 'MW' ? 'the load' : 'all'}`

/** For a result whose headline gives only what is added to the loss of the intact grid. */
export const shortBeforeNote = (units: Units, before: number): string =>
  `The loss leaves out the ${amountInWords(units, before)} that the intact grid already fails to serve.`

/** "3 nodes and 12 lines"; empty for none. */
export function assetsInWords(...damage: Jobs[]): string {
  const parts = (['node', 'line'] as const).flatMap((kind) => {
    const count = total(damage.map((jobs) => jobs[kind].filter((item) => item >= 0).length))
    return count > 0 ? [counted(count, kind)] : []
  })
  return listed(parts)
}

/** "1.4", or "an assumed 1.2". */
export const givenOrAssumed = (given: number | undefined, assumed: number): string =>
  given === undefined ? `an assumed ${formatNumber(assumed)}` : formatNumber(given)

export function pricesInWords(prices: Prices): string {
  const perMwh = priceInWords(prices, prices.lostLoadValue, ASSUMED_PRICES.lostLoadValue)
  const perCrewHour = priceInWords(prices, prices.crewCost, ASSUMED_PRICES.crewCost)
  return `${perMwh} for each MWh and ${perCrewHour} for each crew hour`
}

export const costInWords = (prices: Prices, cost: number, period = ''): string =>
  `At ${pricesInWords(prices)}, the lost energy and the repairs cost ${moneyInWords(prices, cost)}${period}.`

/** `sites` has the worst hit first, and `lossAtSite` words what one of them loses. */
export function priorityNote(
  grid: Grid,
  sites: Int32Array,
  share: Float64Array,
  lossAtSite: (node: number) => string,
): string {
  const affected = Array.from(sites).filter((node) => share[node] >= LEAST_SHARE_AFFECTED)
  if (affected.length === 0) return `No priority site loses power, of the ${sites.length} marked.`
  const named = affected
    .slice(0, MOST_SITES_NAMED)
    .map((node) => `${nodeInWords(grid, node)} (${lossAtSite(node)})`)
  return `Priority sites affected, ${affected.length} of ${sites.length}: ${listed(named, MOST_SITES_NAMED, affected.length)}.`
}

/** In customers where there are any, since the regions are then ranked by them. */
export function hardestHitNote(
  units: Units,
  { regions, lost, lostShare, customersOut }: LossByRegion,
  hardest: number[],
): string {
  const named = hardest.map((region) => {
    const amount = customersOut
      ? `${roughly(Math.round(customersOut[region]))} ${units.people}`
      : amountInWords(units, lost[region])
    return `${regions.names[region]} (${amount}, ${percent(lostShare[region])} of its supply)`
  })
  return `Hit hardest: ${listed(named)}.`
}
