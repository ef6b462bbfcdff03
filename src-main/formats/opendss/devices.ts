// Relays, reclosers, fuses and switches, each at the terminal that it opens.
import type { DeviceKind } from '../../engine/feeders/devices'
import { FEEDER_COLUMNS } from '../../grid/feeders/device-columns'
import { strongerDevice } from '../../grid/feeders/device-words'
import type { Columns } from '../electrical/case-details'
import type { Omission } from '../import/omissions'
import type { DssCircuit } from './circuit'
import type { DssElement } from './element'
import { itemsOf } from './script'

const KINDS = new Map<string, DeviceKind>([
  ['relay', 'breaker'],
  ['recloser', 'recloser'],
  ['fuse', 'fuse'],
  ['swtcontrol', 'switch'],
])

export type DevicesByTerminal = Map<DssElement, Map<number, DeviceKind>>

export const isDeviceElement = ({ type }: DssElement): boolean => KINDS.has(type)

/** Undefined if it gives no state. Only a switch takes its normal state for its present one, as in OpenDSS. */
function isSetOpen(device: DssElement): boolean | undefined {
  const property = device.latest('action', 'state') ?? (device.type === 'swtcontrol' ? 'normal' : '')
  const byPhase = itemsOf(device.word(property))
  return byPhase.length > 0 ? byPhase.every((state) => /^(o|trip)/.test(state)) : undefined
}

/** Finds where each device sits, and opens or closes that terminal. */
export function applyDevices({ elements }: DssCircuit, omissions: Omission[]): DevicesByTerminal {
  const placed: DevicesByTerminal = new Map()
  for (const device of elements.values()) {
    if (!isDeviceElement(device) || !device.isEnabled) continue
    // Naming what a device watches also names what it opens, until the script says otherwise.
    const switched = elements.get(device.word(device.latest('monitoredobj', 'switchedobj') ?? ''))
    const terminal = device.number(device.latest('monitoredterm', 'switchedterm') ?? '') ?? 1
    const hasTerminal = terminal <= 2 ? [1, 2].includes(terminal) : switched?.values.has(`bus#${terminal}`)
    if (!switched || !hasTerminal) {
      omissions.push({ how: 'left out', what: 'devices at no terminal of the circuit', name: device.label })
      continue
    }
    const isOpen = isSetOpen(device)
    if (isOpen !== undefined) switched.switchTerminal(terminal, { isOpen, step: device.stateStep })
    const atTerminals = placed.get(switched) ?? new Map<number, DeviceKind>()
    const kind = KINDS.get(device.type) ?? 'none'
    atTerminals.set(terminal, strongerDevice(atTerminals.get(terminal) ?? 'none', kind))
    placed.set(switched, atTerminals)
  }
  return placed
}

/** For the branch from an element's first terminal to these others. */
export function deviceColumns(element: DssElement, terminals: number[], devices: DevicesByTerminal): Columns {
  const placed = devices.get(element)
  if (!placed && !element.flag('switch', false)) return {}
  const [from, to] = [[1], terminals].map((atEnd) => {
    const isOpen = atEnd.some((terminal) => element.isOpenAt(terminal))
    const kinds = atEnd.map((terminal) => placed?.get(terminal) ?? 'none')
    return { isOpen, kind: kinds.reduce(strongerDevice, isOpen ? 'switch' : 'none') }
  })
  // A line that is itself a switch has it at its first bus, unless the script shows it to be elsewhere.
  if (from.kind === 'none' && to.kind === 'none' && !placed) from.kind = 'switch'
  const openEnd = from.isOpen ? 'from' : 'to'
  return {
    [FEEDER_COLUMNS.deviceFrom]: from.kind === 'none' ? undefined : from.kind,
    [FEEDER_COLUMNS.deviceTo]: to.kind === 'none' ? undefined : to.kind,
    [FEEDER_COLUMNS.openAt]: from.isOpen !== to.isOpen && element.isEnabled ? openEnd : undefined,
  }
}
