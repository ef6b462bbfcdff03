import type { Loss } from '../../supply/network'

/** `unserved` and `customersOut` include the feeders' part. The last four need crews; `hours` is when the last repair ends. */
export const LOSS_QUANTITIES = [
  'unserved',
  'customersOut',
  'feederUnserved',
  'feederCustomers',
  'energy',
  'customerHours',
  'hours',
  'crewHours',
] as const

export type LossQuantity = (typeof LOSS_QUANTITIES)[number]

export type Losses<Value = number> = Record<LossQuantity, Value>

export const lossesFrom = <Value>(valueOf: (quantity: LossQuantity) => Value): Losses<Value> =>
  Object.fromEntries(LOSS_QUANTITIES.map((quantity) => [quantity, valueOf(quantity)])) as Losses<Value>

/** The part of the loss that arises in the network, and not in the feeders behind it. */
export const lossInNetwork = ({ unserved, customersOut, feederUnserved, feederCustomers }: Losses): Loss => ({
  unserved: Math.max(0, unserved - feederUnserved),
  customersOut: Math.max(0, customersOut - feederCustomers),
})
