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
import { addCharging, CHARGED_AT } from '../../engine/power/network/open-ends'
import { InputError } from '../../errors'
import { withDevices } from '../feeders/device-columns'
import type { Grid } from '../grid'
import { lineLabel } from '../lookup'
import { requireAsset } from './assets'
import type { Change, LineEnd } from './changes'

/** The position of a line's end, as `Devices` numbers them. */
export function requireEnd(grid: Grid, { asset, at }: LineEnd): number {
  if (asset.kind !== 'line')
    throw new InputError('Only a line has devices.', 'Name a line and one of its ends.')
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

/** Only a tie that is open at one end is charged, from its other end. */
function chargedEndOf({ devices }: Grid, line: number): number {
  if (!devices || devices.open[fromEnd(line)] === devices.open[toEnd(line)]) return CHARGED_AT.neither
  return devices.open[toEnd(line)] ? CHARGED_AT.from : CHARGED_AT.to
}

/** The case's shunts hold the charging of its open-ended branches. This brings them up to date for lines that were switched. */
export function withChargingOf(grid: Grid, switched: Iterable<number>): Grid {
  const { electrical, lines } = grid
  if (!electrical) return grid
  const { buses, branches } = electrical
  const moved = [...new Set(switched)].filter(
    (line) => line < branches.x.length && chargedEndOf(grid, line) !== (branches.chargedAt?.[line] ?? 0),
  )
  if (moved.length === 0) return grid
  const chargedAt = sharedArray(Uint8Array, branches.x.length)
  chargedAt.set(branches.chargedAt ?? [])
  const recharged = {
    ...electrical,
    buses: { ...buses, gs: concatenate(Float64Array, [buses.gs]), bs: concatenate(Float64Array, [buses.bs]) },
    branches: { ...branches, chargedAt },
  }
  const network = { ...recharged, from: lines.from, to: lines.to }
  for (const line of moved) {
    addCharging(network, line, chargedAt[line], -1)
    chargedAt[line] = chargedEndOf(grid, line)
    addCharging(network, line, chargedAt[line])
  }
  return { ...grid, electrical: recharged }
}

/** The grid without an open end on these lines, so that none of them is a tie. */
export function withoutTies(grid: Grid, lines: Iterable<number>): Grid {
  const { devices } = grid
  const ties = devices ? [...lines].filter((line) => isTie(devices, line)) : []
  if (!devices || ties.length === 0) return grid
  const open = concatenate(Uint8Array, [devices.open])
  for (const line of ties) open.fill(0, fromEnd(line), toEnd(line) + 1)
  return { ...grid, devices: { ...devices, open } }
}

/** The grid with the devices at these ends open, and so their lines out of service. */
export function withEndsOpened(grid: Grid, ends: Int32Array): Grid {
  const { devices, lines } = grid
  if (!devices || ends.length === 0) return grid
  const open = concatenate(Uint8Array, [devices.open])
  const inService = concatenate(Uint8Array, [lines.inService])
  for (const end of ends) {
    open[end] = 1
    inService[lineOfEnd(end)] = 0
  }
  const opened = { ...grid, devices: { ...devices, open }, lines: { ...lines, inService } }
  return withChargingOf(opened, ends.map(lineOfEnd))
}

/** Copies of a grid's devices and of its lines' states, on which changes are made one after another. */
class Switching {
  readonly devices: Devices
  readonly inService: Uint8Array
  /** The lines that were opened or closed. */
  readonly operated: number[] = []
  private hasOwnHours = false

  constructor(private readonly grid: Grid) {
    const devices = grid.devices as Devices
    const copy = (flags: Uint8Array): Uint8Array => concatenate(Uint8Array, [flags])
    this.devices = { ...devices, kind: copy(devices.kind), open: copy(devices.open) }
    this.inService = copy(grid.lines.inService)
  }

  make(change: Change): void {
    const { grid } = this
    if (change.type === 'open-device') this.open(requireEnd(grid, change))
    else if (change.type === 'set-device') this.place(requireEnd(grid, change), change)
    else if (change.type === 'switch') this.close(requireAsset(grid, change.asset))
  }

  makeTie(line: number): void {
    for (const end of [fromEnd(line), toEnd(line)]) {
      this.devices.kind[end] = DEVICE.switch
      this.open(end)
    }
  }

  private open(end: number): void {
    const line = lineOfEnd(end)
    if (!this.devices.kind[end])
      throw new InputError(
        `The line ${lineLabel(this.grid, line)} has no device to open at that end.`,
        'Put a switch there first, or switch the whole line off.',
      )
    // Opening a device must not make a tie of a line that is out of service.
    if (!this.inService[line] && !isTie(this.devices, line)) return
    this.devices.open[end] = 1
    this.inService[line] = 0
    this.operated.push(line)
  }

  private close(line: number): void {
    this.devices.open.fill(0, fromEnd(line), toEnd(line) + 1)
    this.inService[line] = 1
    this.operated.push(line)
  }

  private place(end: number, { device, switchHours }: Change & { type: 'set-device' }): void {
    const { kind, open } = this.devices
    const line = lineOfEnd(end)
    kind[end] = DEVICE[device]
    if (switchHours !== undefined) this.editableHours()[line] = switchHours
    if (kind[end] || !open[end]) return
    // Where an open device is taken away, the conductor is joined through.
    open[end] = 0
    this.inService[line] = 1 - open[otherEnd(end)]
    this.operated.push(line)
  }

  private editableHours(): Float64Array {
    if (!this.hasOwnHours) {
      const hours = sharedArray(Float64Array, this.inService.length).fill(NaN)
      hours.set(this.devices.switchHours ?? [])
      this.devices.switchHours = hours
      this.hasOwnHours = true
    }
    return this.devices.switchHours as Float64Array
  }
}

const changesDevice = ({ type }: Change): boolean => type === 'set-device' || type === 'open-device'

const switchesLineOn = (change: Change): boolean =>
  change.type === 'switch' && change.on && change.asset.kind === 'line'

/**
 * The grid, which has its new lines already, with devices placed, opened and closed in the order of the changes. A tie
 * that is switched on is closed at both ends. What is switched off is an outage, and is left to the caller.
 */
export function withDevicesChanged(longer: Grid, changes: readonly Change[]): Grid {
  const newTies = changes.flatMap((change) => (change.type === 'add-line' && change.isTie ? [change.id] : []))
  if (!longer.devices && newTies.length === 0 && !changes.some(changesDevice)) return longer
  const grid = withDevices(longer, true)
  const steps = changes.filter((change) => changesDevice(change) || switchesLineOn(change))
  if (newTies.length + steps.length === 0) return grid
  const switching = new Switching(grid)
  for (const id of newTies) switching.makeTie(requireAsset(grid, { kind: 'line', id }))
  for (const change of steps) switching.make(change)
  const { devices, inService, operated } = switching
  return withChargingOf({ ...grid, devices, lines: { ...grid.lines, inService } }, operated)
}
