import * as z from 'zod'
import { flagParameter } from '../../parameters'

/** The choices of model that the power flow and the contingency analysis share. */
export const modelParameters = {
  dc: flagParameter('DC flow', 'The linear model: active power only, with no losses.'),
  qLimits: flagParameter('Reactive limits', 'A generator at its limit stops holding its voltage.'),
  distributedSlack: flagParameter(
    'Distributed slack',
    'The generators that form a grid share the imbalance, in proportion to Pmax and within their limits.',
  ),
  controls: flagParameter(
    'Move taps and shunts',
    'Tap changers, phase shifters and stepped shunts move to hold their bands.',
    true,
  ),
  flat: flagParameter('Flat start', 'Ignore the voltages stored in the case.', true),
}

/** How a real grid responds, which the window and the report assume. The command keeps MATPOWER's defaults. */
export const REALISTIC_MODEL = { qLimits: true, distributedSlack: true }

const voltageLimit = (label: string): z.ZodOptional<z.ZodNumber> =>
  z
    .number()
    .positive()
    .max(2)
    .optional()
    .meta({ label, unit: 'pu', help: 'For every bus, in place of the case’s own.', advanced: true })

export const limitParameters = {
  rating: z.enum(['a', 'b', 'c']).default('a').meta({
    label: 'Rating',
    help: 'a is normal; b and c are the emergency ratings, with the emergency voltage limits.',
  }),
  vmin: voltageLimit('Lowest voltage'),
  vmax: voltageLimit('Highest voltage'),
}
