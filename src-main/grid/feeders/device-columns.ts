// A grid's devices, from the columns of its lines.
import { sharedArray } from '../../engine/arrays'
import { DEVICE, DEVICE_KINDS, fromEnd, toEnd, type Devices } from '../../engine/feeders/devices'
import { attributeNamed, numbersNamed } from '../columns/attributes'
import { textAt } from '../columns/text-column'
import type { Grid, Lines } from '../grid'

/** The attributes that describe a feeder. The readers add them where a file has other names or units. */
export const FEEDER_COLUMNS = {
  deviceFrom: 'device_from',
  deviceTo: 'device_to',
  openAt: 'open_at',
  switchHours: 'switch_h',
  success: 'success',
  failuresPerYear: 'failures_per_year',
  repairHours: 'repair_h',
  ratingMw: 'rating_mw',
  lengthKm: 'length_km',
}

/** Calls `visit` for each line whose cell in this column holds text. */
function forEachWord(lines: Lines, name: string, visit: (line: number, word: string) => void): void {
  const values = attributeNamed(lines, name)
  if (!values || !('offsets' in values)) return
  for (let line = 0; line < lines.count; line++)
    if (values.offsets[line + 1] > values.offsets[line]) visit(line, textAt(values, line).toLowerCase())
}

function devicesInColumns(lines: Lines): Devices | undefined {
  const kind = sharedArray(Uint8Array, 2 * lines.count)
  const codeOf = (word: string): number => Math.max(0, (DEVICE_KINDS as readonly string[]).indexOf(word))
  forEachWord(lines, FEEDER_COLUMNS.deviceFrom, (line, word) => {
    kind[fromEnd(line)] = codeOf(word)
  })
  forEachWord(lines, FEEDER_COLUMNS.deviceTo, (line, word) => {
    kind[toEnd(line)] = codeOf(word)
  })
  if (!kind.some(Boolean)) return undefined
  const open = sharedArray(Uint8Array, 2 * lines.count)
  for (let end = 0; end < kind.length; end++) if (kind[end] && !lines.inService[end >> 1]) open[end] = 1
  forEachWord(lines, FEEDER_COLUMNS.openAt, (line, word) => {
    if ((word !== 'from' && word !== 'to') || !(open[fromEnd(line)] || open[toEnd(line)])) return
    const [opened, closed] = word === 'from' ? [fromEnd(line), toEnd(line)] : [toEnd(line), fromEnd(line)]
    open[opened] = 1
    open[closed] = 0
    kind[opened] ||= DEVICE.switch
  })
  return {
    kind,
    open,
    switchHours: numbersNamed(lines, FEEDER_COLUMNS.switchHours),
    success: numbersNamed(lines, FEEDER_COLUMNS.success),
  }
}

/** The grid with the devices that its lines' columns give, unless its reader listed them itself. */
export function withDevices(grid: Grid): Grid {
  const devices = grid.devices ?? devicesInColumns(grid.lines)
  return devices === grid.devices ? grid : { ...grid, devices }
}
