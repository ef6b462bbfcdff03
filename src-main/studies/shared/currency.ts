// Money in the user's currency. The prices that Gridscope assumes are round figures in US dollars.
import * as z from 'zod'
import { InputError } from '../../errors'
import { option, phrase } from '../../messages'
import { inWords, type Amount } from '../../results/amounts'

export const currencyParameters = {
  currency: z.string().trim().min(1).max(12).optional().meta({
    label: 'Currency',
    fold: 'Prices',
    help: 'Its name, such as EUR, which follows every price and cost.',
    advanced: true,
  }),
  exchangeRate: z.number().positive().optional().meta({
    label: 'Exchange rate',
    fold: 'Prices',
    unit: 'for a US dollar',
    help: 'Turns the assumed prices, which are in US dollars, into your currency.',
    advanced: true,
  }),
}

export type Currency = z.output<z.ZodObject<typeof currencyParameters>>

/** Without a rate, the assumed dollars would pass for the user's own money. */
export function requireExchangeRate({ currency, exchangeRate }: Currency): void {
  if (currency === undefined || exchangeRate !== undefined || /^(USD|(US)?\$)$/i.test(currency)) return
  throw new InputError(
    `The prices that you do not give are assumed in US dollars, and must be converted to ${currency}.`,
    phrase`Give ${option('exchangeRate')}: how much of it one dollar buys.`,
  )
}

/** The price that was given, or else the one that is assumed. */
export const priceOr = ({ exchangeRate = 1 }: Currency, given: number | undefined, dollars: number): number =>
  given ?? dollars * exchangeRate

/** A cost that follows from prices that were all given, or not. */
export function costAmount({ currency, exchangeRate }: Currency, value: number, isGiven: boolean): Amount {
  const isInDollars = !isGiven && exchangeRate === undefined
  return {
    value,
    unit: currency ?? (isInDollars ? 'US dollars' : ''),
    basis: isGiven ? 'modelled' : 'assumed',
    isRough: true,
  }
}

/** "2.5 million EUR". */
export const moneyInWords = ({ currency = '' }: Currency, value: number): string =>
  inWords({ value, unit: currency, isRough: true })

/** "800 EUR", or "an assumed 500". */
export const priceInWords = (money: Currency, given: number | undefined, dollars: number): string =>
  `${given === undefined ? 'an assumed ' : ''}${inWords({ value: priceOr(money, given, dollars), unit: money.currency ?? '' })}`
