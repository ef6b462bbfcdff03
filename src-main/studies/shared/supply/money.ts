/** Round figures in no particular currency, which results mark as assumptions. */
export const ASSUMED_PRICES = { lostLoadValue: 10_000, crewCost: 500 }

export type Prices = Partial<typeof ASSUMED_PRICES>

export const costOf = (prices: Prices, energyMwh: number, crewHours: number): number =>
  energyMwh * (prices.lostLoadValue ?? ASSUMED_PRICES.lostLoadValue) +
  crewHours * (prices.crewCost ?? ASSUMED_PRICES.crewCost)
