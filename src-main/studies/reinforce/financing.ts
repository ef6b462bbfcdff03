// What a measure costs a year, for any kind of plan.
import * as z from 'zod'
import { percent } from '../../results/sentences/phrases'
import { givenOrAssumed } from '../shared/supply/sentences'

const ASSUMED = { lifetime: 40, discountRate: 0.05 }

export const financingParameters = {
  lifetime: z
    .number()
    .min(1)
    .max(200)
    .optional()
    .meta({ label: 'Life of a measure', fold: 'Prices', unit: 'years', help: 'By default an assumed 40.' }),
  discountRate: z
    .number()
    .min(0)
    .max(0.5)
    .optional()
    .meta({ label: 'Discount rate', fold: 'Prices', help: 'A yearly share; by default an assumed 0.05.' }),
}

export type Financing = z.output<z.ZodObject<typeof financingParameters>>

/** The equal yearly payment that repays a cost of 1 over a measure's life. */
export function yearlyShareOf({
  lifetime = ASSUMED.lifetime,
  discountRate: rate = ASSUMED.discountRate,
}: Financing): number {
  return rate > 0 ? rate / (1 - (1 + rate) ** -lifetime) : 1 / lifetime
}

/** "over an assumed 40 years at 4%". */
export function financingInWords({ lifetime, discountRate }: Financing): string {
  const rate =
    discountRate === undefined ? `an assumed ${percent(ASSUMED.discountRate)}` : percent(discountRate)
  return `over ${givenOrAssumed(lifetime, ASSUMED.lifetime)} years at ${rate}`
}
