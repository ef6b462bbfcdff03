// A line's devices as the inspector shows them, and the changes that make them what the user has chosen.
import { DEVICE_KINDS, fromEnd, nodeAtEnd, toEnd } from '../engine/feeders/devices'
import { assetAt, findAsset } from '../grid/changes/assets'
import { changedGrid } from '../grid/changes/changed-grid'
import type { Change } from '../grid/changes/changes'
import type { Grid } from '../grid/grid'
import { nodeId } from '../grid/lookup'
import type { EndDevice, LineDevices } from './protocol'

export const endDeviceOf = ({ devices }: Grid, end: number): EndDevice => ({
  device: DEVICE_KINDS[devices?.kind[end] ?? 0],
  isOpen: devices?.open[end] === 1,
})

export function devicesOn(grid: Grid, line: number): LineDevices {
  const hours = grid.devices?.switchHours?.[line] ?? NaN
  return {
    ends: [endDeviceOf(grid, fromEnd(line)), endDeviceOf(grid, toEnd(line))],
    switchHours: Number.isNaN(hours) ? undefined : hours,
  }
}

/**
 * The scenario's changes, with those to this line's devices replaced by the fewest that give the wanted ones. So a device
 * that is put back as it was read leaves no change behind.
 */
export function withLineDevices(
  asRead: Grid,
  changes: readonly Change[],
  line: number,
  wanted: LineDevices,
): Change[] {
  const newLines = changes.filter(({ type }) => type === 'add-line')
  const base = changedGrid(asRead, newLines)
  const asset = assetAt(base, 'line', line)
  const before = devicesOn(base, line)
  const wasTie = before.ends.some(({ isOpen }) => isOpen)
  const isOnLine = (change: Change): boolean =>
    'asset' in change && change.asset.kind === 'line' && findAsset(base, change.asset) === line
  const operatesDevices = (change: Change): boolean =>
    change.type === 'switch' ? wasTie && change.on : change.type !== 'harden'
  const kept = changes.filter((change) => !(isOnLine(change) && operatesDevices(change)))
  const isSwitchedOff = kept.some((change) => isOnLine(change) && change.type === 'switch' && !change.on)

  const ends = [fromEnd(line), toEnd(line)].map((end, side) => ({
    place: { asset, at: nodeId(base, nodeAtEnd(base.lines, end)) },
    was: before.ends[side],
    device: wanted.ends[side].device,
    isOpen: wanted.ends[side].isOpen && wanted.ends[side].device !== 'none',
  }))
  const switchHours = wanted.switchHours === before.switchHours ? undefined : wanted.switchHours
  const replaced = ends.filter(({ was, device }) => device !== was.device)
  // A time alone is set by putting one of the devices there again.
  const retimed = switchHours === undefined ? [] : ends.filter(({ device }) => device !== 'none').slice(0, 1)
  const placing = (replaced.length > 0 ? replaced : retimed).map(({ place, device }): Change => ({
    type: 'set-device',
    ...place,
    device,
    switchHours,
  }))
  if (isSwitchedOff) return [...kept, ...placing]

  // Switching a line on closes both its ends, so any that should stay open is opened again.
  const mustClose = ends.some(({ was, device, isOpen }) => was.isOpen && !isOpen && device !== 'none')
  const closing: Change[] = mustClose ? [{ type: 'switch', asset, on: true }] : []
  const opening = ends
    .filter(({ was, isOpen }) => isOpen && (mustClose || !was.isOpen))
    .map(({ place }): Change => ({ type: 'open-device', ...place }))
  return [...kept, ...closing, ...placing, ...opening]
}

/** The changes, with both ends of a tie closed. `edited` is the grid as they leave it. */
export function withTieClosed(
  asRead: Grid,
  edited: Grid,
  changes: readonly Change[],
  line: number,
): Change[] {
  const { ends, switchHours } = devicesOn(edited, line)
  const closed = (end: EndDevice): EndDevice => ({ ...end, isOpen: false })
  return withLineDevices(asRead, changes, line, { ends: [closed(ends[0]), closed(ends[1])], switchHours })
}
