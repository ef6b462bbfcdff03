// An ordinary year on a grid, as the indices that regulators ask for.
import { dot } from '../../../engine/spectral/vectors'
import { total } from '../../../engine/arrays'
import type { Blame } from '../../../engine/feeders/faults/ledger'
import { TOO_MANY_DOUBTFUL_TIES } from '../../../engine/feeders/faults/tie-chances'
import type { FaultRates, FeederNetwork } from '../../../engine/feeders/network'
import { yearOfFaults, type YearOfFaults } from '../../../engine/feeders/reliability'
import { InputError } from '../../../errors'
import type { FeederSetting } from './setting'

/** Means over customers, but for the energy, which is NaN on a grid without MW. */
export interface Indices {
  saifi: number
  saidiHours: number
  caidiHours: number
  energyNotServedMwh: number
}

export interface Year extends YearOfFaults, Indices {
  /** By node. */
  interruptions: Float64Array
  hours: Float64Array
  customerHours: Float64Array
  energyMwh: Float64Array
  /** By the line or node whose faults cause it. */
  lineBlame: Blame
  nodeBlame?: Blame
}

/** The indices of a set of nodes, from its sums. */
export function indicesOf(
  customers: number,
  customerInterruptions: number,
  customerHours: number,
  energyNotServedMwh: number,
): Indices {
  return {
    saifi: customerInterruptions / customers,
    saidiHours: customerHours / customers,
    caidiHours: customerHours / customerInterruptions,
    energyNotServedMwh,
  }
}

/** Runs work that weighs the chances of ties, and words its refusal. */
export function withTiesWeighed<T>(work: () => T): T {
  try {
    return work()
  } catch (error) {
    if (!(error instanceof Error) || error.message !== TOO_MANY_DOUBTFUL_TIES) throw error
    throw new InputError(
      'One fault depends on so many ties with a “success” below 1 that their combinations cannot all be weighed.',
      'Leave “success” empty on all but the doubtful few.',
      { code: 'past-limit' },
    )
  }
}

/** The MWh that a unit of the network's load lacks in an hour without supply; NaN on a grid without MW. */
export const energyFactor = ({ unit }: FeederSetting, loadFactor = 1): number =>
  unit === 'MW' ? loadFactor : NaN

/** `network` is the setting's own, or that with measures. */
export function yearOn(
  setting: FeederSetting,
  network: FeederNetwork,
  rates: FaultRates,
  loadFactor?: number,
): Year {
  const { customers } = setting
  const faults = withTiesWeighed(() => yearOfFaults(network, rates, customers))
  const { ledger } = faults
  const interruptions = ledger.interruptions.byNode()
  const hours = ledger.hours.byNode()
  const factor = energyFactor(setting, loadFactor)
  const customerHours = new Float64Array(hours.length)
  const energyMwh = new Float64Array(hours.length)
  for (let node = 0; node < hours.length; node++) {
    customerHours[node] = hours[node] * customers[node]
    energyMwh[node] = hours[node] * network.load[node] * factor
  }
  return {
    ...faults,
    ...indicesOf(total(customers), dot(interruptions, customers), total(customerHours), total(energyMwh)),
    interruptions,
    hours,
    customerHours,
    energyMwh,
    lineBlame: ledger.blameOn('lines') as Blame,
    nodeBlame: ledger.blameOn('nodes'),
  }
}
