import * as z from 'zod'
import { formatNumber, roughly } from '../../../results/sentences/phrases'

/** Round figures in no particular currency, which results mark as assumptions. */
const ASSUMED = { lostLoadValue: 10_000, crewCost: 500 }

export const priceParameters = {
  lostLoadValue: z.number().min(0).optional().meta({
    label: 'Value of lost load',
    unit: 'per MWh',
    help: 'What a MWh that is not served costs, in your currency. By default 10,000, which is an assumption.',
    advanced: true,
  }),
  crewCost: z.number().min(0).optional().meta({
    label: 'Cost of repair',
    unit: 'per crew hour',
    help: 'What an hour of one crew’s work costs, with its materials. By default 500, which is an assumption.',
    advanced: true,
  }),
}

export type Prices = Partial<typeof ASSUMED>

export const costOf = (prices: Prices, energyMwh: number, crewHours: number): number =>
  energyMwh * (prices.lostLoadValue ?? ASSUMED.lostLoadValue) +
  crewHours * (prices.crewCost ?? ASSUMED.crewCost)

/** "10,000 (assumed)". */
export const priceInWords = (given: number | undefined, assumed: number): string =>
  given === undefined ? `an assumed ${formatNumber(assumed)}` : formatNumber(given)

export const pricesInWords = ({ lostLoadValue, crewCost }: Prices): string =>
  `${priceInWords(lostLoadValue, ASSUMED.lostLoadValue)} for each MWh and ${priceInWords(crewCost, ASSUMED.crewCost)} for each crew hour`

export const costInWords = (prices: Prices, cost: number, period = ''): string =>
  `At ${pricesInWords(prices)}, the lost energy and the repairs cost ${roughly(cost)}${period}.`
