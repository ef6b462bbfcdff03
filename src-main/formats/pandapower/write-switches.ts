// A grid's devices as rows of pandapower's table of switches, and its rates as further columns.
import {
  clearsFaults,
  DEVICE,
  DEVICE_KINDS,
  fromEnd,
  toEnd,
  type Devices,
} from '../../engine/feeders/devices'
import { numbersNamed } from '../../grid/columns/attributes'
import { FEEDER_COLUMNS } from '../../grid/feeders/device-columns'
import type { Grid } from '../../grid/grid'
import { kindsOf } from '../electrical/line-lengths'
import { DEVICE_COLUMN, KIND_COLUMN } from './switchgear'

type Cells = Record<string, string | number | boolean | null>

/** A fuse or a recloser is written as a `CB`, which clears a fault as they do. */
export function deviceCells(devices: Devices | undefined, ...ends: number[]): Cells {
  if (!devices) return { type: null }
  const device = Math.max(DEVICE.switch, ...ends.map((end) => devices.kind[end]))
  return { type: clearsFaults(device) ? 'CB' : 'LBS', [DEVICE_COLUMN]: DEVICE_KINDS[device] }
}

export const endsWithDevices = (devices: Devices | undefined, line: number): number[] =>
  [fromEnd(line), toEnd(line)].filter((end) => devices?.kind[end])

/** Makes a look-up of the rates and times of a node or a line. Position −1 gives the same columns, empty. */
export function reliabilityCells(grid: Grid, of: 'nodes' | 'lines'): (item: number) => Cells {
  const { failuresPerYear, repairHours, switchHours, success } = FEEDER_COLUMNS
  const columns = new Map<string, Float64Array | undefined>()
  for (const name of [failuresPerYear, repairHours]) {
    const values = numbersNamed(grid[of], name)
    if (values) columns.set(name, values)
  }
  const devices = of === 'lines' ? grid.devices : undefined
  if (devices?.switchHours ?? devices?.success) columns.set(switchHours, devices.switchHours)
  if (devices?.success) columns.set(success, devices.success)
  return (item) => Object.fromEntries(Array.from(columns, ([name, values]) => [name, values?.[item] ?? NaN]))
}

/** Makes a look-up of a line's kind, so that a switch or a regulator does not read back as a kilometre of line that can fail. */
export function kindCells({ lines }: Grid): (line: number) => Cells {
  const kindOf = kindsOf(lines)
  const hasOtherKinds = lines.from.some((_, line) => !['', 'line'].includes(kindOf(line)))
  return (line): Cells => (hasOtherKinds ? { [KIND_COLUMN]: kindOf(line) || null } : {})
}
