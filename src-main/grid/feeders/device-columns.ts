// A grid's devices, from the columns of its lines and back.
import { sharedArray } from '../../engine/arrays'
import { DEVICE, DEVICE_KINDS, fromEnd, toEnd, type Devices } from '../../engine/feeders/devices'
import { attributeNamed, numbersNamed } from '../columns/attributes'
import { TextBuilder } from '../columns/text-builder'
import type { TextColumn } from '../columns/text-column'
import type { Attribute, Grid, Lines } from '../grid'
import {
  devicesIn,
  holdsDevices,
  isDevice,
  OPEN_AT,
  OPEN_AT_WORDS,
  openEndsIn,
  UNKNOWN_WORD,
} from './device-words'

/**
 * The attributes that describe a feeder. The readers add them where a file has other names or units. The first five
 * become `Grid.devices`, and then leave the attributes.
 */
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

export const isFeederColumn = ({ name }: Attribute): boolean => Object.values(FEEDER_COLUMNS).includes(name)

/** Reads columns, and remembers those that it has read in full. */
class DeviceColumns {
  readonly typed = new Set<Attribute['values']>()

  constructor(private readonly lines: Lines) {}

  codes(name: string, codesIn: (cells: TextColumn) => Uint8Array): Uint8Array | undefined {
    const cells = attributeNamed(this.lines, name)
    if (!cells || !('offsets' in cells)) return undefined
    const codes = codesIn(cells)
    if (!codes.includes(UNKNOWN_WORD)) this.typed.add(cells)
    return codes
  }

  /** A column with a number outside 0..`most` means something else. The lines that were typed earlier keep their values. */
  numbers(name: string, most: number, earlier?: Float64Array): Float64Array | undefined {
    let values = numbersNamed(this.lines, name)
    for (let line = 0; values && line < values.length; line++)
      if (values[line] < 0 || values[line] > most) values = undefined
    if (values) this.typed.add(values)
    if (!earlier) return values
    const merged = sharedArray(Float64Array, this.lines.count).fill(NaN)
    merged.set(values ?? [])
    merged.set(earlier)
    return merged
  }
}

/** A line that is out of service and has a device is a tie: open where `openAt` says, or else at every device. */
function openEndsOf({ inService }: Lines, kind: Uint8Array, first: number, openAt?: Uint8Array): Uint8Array {
  const open = sharedArray(Uint8Array, kind.length)
  for (let line = inService.indexOf(0, first); line >= 0; line = inService.indexOf(0, line + 1)) {
    const ends = [fromEnd(line), toEnd(line)]
    if (!ends.some((end) => kind[end])) continue
    const stated = openAt?.[line] ?? OPEN_AT.unsaid
    ends.forEach((end, side) => {
      open[end] = stated > OPEN_AT.both ? Number(kind[end] > 0) : (stated >> side) & 1
      if (open[end]) kind[end] ||= DEVICE.switch
    })
  }
  return open
}

/**
 * The grid with devices for all its lines: those that it has, and for any further lines those that their columns give.
 * A grid without any device gets none, unless `evenIfNone` is set.
 */
export function withDevices(grid: Grid, evenIfNone = false): Grid {
  const { lines, devices: earlier } = grid
  const first = (earlier?.kind.length ?? 0) / 2
  if (earlier && first === lines.count) return grid
  const columns = new DeviceColumns(lines)
  const sides = [FEEDER_COLUMNS.deviceFrom, FEEDER_COLUMNS.deviceTo].map((name) =>
    columns.codes(name, devicesIn),
  )
  if (!earlier && !evenIfNone && !holdsDevices(sides)) return grid

  const kind = sharedArray(Uint8Array, 2 * lines.count)
  kind.set(earlier?.kind ?? [])
  sides.forEach((codes, side) => {
    for (let line = first; codes && line < lines.count; line++)
      if (codes[line] !== UNKNOWN_WORD) kind[fromEnd(line) + side] = codes[line]
  })
  const open = openEndsOf(lines, kind, first, columns.codes(FEEDER_COLUMNS.openAt, openEndsIn))
  open.set(earlier?.open ?? [])
  const devices: Devices = {
    kind,
    open,
    switchHours: columns.numbers(FEEDER_COLUMNS.switchHours, Infinity, earlier?.switchHours),
    success: columns.numbers(FEEDER_COLUMNS.success, 1, earlier?.success),
  }
  const attributes = lines.attributes.filter(
    (attribute) => !isFeederColumn(attribute) || !columns.typed.has(attribute.values),
  )
  return { ...grid, devices, lines: { ...lines, attributes } }
}

/** A column of text with a word for each line. */
export function wordColumn(count: number, wordOf: (line: number) => string): TextColumn {
  const words = new TextBuilder()
  words.reserve(count, 0)
  for (let line = 0; line < count; line++) words.add(wordOf(line))
  return words.finish()
}

export const deviceWord = (code: number): string => (isDevice(code) ? DEVICE_KINDS[code] : '')

/** The columns from which the readers of tables find these devices again. */
export function deviceAttributes({ devices, lines: { count } }: Grid): Attribute[] {
  if (!devices) return []
  const { kind, open, switchHours, success } = devices
  function openAt(line: number): string {
    const ends = open[fromEnd(line)] + 2 * open[toEnd(line)]
    return ends ? OPEN_AT_WORDS[ends] : ''
  }
  const columns = {
    [FEEDER_COLUMNS.deviceFrom]: wordColumn(count, (line) => deviceWord(kind[fromEnd(line)])),
    [FEEDER_COLUMNS.deviceTo]: wordColumn(count, (line) => deviceWord(kind[toEnd(line)])),
    [FEEDER_COLUMNS.openAt]: wordColumn(count, openAt),
    [FEEDER_COLUMNS.switchHours]: switchHours,
    [FEEDER_COLUMNS.success]: success,
  }
  return Object.entries(columns).flatMap(([name, values]) => (values ? [{ name, values }] : []))
}
