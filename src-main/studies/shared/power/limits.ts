// The limits that a solution is judged by.
import type { Network } from '../../../engine/power/network/case'
import { isRated } from '../../../engine/power/network/flows'
import { InputError } from '../../../errors'
import { option, phrase, type Message } from '../../../messages'
import { counted } from '../../../results/sentences/phrases'

export interface Limits {
  rating: 'a' | 'b' | 'c'
  vmin?: number
  vmax?: number
}

/** A branch without the chosen rating takes the next lower one, so that a blank does not hide an overload. */
function emergencyRatings(
  { branches, inService }: Network,
  rating: 'b' | 'c',
  warn: (message: Message) => void,
): Float64Array {
  const preferred = rating === 'c' ? [branches.rateC, branches.rateB] : [branches.rateB]
  const ratings = branches.rateA.map((normal, k) => preferred.find((column) => column[k] > 0)?.[k] ?? normal)
  const lacking = ratings.filter((mva, k) => inService[k] && isRated(mva) && !(preferred[0][k] > 0)).length
  if (lacking > 0)
    warn(
      `${counted(lacking, 'branch has', 'branches have')} no rating ${rating.toUpperCase()}, so the next lower one is used there.`,
    )
  return ratings
}

/** The network with the chosen limits in the place of its normal ones. */
export function withLimits(
  network: Network,
  { rating, vmin, vmax }: Limits,
  warn: (message: Message) => void,
): Network {
  if (vmin !== undefined && vmax !== undefined && vmin >= vmax)
    throw new InputError(phrase`${option('vmin')} is not below ${option('vmax')}.`, 'Swap them.')
  const { buses, branches } = network
  const isEmergency = rating !== 'a'
  function voltageLimits(normal: Float64Array, emergency?: Float64Array, given?: number): Float64Array {
    const own = isEmergency && emergency ? emergency : normal
    return given === undefined ? own : own.map((limit, bus) => (buses.starPoint?.[bus] ? limit : given))
  }
  return {
    ...network,
    branches: { ...branches, rateA: isEmergency ? emergencyRatings(network, rating, warn) : branches.rateA },
    buses: {
      ...buses,
      vmin: voltageLimits(buses.vmin, buses.emergencyVmin, vmin),
      vmax: voltageLimits(buses.vmax, buses.emergencyVmax, vmax),
    },
  }
}
