import { BASE_MVA } from '../electrical/case-builder'
import { dividedBy, minus, timesReal, ZERO, type Complex } from '../electrical/complex'
import { behindTap, branchValues, chargedEnd, lineSection, type PiSection } from '../electrical/pi-section'
import { SWITCHES, type End } from './buses'
import { ratingsOf } from './limits'
import type { CimObject } from './model'
import type { CgmesImport } from './reading'
import { branchColumns } from './switchgear'

export const pairOf = (object: CimObject, real: string, imaginary: string): Complex => [
  object.number(real, 0),
  object.number(imaginary, 0),
]

export function addBranch(
  reading: CgmesImport,
  object: CimObject,
  ends: End[],
  section: PiSection,
  isClosed = true,
): number {
  const { builder, islands } = reading
  const item = reading.item(object)
  const [{ bus: from }, { bus: to }] = ends
  const inService = item.inService && isClosed && ends.every(({ closed }) => closed)
  if (inService) islands.union(from, to)
  const branch = builder.addBranch({
    ...item,
    ...branchValues(section),
    ...ratingsOf(reading, object, ends),
    from,
    to,
    inService,
    chargedAt: item.inService ? chargedEnd(ends) : undefined,
  })
  reading.details.lines[branch] = { columns: branchColumns(reading, object, ends) }
  return branch
}

/** A line may join nodes of different base voltages, such as 380 and 400 kV, which takes a ratio in per unit. */
function sectionBetween({ buses }: CgmesImport, ends: End[], ohm: Complex, siemens: Complex): PiSection {
  const [fromKv, toKv] = ends.map(({ bus }) => buses.kv(bus))
  const baseOhm = toKv ** 2 / BASE_MVA
  const section = lineSection(timesReal(ohm, 1 / baseOhm), timesReal(siemens, baseOhm))
  return fromKv === toKv ? section : behindTap(section, toKv / fromKv, 0)
}

/** No wire joins two voltages that are further apart than this. */
const WIDEST_WIRE_RATIO = 1.25

/**
 * PowSyBl writes a per-unit branch between two voltage levels as a line whose unequal end shunts act as the ratio. CGMES
 * keeps only the sum of those shunts. This recognises such a line by that sum, and restores the branch. It gives
 * undefined for any other line.
 */
function perUnitSection(
  { buses }: CgmesImport,
  ends: End[],
  ohm: Complex,
  siemens: Complex,
): PiSection | undefined {
  const [one, other] = ends.map(({ bus }) => buses.kv(bus))
  if (one === other) return undefined
  const ratioShunts = dividedBy([(one - other) ** 2 / (one * other), 0], ohm)
  const charging = minus(siemens, ratioShunts)
  const isExplained = (part: number): boolean => Math.abs(charging[part]) < 1e-3 * Math.abs(ratioShunts[part])
  const isWide = Math.max(one / other, other / one) > WIDEST_WIRE_RATIO
  if (!isExplained(0) && !isExplained(1) && !(isWide && siemens[1] < 0)) return undefined
  return lineSection(
    timesReal(ohm, BASE_MVA / one / other),
    timesReal(charging, 2 / BASE_MVA / (one ** -2 + other ** -2)),
  )
}

const LINE_CLASSES = ['ACLineSegment', 'SeriesCompensator', 'EquivalentBranch']

export function addLines(reading: CgmesImport): void {
  for (const [line, ends] of reading.equipment(LINE_CLASSES, 2)) {
    const ohm: Complex = [line.number('r', 0), line.number('x')]
    if (line.number('r21', ohm[0]) !== ohm[0] || line.number('x21', ohm[1]) !== ohm[1])
      reading.omit(
        'simplified',
        'equivalent branches that differ by direction have their forward value both ways',
        line,
        ends,
      )
    const siemens = pairOf(line, 'gch', 'bch')
    const section = perUnitSection(reading, ends, ohm, siemens) ?? sectionBetween(reading, ends, ohm, siemens)
    const branch = addBranch(reading, line, ends, section)
    const { lines } = reading.details
    lines[branch] = { ...lines[branch], kv: reading.buses.kv(ends[0].bus), km: line.optional('length') }
    reading.segments.set(branch, line)
  }
}

/** A switch between two buses is a branch with no impedance. One within a bus is a device of the branches there. */
export function addSwitches(reading: CgmesImport): void {
  for (const [device, ends] of reading.equipment(SWITCHES, 2)) {
    if (ends[0].bus === ends[1].bus) continue
    const section = sectionBetween(reading, ends, ZERO, ZERO)
    addBranch(reading, device, ends, section, reading.buses.isClosed(device))
  }
}
