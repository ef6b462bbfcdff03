// The limits that a solution is judged by.
import * as z from 'zod'
import type { Network } from '../../../engine/power/network/case'
import { isRated } from '../../../engine/power/network/flows'
import { InputError } from '../../../errors'
import { option, phrase, type Message } from '../../../messages'
import { counted } from '../../../results/sentences/phrases'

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

export interface Limits {
  rating: 'a' | 'b' | 'c'
  vmin?: number
  vmax?: number
}

/** The network with the chosen limits in the place of its normal ones. */
export function withLimits(
  network: Network,
  { rating, vmin, vmax }: Limits,
  warn: (message: Message) => void,
): Network {
  if (vmin !== undefined && vmax !== undefined && vmin >= vmax)
    throw new InputError(phrase`${option('vmin')} is not below ${option('vmax')}.`, 'Swap them.')
  const { buses, branches, inService } = network
  const emergency = rating !== 'a'
  const voltages = (normal: Float64Array, wider: Float64Array | undefined, given?: number): Float64Array => {
    const own = (emergency && wider) || normal
    return given === undefined ? own : own.map((limit, bus) => (buses.starPoint?.[bus] ? limit : given))
  }
  // An emergency rating that was never filled in must not hide an overload.
  const choices = { a: [], b: [branches.rateB], c: [branches.rateC, branches.rateB] }[rating]
  const rateA = emergency
    ? branches.rateA.map((normal, k) => choices.find((column) => column[k] > 0)?.[k] ?? normal)
    : branches.rateA
  const lacking = emergency
    ? rateA.filter((mva, k) => inService[k] && isRated(mva) && !(choices[0][k] > 0)).length
    : 0
  if (lacking > 0)
    warn(
      `${counted(lacking, 'branch has', 'branches have')} no rating ${rating.toUpperCase()}, so the next lower one is used there.`,
    )
  return {
    ...network,
    branches: { ...branches, rateA },
    buses: {
      ...buses,
      vmin: voltages(buses.vmin, buses.emergencyVmin, vmin),
      vmax: voltages(buses.vmax, buses.emergencyVmax, vmax),
    },
  }
}
