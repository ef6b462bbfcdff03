// Adds the devices of a list of switches to those that a table of lines gives itself.
import { DEVICE, DEVICE_KINDS } from '../../../engine/feeders/devices'
import { attributeNamed } from '../../../grid/columns/attributes'
import type { TextColumn } from '../../../grid/columns/text-column'
import { FEEDER_COLUMNS, wordColumn } from '../../../grid/feeders/device-columns'
import { devicesIn, OPEN_AT, openEndsIn, UNKNOWN_WORD } from '../../../grid/feeders/device-words'
import type { Attribute, Lines } from '../../../grid/grid'
import { inSeries, switchgearColumns, type Switchgear } from '../../electrical/switchgear'
import { asText } from '../merge'

type Equipped = Pick<Lines, 'count' | 'inService' | 'attributes'>

/** The codes in a column, unless it is missing or means something else. */
function codesUnder(
  lines: Equipped,
  name: string,
  codesIn: (cells: TextColumn) => Uint8Array,
): Uint8Array | undefined {
  const cells = attributeNamed(lines, name)
  const codes = cells && codesIn(asText(cells))
  return codes?.includes(UNKNOWN_WORD) ? undefined : codes
}

/** Puts `endsOf` each line in series with its own devices, and takes a line with an open one out of service. */
export function equip(lines: Equipped, endsOf: (line: number) => Switchgear[]): void {
  const { count, inService } = lines
  const { deviceFrom, deviceTo, openAt } = FEEDER_COLUMNS
  const own = {
    [deviceFrom]: codesUnder(lines, deviceFrom, devicesIn),
    [deviceTo]: codesUnder(lines, deviceTo, devicesIn),
    [openAt]: codesUnder(lines, openAt, openEndsIn),
  }
  function ownEndsOf(line: number): Switchgear[] {
    const openEnds = inService[line] ? OPEN_AT.none : (own[openAt]?.[line] ?? OPEN_AT.none)
    return [deviceFrom, deviceTo].map((name, side) => ({
      device: DEVICE_KINDS[own[name]?.[line] ?? DEVICE.none],
      isOpen: openEnds === OPEN_AT.both || openEnds === [OPEN_AT.from, OPEN_AT.to][side],
    }))
  }
  const isAnyOpen = (ends: Switchgear[]): boolean => ends.some(({ isOpen }) => isOpen)
  const rows = Array.from(inService, (isInService, line) => {
    const ownEnds = ownEndsOf(line)
    const ends = endsOf(line).map((listed, side) => inSeries(listed, ownEnds[side]))
    return switchgearColumns(ends, isInService === 1 || isAnyOpen(ownEnds))
  })
  for (let line = 0; line < count; line++) if (isAnyOpen(endsOf(line))) inService[line] = 0
  const columns = Object.keys(own).map((name): Attribute => ({
    name,
    values: wordColumn(count, (line) => String(rows[line][name] ?? '')),
  }))
  const others = lines.attributes.filter(({ name }) => !(Object.hasOwn(own, name) && own[name]))
  lines.attributes = [...others, ...columns]
}
