// What an event's outages cost: the lost energy, the crews in the network, and the repairs in the feeders.
import { total } from '../../../engine/arrays'
import type { Losses } from '../../../engine/hazard/risk/losses'
import { listed, roughly } from '../../../results/sentences/phrases'
import { priceInWords, priceOr } from '../currency'
import { ASSUMED_PRICES, costOf, type Prices } from '../supply/money'
import { givenOrAssumed } from '../supply/sentences'
import type { Units } from '../supply/units'

/** Round figures, which results mark as assumptions. */
export const ASSUMED_FOR_FEEDERS = { feederRepairCost: 300, kwPerCustomer: 3 }

export type OutagePrices = Prices & Partial<typeof ASSUMED_FOR_FEEDERS>

const mwPerCustomer = ({ kwPerCustomer = ASSUMED_FOR_FEEDERS.kwPerCustomer }: OutagePrices): number =>
  kwPerCustomer / 1000

/** A grid that has neither MW nor customers has no price. */
export const isPriced = ({ unit }: Units): boolean => unit !== 'nodes'

/** The customers of some load: as counted, or else by the kW a customer. */
export const customersOf = (
  { network }: Units,
  prices: OutagePrices,
  load: number,
  counted: number,
): number => (network.customers ? counted : load / mwPerCustomer(prices))

type Priced = Pick<Losses, 'energy' | 'crewHours' | 'damagedLoad' | 'damagedCustomers'>

export function outageCost(units: Units, prices: OutagePrices, losses: Priced): number {
  const feederRepairCost = priceOr(prices, prices.feederRepairCost, ASSUMED_FOR_FEEDERS.feederRepairCost)
  const energyMwh = units.unit === 'MW' ? losses.energy : losses.energy * mwPerCustomer(prices)
  const reconnected = customersOf(units, prices, losses.damagedLoad, losses.damagedCustomers)
  return costOf(prices, energyMwh, losses.crewHours) + feederRepairCost * reconnected
}

/** A case's load is often its peak, which a long outage does not lose all the time. */
export function loadNote({ unit, network: { load, customers }, people }: Units): string | undefined {
  if (unit !== 'MW') return undefined
  const each =
    customers && people === 'customers'
      ? `, ${roughly((1000 * total(load)) / total(customers))} kW a customer,`
      : ''
  return `The grid’s load${each} is taken to last through the outage. If it is a peak, the energy and its cost are too high.`
}

/** The prices that `outageCost` used, each marked if it is assumed. */
export function outagePricesInWords(
  units: Units,
  prices: OutagePrices,
  hasFeeders: boolean,
  hasCrews = true,
): string {
  const needsKw = units.unit !== 'MW' || (hasFeeders && !units.network.customers)
  const parts = [
    `${priceInWords(prices, prices.lostLoadValue, ASSUMED_PRICES.lostLoadValue)} for each MWh`,
    hasCrews && `${priceInWords(prices, prices.crewCost, ASSUMED_PRICES.crewCost)} for each crew hour`,
    hasFeeders &&
      `${priceInWords(prices, prices.feederRepairCost, ASSUMED_FOR_FEEDERS.feederRepairCost)} for each customer whose feeder is repaired`,
    needsKw && `${givenOrAssumed(prices.kwPerCustomer, ASSUMED_FOR_FEEDERS.kwPerCustomer)} kW a customer`,
  ]
  return listed(parts.filter((part) => part !== false))
}
