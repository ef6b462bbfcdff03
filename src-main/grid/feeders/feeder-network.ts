// A grid's devices and ratings, as the feeder engines take them.
import { ASSUMED_SWITCH_HOURS, DEVICE } from '../../engine/feeders/devices'
import type { FeederNetwork } from '../../engine/feeders/network'
import type { SupplyNetwork } from '../../engine/supply/network'
import { numbersNamed } from '../columns/attributes'
import type { Grid } from '../grid'
import { nodeSupply } from '../supply/supply-network'
import { FEEDER_COLUMNS } from './device-columns'

export interface SwitchingRules {
  /** For the devices that have no time of their own. */
  switchHours?: number
  ignoreRatings?: boolean
}

export const hasTies = ({ devices }: Grid): boolean => devices?.open.includes(1) ?? false

/** The values for `count` lines, with `usual` wherever `isGiven` refuses one. */
function filledIn(
  count: number,
  given: Float64Array | undefined,
  isGiven: (value: number) => boolean,
  usual: number,
): Float64Array {
  const values = new Float64Array(count).fill(usual)
  for (let line = 0; given && line < given.length; line++)
    if (isGiven(given[line])) values[line] = given[line]
  return values
}

/** Each line's `rating_mw`, else its rating in the case, with Infinity for none. A grid without MW or ratings has none. */
function ratingsOf(grid: Grid, count: number): Float64Array | undefined {
  const stated = numbersNamed(grid.lines, FEEDER_COLUMNS.ratingMw)
  const ofCase = grid.electrical?.branches.rateA
  if (nodeSupply(grid).unit !== 'MW' || !(stated ?? ofCase)) return undefined
  const rating = filledIn(count, ofCase, (mw) => mw > 0, Infinity)
  for (let line = 0; stated && line < stated.length; line++) if (stated[line] > 0) rating[line] = stated[line]
  return rating.some((mw) => mw < Infinity) ? rating : undefined
}

/** `network` is the grid's. Its DC lines pass no fault, as if they had a breaker at each end. */
export function feederNetwork(grid: Grid, network: SupplyNetwork, rules: SwitchingRules = {}): FeederNetwork {
  const { devices, lines } = grid
  const count = network.from.length
  const kind = new Uint8Array(2 * count).fill(DEVICE.breaker, 2 * lines.count)
  const open = new Uint8Array(2 * count)
  kind.set(devices?.kind ?? [])
  open.set(devices?.open ?? [])
  const usualHours = rules.switchHours ?? ASSUMED_SWITCH_HOURS
  const switchHours = filledIn(count, devices?.switchHours, (hours) => hours >= 0, usualHours)
  return {
    ...network,
    devices: { kind, open, switchHours, success: devices?.success },
    rating: rules.ignoreRatings ? undefined : ratingsOf(grid, count),
  }
}
