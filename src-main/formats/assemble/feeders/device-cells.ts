// A line table's devices, and which of its lines are ties.
import { sharedArray } from '../../../engine/arrays'
import { DEVICE } from '../../../engine/feeders/devices'
import { TextBuilder } from '../../../grid/columns/text-builder'
import { textAt, type TextColumn } from '../../../grid/columns/text-column'
import { deviceWord, FEEDER_COLUMNS, wordColumn } from '../../../grid/feeders/device-columns'
import {
  devicesIn,
  holdsDevices,
  isDevice,
  OPEN_AT,
  OPEN_AT_WORDS,
  openEndsIn,
  UNKNOWN_WORD,
} from '../../../grid/feeders/device-words'
import type { Attribute } from '../../../grid/grid'
import { counted } from '../../../results/sentences/phrases'
import { Flagged, rowIn, warning } from '../../import/findings'
import { asText } from '../merge'
import { reasonFinder } from '../rows/status'
import type { FeederTable } from './feeder-table'
import { deviceOfTitle, FEEDER_NAMES } from './names'

/** A column of words, with the code of each. */
interface WordColumn {
  attribute: Attribute
  cells: TextColumn
  codes: Uint8Array
}

function wordsUnder(
  feeder: FeederTable,
  names: string[],
  codesIn: (cells: TextColumn) => Uint8Array,
): WordColumn | undefined {
  const attribute = feeder.find(names)
  if (!attribute) return undefined
  const cells = asText(attribute.values)
  return { attribute, cells, codes: codesIn(cells) }
}

function acceptsWords(feeder: FeederTable, column: WordColumn, verdict: string, remedy: string): boolean {
  const { attribute, cells, codes } = column
  const unknown: number[] = []
  for (let at = codes.indexOf(UNKNOWN_WORD); at >= 0; at = codes.indexOf(UNKNOWN_WORD, at + 1))
    unknown.push(at)
  return feeder.accepts(attribute.name, unknown, (index) => ({
    cause: `“${textAt(cells, index).slice(0, 60)}” under ${attribute.name} ${verdict}.`,
    remedy,
  }))
}

/** Gives a column of devices its usual name, and returns its codes. */
function takeDevices(feeder: FeederTable, name: string, column?: WordColumn): Uint8Array | undefined {
  const remedy = 'Write breaker, recloser, fuse or switch, or leave the cell empty.'
  if (!column || !acceptsWords(feeder, column, 'is no kind of device', remedy)) return undefined
  feeder.put(name, column.cells, column.attribute)
  return column.codes
}

/** In a table of switches, each row is a device: of its `type` if that is known, and else as the table is called. */
function devicesOfSwitchTable(feeder: FeederTable, usual: string): Uint8Array {
  const { count } = feeder.fields
  const types = wordsUnder(feeder, ['type', 'switchtype', 'kind', ...FEEDER_NAMES.device], devicesIn)?.codes
  const cells = wordColumn(count, (line) => deviceWord(types?.[line] ?? DEVICE.none) || usual)
  feeder.put(FEEDER_COLUMNS.deviceFrom, cells)
  return devicesIn(cells)
}

/** The codes of the devices at the from ends and at the to ends. */
function readDevices(feeder: FeederTable): (Uint8Array | undefined)[] {
  const { deviceFrom, deviceTo } = FEEDER_COLUMNS
  const [from, to] = [FEEDER_NAMES.deviceFrom, FEEDER_NAMES.deviceTo].map((names) =>
    wordsUnder(feeder, names, devicesIn),
  )
  if (from ?? to) {
    const areDevices = holdsDevices([from?.codes, to?.codes])
    if (areDevices) feeder.evidence = 'stated'
    const sides = [takeDevices(feeder, deviceFrom, from), takeDevices(feeder, deviceTo, to)]
    return areDevices ? sides : []
  }
  const usual = deviceOfTitle(feeder.table.sheet)
  if (usual) return [devicesOfSwitchTable(feeder, usual)]
  const single = wordsUnder(feeder, FEEDER_NAMES.device, devicesIn)
  return holdsDevices([single?.codes]) ? [takeDevices(feeder, deviceFrom, single)] : []
}

/** A table without a status says by `open_at` alone which lines are open. */
function servicesByOpenEnds(openAt: Uint8Array): Uint8Array {
  const inService = sharedArray(Uint8Array, openAt.length)
  openAt.forEach((ends, line) => {
    inService[line] = Number(ends === OPEN_AT.none || ends > OPEN_AT.both)
  })
  return inService
}

function warnOfNoTies({ fields, context }: FeederTable, lines: Flagged, why: string, remedy: string): void {
  if (lines.count === 0) return
  const rows = lines.items.map((index) => rowIn(fields, index))
  const text = `${why}, and so never closed: ${counted(lines.count, 'line')}. If they are ties, ${remedy}.`
  context.report(warning('not-ties', rows[0], text, { rows }))
}

/** Writes under `open_at`, for each line that has a device and is out of service, its open ends or `none`. */
function markTies(feeder: FeederTable, [from, to]: (Uint8Array | undefined)[]): void {
  const { fields, table } = feeder
  const column = wordsUnder(feeder, FEEDER_NAMES.openAt, openEndsIn)
  const remedy = 'Write from, to or both, or leave the cell empty.'
  const openAt = column && acceptsWords(feeder, column, 'is no end of a line', remedy) ? column : undefined
  if (openAt && table.roles.status === undefined) feeder.inService = servicesByOpenEnds(openAt.codes)
  const { inService = new Uint8Array() } = feeder
  const reasonAt = reasonFinder(fields.status, table.sheet.header[table.roles.status ?? -1], inService)
  const marks = new TextBuilder()
  const doubtful = new Flagged()
  const unequipped = new Flagged()
  for (let line = inService.indexOf(0); line >= 0; line = inService.indexOf(0, line + 1)) {
    const equipped = Number(isDevice(from?.[line] ?? 0)) + 2 * Number(isDevice(to?.[line] ?? 0))
    const reason = reasonAt(line)
    if (!equipped && reason === 'open') unequipped.add(line)
    if (!equipped) continue
    let ends: number = openAt?.codes[line] ?? OPEN_AT.unsaid
    if (ends > OPEN_AT.both) ends = reason === 'open' ? equipped : OPEN_AT.none
    if (reason === 'off' && !column) doubtful.add(line)
    marks.padTo(line)
    marks.add(OPEN_AT_WORDS[reason === 'gone' ? OPEN_AT.none : ends])
  }
  marks.padTo(fields.count)
  feeder.put(FEEDER_COLUMNS.openAt, marks.finish(), openAt?.attribute)
  const openThem = 'give them the status open, or name their open end under open_at'
  warnOfNoTies(feeder, doubtful, 'Out of service though they have a device', openThem)
  warnOfNoTies(feeder, unequipped, 'Open but without a device', 'give them a switch under device_from')
}

export function readDeviceCells(feeder: FeederTable): void {
  const sides = readDevices(feeder)
  if (!sides.some((codes) => codes?.some(isDevice))) return
  if (feeder.evidence === 'none') feeder.evidence = 'implied'
  markTies(feeder, sides)
}
