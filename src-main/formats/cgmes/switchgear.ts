// The devices of a node-breaker model, most of which lie within a bus, between a branch and the busbar.
import { DEVICE, type DeviceKind } from '../../engine/feeders/devices'
import { strongerDevice } from '../../grid/feeders/device-words'
import type { Columns } from '../electrical/case-details'
import { NO_SWITCHGEAR, switchgearColumns } from '../electrical/switchgear'
import { INERT, SWITCHES, type End } from './buses'
import type { CimObject } from './model'
import type { CgmesImport } from './reading'

const PROTECTION: Record<string, DeviceKind> = {
  Breaker: 'breaker',
  DisconnectingCircuitBreaker: 'breaker',
  Recloser: 'recloser',
  Fuse: 'fuse',
}

const deviceOfClass = ({ type }: CimObject): DeviceKind => PROTECTION[type] ?? 'switch'

/** A terminal from which a search goes on, and the best protection on the way to it. */
interface Reached {
  terminal: CimObject
  device: DeviceKind
}

/** The other terminals at this one's ConnectivityNode. A bus-branch model has none. */
function terminalsBeside({ model }: CgmesImport, terminal: CimObject): CimObject[] {
  const node = model.ref(terminal, 'ConnectivityNode')
  return node
    ? model.referring(node, 'Terminal', 'ConnectivityNode').filter((other) => other !== terminal)
    : []
}

/**
 * What separates a branch from the rest of its bus. A route through closed switches counts as its best device, and the
 * least protected route decides: a breaker with a closed bypass is only a switch.
 */
function deviceBeside(reading: CgmesImport, { terminal: start, bus }: End): DeviceKind {
  const { model, buses } = reading
  const passed = new Set<CimObject>()
  const waiting: Reached[] = [{ terminal: start, device: 'none' }]
  while (waiting.length > 0) {
    waiting.sort((a, b) => DEVICE[b.device] - DEVICE[a.device])
    const { terminal, device } = waiting.pop() as Reached
    for (const other of terminalsBeside(reading, terminal)) {
      const equipment = model.ref(other, 'ConductingEquipment')
      if (!equipment || other === start || passed.has(equipment)) continue
      if (!SWITCHES.includes(equipment.type)) {
        if (equipment.type === 'BusbarSection' || !INERT.test(equipment.type)) return device
        continue
      }
      const far = buses.terminalsOf(equipment).find((one) => one !== other)
      if (!far || !buses.isClosed(equipment)) continue
      // A switch that leads to another bus is a branch, and has its own device.
      if (buses.busAt(far) !== bus) return device
      passed.add(equipment)
      waiting.push({ terminal: far, device: strongerDevice(device, deviceOfClass(equipment)) })
    }
  }
  return 'none'
}

/**
 * The kind and the devices of a branch with these ends, of which a winding has only the first. A terminal that is
 * disconnected makes a tie only where the model has a device to close it with.
 */
export function branchColumns(reading: CgmesImport, object: CimObject, ends: End[]): Columns {
  const inService = object.flag('inService', true)
  if (SWITCHES.includes(object.type)) {
    const own = { device: deviceOfClass(object), isOpen: !reading.buses.isClosed(object) }
    return { kind: 'switch', ...switchgearColumns([own, NO_SWITCHGEAR], inService) }
  }
  const switchgear = ends.map((end) => ({ device: deviceBeside(reading, end), isOpen: !end.closed }))
  const canClose = switchgear.every(({ device, isOpen }) => !isOpen || device !== 'none')
  return {
    kind: object.type === 'PowerTransformer' ? 'transformer' : 'line',
    ...switchgearColumns([...switchgear, NO_SWITCHGEAR], inService && canClose),
  }
}
