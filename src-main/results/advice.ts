// What a result advises, as data, so that a report can rank it and leave out what gains nothing.
import { inWords, rounded, type Amount } from './amounts'

export interface Advice {
  /** An order that names its site or place: "Put a recloser at Mill Street". */
  action: string
  /** What follows "it": "saves 12 minutes a year". */
  effect: string
  /** The figure in `effect`. */
  gain: Amount
  /** The gain is all that is at stake there, of which the action may save only a part. */
  isUpperBound?: boolean
  cost?: Amount
  /** The same for any two pieces of advice about one asset, such as "line 12". */
  asset?: string
  /** It holds only if the grid's failure rates do. */
  restsOnRates?: boolean
}

export const costWithBasis = (cost: Amount): string =>
  `${cost.basis === 'assumed' ? 'an assumed ' : ''}${inWords(cost)}`

export function adviceInWords({ action, effect, cost }: Advice): string {
  const price = cost ? `, for ${costWithBasis(cost)}` : ''
  return `${action}${price}: it ${effect}.`
}

/** A gain that would be shown as nothing is none. */
export const gainsAnything = ({ gain }: Advice): boolean => rounded(gain) > 0
