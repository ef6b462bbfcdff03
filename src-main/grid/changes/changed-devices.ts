// What a scenario does to a grid's devices.
import { concatenate, sharedArray } from '../../engine/arrays'
import {
  DEVICE,
  fromEnd,
  isTie,
  lineOfEnd,
  otherEnd,
  toEnd,
  type Devices,
} from '../../engine/feeders/devices'
import { InputError } from '../../errors'
import type { Grid } from '../grid'
import { lineLabel } from '../lookup'
import { requireAsset } from './assets'
import type { Change, LineEnd } from './changes'

/** The position of a line's end, as `Devices` numbers them. */
export function requireEnd(grid: Grid, { asset, at }: LineEnd): number {
  const line = requireAsset(grid, asset)
  const node = requireAsset(grid, { kind: 'node', id: at })
  if (grid.lines.from[line] === node) return fromEnd(line)
  if (grid.lines.to[line] === node) return toEnd(line)
  throw new InputError(
    `The line ${lineLabel(grid, line)} does not end at “${at}”.`,
    'Name one of its ends.',
    {
      code: 'unknown-id',
    },
  )
}

/** A copy of the grid's devices that covers its new lines too. */
function editableDevices({ devices, lines }: Grid): Devices {
  const padded = (values: Float64Array): Float64Array =>
    concatenate(Float64Array, [values, new Float64Array(lines.count - values.length).fill(NaN)])
  const kind = sharedArray(Uint8Array, 2 * lines.count)
  const open = sharedArray(Uint8Array, 2 * lines.count)
  kind.set(devices?.kind ?? [])
  open.set(devices?.open ?? [])
  return {
    kind,
    open,
    switchHours: padded(devices?.switchHours ?? new Float64Array()),
    success: devices?.success && padded(devices.success),
  }
}

const concernsDevices = ({ devices }: Grid, change: Change): boolean => {
  if (change.type === 'add-line') return devices !== undefined || change.isTie === true
  if (change.type === 'switch') return devices !== undefined && change.asset.kind === 'line'
  return change.type === 'set-device' || change.type === 'open-device'
}

/**
 * The grid, which has its new lines already, with devices placed, opened and closed. A tie that is switched on is closed at
 * both ends. One that is switched off is out, and no switching can close it.
 */
export function withDevicesChanged(grid: Grid, changes: readonly Change[]): Grid {
  const relevant = changes.filter((change) => concernsDevices(grid, change) || change.type === 'switch')
  if (!relevant.some((change) => concernsDevices(grid, change))) return grid
  const devices = editableDevices(grid)
  const { kind, open, switchHours } = devices
  const inService = concatenate(Uint8Array, [grid.lines.inService])
  const switchedOff = new Set<number>()

  function openEnd(end: number): void {
    const line = lineOfEnd(end)
    if (!kind[end])
      throw new InputError(
        `The line ${lineLabel(grid, line)} has no device to open at that end.`,
        'Put a switch there first, or switch the whole line off.',
      )
    if (switchedOff.has(line) || !(inService[line] || isTie(devices, line))) return
    open[end] = 1
    inService[line] = 0
  }

  for (const change of relevant) {
    if (change.type === 'add-line' && change.isTie) {
      const line = requireAsset(grid, { kind: 'line', id: change.id })
      kind.fill(DEVICE.switch, fromEnd(line), toEnd(line) + 1)
      openEnd(fromEnd(line))
      openEnd(toEnd(line))
    } else if (change.type === 'switch' && change.asset.kind === 'line') {
      const line = requireAsset(grid, change.asset)
      open.fill(0, fromEnd(line), toEnd(line) + 1)
      if (change.on) {
        inService[line] = 1
        switchedOff.delete(line)
      } else switchedOff.add(line)
    } else if (change.type === 'open-device') openEnd(requireEnd(grid, change))
    else if (change.type === 'set-device') {
      const end = requireEnd(grid, change)
      kind[end] = DEVICE[change.device]
      if (change.switchHours !== undefined && switchHours) switchHours[lineOfEnd(end)] = change.switchHours
      // Where an open device is taken away, the conductor is joined through.
      if (!kind[end] && open[end]) {
        open[end] = 0
        inService[lineOfEnd(end)] = 1 - open[otherEnd(end)]
      }
    }
  }
  return { ...grid, devices, lines: { ...grid.lines, inService } }
}
