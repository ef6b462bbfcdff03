import * as z from 'zod'
import { flagParameter, withMeta } from '../../parameters'
import { rateParameters, type FeederChoices } from '../../shared/feeders/parameters'
import type { Prices } from '../../shared/supply/money'
import type { Financing } from '../financing'

/** The parameters that ask for a plan against the faults of an ordinary year. */
export const DEVICE_KEYS = ['reclosers', 'switches', 'ties']

const MOST_OF_A_KIND = 50

const count = z.int().min(0).max(MOST_OF_A_KIND).optional()
const price = z.number().positive().optional()
const forDevices = { onlyWith: DEVICE_KEYS, forFeeders: true, advanced: true }

/** What `reinforce` takes for placing devices and ties, beside what it shares with the other plans. */
export const faultPlanParameters = {
  reclosers: count.meta({
    label: 'Reclosers',
    forFeeders: true,
    help: 'On feeders: the most reclosers to add. The plan then cuts the minutes lost in an ordinary year.',
  }),
  switches: count.meta({
    label: 'Switches',
    forFeeders: true,
    help: 'On feeders: the most switches to add.',
  }),
  ties: count.meta({
    label: 'New ties',
    forFeeders: true,
    help: 'On feeders with places: the most open ties to build.',
  }),
  goal: z.enum(['saidi', 'benefit']).optional().meta({
    label: 'Goal',
    forFeeders: true,
    help: '“saidi”, the default, saves the most minutes. “benefit” saves the most money, and takes only what pays.',
    onlyWith: DEVICE_KEYS,
  }),
  ...withMeta(rateParameters, { onlyWith: DEVICE_KEYS, forFeeders: true }),
  ...withMeta(
    {
      replaceSwitches: flagParameter('Replace switches', 'Let a recloser take the place of a switch, too.'),
      costPerRecloser: price.meta({
        label: 'Cost per recloser',
        fold: 'Prices',
        help: 'By default an assumed 30,000.',
      }),
      costPerSwitch: price.meta({
        label: 'Cost per switch',
        fold: 'Prices',
        help: 'By default an assumed 8,000.',
      }),
    },
    forDevices,
  ),
}

export type FaultPlanChoices = FeederChoices &
  Financing &
  Omit<Prices, 'crewCost'> &
  z.output<z.ZodObject<typeof faultPlanParameters>> & { maxKm?: number; budget?: number; costPerKm?: number }
