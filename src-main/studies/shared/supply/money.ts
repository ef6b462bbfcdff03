import { priceOr, type Currency } from '../currency'

/** Round figures in US dollars, which results mark as assumptions. */
export const ASSUMED_PRICES = { lostLoadValue: 10_000, crewCost: 500 }

/** The same for a hardened site, and for a km of transmission line that is rebuilt or new. */
export const ASSUMED_WORKS = { site: 5e6, rebuild: 1e6, new: 1.5e6 }

export type Prices = Partial<typeof ASSUMED_PRICES> & Currency

export const valueOfLostLoad = (prices: Prices): number =>
  priceOr(prices, prices.lostLoadValue, ASSUMED_PRICES.lostLoadValue)

export const costOf = (prices: Prices, energyMwh: number, crewHours: number): number =>
  energyMwh * valueOfLostLoad(prices) + crewHours * priceOr(prices, prices.crewCost, ASSUMED_PRICES.crewCost)
