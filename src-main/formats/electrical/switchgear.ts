// The devices of a case's branch, as the columns from which a grid gets them.
import type { DeviceKind } from '../../engine/feeders/devices'
import { FEEDER_COLUMNS } from '../../grid/feeders/device-columns'
import { OPEN_AT_WORDS, strongerDevice } from '../../grid/feeders/device-words'
import type { Columns } from './case-details'

/** What stands between one end of a branch and its bus. */
export interface Switchgear {
  device: DeviceKind
  isOpen: boolean
}

export const NO_SWITCHGEAR: Switchgear = { device: 'none', isOpen: false }

export const inSeries = (one: Switchgear, other: Switchgear = NO_SWITCHGEAR): Switchgear => ({
  device: strongerDevice(one.device, other.device),
  isOpen: one.isOpen || other.isOpen,
})

/** A branch is a tie only if it `isUsable`, which means that nothing but its open devices keeps it out of service. */
export function switchgearColumns([from, to]: Switchgear[], isUsable: boolean): Columns {
  if (from.device === 'none' && to.device === 'none') return {}
  const openEnds = isUsable ? Number(from.isOpen) + 2 * Number(to.isOpen) : 0
  return {
    [FEEDER_COLUMNS.deviceFrom]: from.device,
    [FEEDER_COLUMNS.deviceTo]: to.device,
    [FEEDER_COLUMNS.openAt]: OPEN_AT_WORDS[openEnds],
  }
}
