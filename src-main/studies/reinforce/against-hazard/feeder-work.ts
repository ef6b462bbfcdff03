// The options for work on feeders, and what is assumed without them.
import * as z from 'zod'
import { FEEDER_WORKS, type FeederWork } from '../../../grid/changes/changes'
import { formatNumber } from '../../../results/sentences/phrases'
import { priceOr, type Currency } from '../../shared/currency'
import { givenOrAssumed } from '../../shared/supply/sentences'

/** Round figures from no source, which the result marks as assumptions. Costs are in US dollars. */
const ASSUMED = { share: 0.5, factor: 1.2, cost: { strengthen: 1000, bury: 5000 } }

export const feederWorkParameters = {
  feederWork: z.enum(FEEDER_WORKS).optional().meta({
    label: 'Work on feeders',
    help: 'By default “strengthen”. Buried feeders are spared by wind altogether.',
  }),
  feederShare: z.number().positive().max(1).optional().meta({
    label: 'Share of the feeders',
    help: 'That is treated in each chosen region, from 0 to 1. By default an assumed 0.5.',
  }),
  feederStrength: z.number().gt(1).max(10).optional().meta({
    label: 'Strength of the feeders',
    help: 'Strengthening multiplies the wind that they withstand by this. By default an assumed 1.2.',
  }),
  costPerCustomer: z.number().positive().optional().meta({
    label: 'Cost per customer',
    fold: 'Prices',
    help: 'For each whose feeder is treated. By default an assumed 1,000 to strengthen it, or 5,000 to bury it.',
  }),
}

type Choices = z.output<z.ZodObject<typeof feederWorkParameters>>

export function feederWorkOf({
  feederWork,
  feederShare: share = ASSUMED.share,
  feederStrength: factor = ASSUMED.factor,
}: Choices): FeederWork {
  return feederWork === 'bury' ? { work: 'bury', share } : { work: 'strengthen', share, factor }
}

export const assumedCostPerCustomer = ({ feederWork = 'strengthen' }: Choices): number =>
  ASSUMED.cost[feederWork]

export const costPerCustomerOf = (choices: Choices & Currency): number =>
  priceOr(choices, choices.costPerCustomer, assumedCostPerCustomer(choices))

/** What the work is taken to do, with each figure marked if it is assumed. */
export function feederEffectInWords({ feederWork, feederShare, feederStrength }: Choices): string {
  const share = `${feederShare === undefined ? 'an assumed ' : ''}${formatNumber(100 * (feederShare ?? ASSUMED.share))}%`
  const effect =
    feederWork === 'bury'
      ? 'are then taken to be safe from wind, though not from floods'
      : `then withstand ${givenOrAssumed(feederStrength, ASSUMED.factor)} times the wind`
  return `The work is offered for ${share} of the feeders behind each node, which ${effect}.`
}

export const isEffectAssumed = ({ feederWork, feederStrength }: Choices): boolean =>
  feederWork !== 'bury' && feederStrength === undefined
