// The wires and cables of a line, where they hang or lie. Lengths are in metres, and resistances in ohms a metre.
import { InputError } from '../../../errors'
import type { DssCircuit } from '../circuit'
import type { DssElement } from '../element'
import { itemsOf } from '../script'

export interface Conductor {
  x: number
  height: number
  resistance: number
  /** The geometric mean radius. */
  gmr: number
  radius: number
  /** A cable's concentric neutral or tape, as one conductor. */
  screen?: Pick<Conductor, 'resistance' | 'gmr' | 'radius'>
  /** Between a cable's core and its screen: the relative permittivity, over the logarithm of the ratio of the radii. */
  insulation?: number
}

const CLASSES = { wire: 'wiredata', cncable: 'cndata', tscable: 'tsdata' }
const FOOT_KM = 3.048e-4
const GMR_PER_RADIUS = 0.7788
const AC_PER_DC = 1.02
const COPPER_OHM_METRES = 2.3718e-8

/** The labels of the first conductors of a geometry or a line. Wires that are listed beside cables are their neutrals. */
export function conductorNames(owner: DssElement, count: number): string[] {
  const listed = (['cncable', 'tscable', 'wire'] as const).flatMap((kind) =>
    itemsOf(owner.word(`${kind}s`)).map((name) => `${CLASSES[kind]}.${name}`),
  )
  return Array.from({ length: count }, (_, at) => {
    const single = Object.entries(CLASSES).find(([kind]) => owner.values.has(`${kind}#${at + 1}`))
    return single ? `${single[1]}.${owner.word(`${single[0]}#${at + 1}`)}` : (listed.at(at) ?? '')
  })
}

function wireOf(data: DssElement): Omit<Conductor, 'x' | 'height'> {
  const metresIn = (unit: string, other = unit): number =>
    1000 * (data.unitKm(unit) ?? data.unitKm(other) ?? 1e-3)
  const given = (property: string, scale: number): number | undefined => {
    const value = data.number(property)
    return value !== undefined && value > 0 ? value * scale : undefined
  }
  const needed = (property: string, scale: number): number => {
    const value = given(property, scale)
    if (value === undefined) throw data.refuse(property, 'must be positive')
    return value
  }
  const across = metresIn('radunits', 'gmrunits')
  const acrossGmr = metresIn('gmrunits', 'radunits')
  const perLength = 1 / metresIn('runits')
  const radius =
    given('radius', across) ?? given('diam', across / 2) ?? needed('gmrac', acrossGmr / GMR_PER_RADIUS)
  const gmr = given('gmrac', acrossGmr) ?? GMR_PER_RADIUS * radius
  const core = { radius, gmr, resistance: given('rac', perLength) ?? needed('rdc', AC_PER_DC * perLength) }
  if (data.type === 'wiredata') return core

  const outer = needed('diains', across / 2)
  const insulation = (data.number('epsr') ?? 2.3) / Math.log(outer / (outer - needed('inslayer', across)))
  if (data.type === 'tsdata') {
    const [diameter, thickness] = [needed('diashield', across), needed('tapelayer', across)]
    const overlap = Math.sqrt(50 / (100 - (data.number('tapelap') ?? 20)))
    const resistance = COPPER_OHM_METRES / (Math.PI * diameter * thickness * overlap)
    const middle = (diameter - thickness) / 2
    return { ...core, insulation, screen: { resistance, gmr: middle, radius: middle } }
  }
  const strands = data.number('k') ?? 2
  const strandRadius = needed('diastrand', across / 2)
  const circle = needed('diacable', across / 2) - strandRadius
  const strandGmr = given('gmrstrand', acrossGmr) ?? GMR_PER_RADIUS * strandRadius
  const screen = {
    resistance: needed('rstrand', perLength) / strands,
    gmr: circle * ((strandGmr * strands) / circle) ** (1 / strands),
    radius: circle,
  }
  return { ...core, insulation, screen }
}

/** Each conductor's x and height. One that names no unit has that of the one before it. */
function placesIn(layout: DssElement, count: number): [number, number][] {
  const isSpacing = layout.type === 'linespacing'
  let unitKm = layout.unitKm('units') ?? FOOT_KM
  return Array.from({ length: count }, (_, at) => {
    unitKm = layout.unitKm(`units#${at + 1}`) ?? unitKm
    const [x = 0, height = 0] = ['x', 'h'].map((axis) =>
      isSpacing ? layout.numbers(axis)?.[at] : layout.number(`${axis}#${at + 1}`),
    )
    return [1000 * unitKm * x, 1000 * unitKm * height]
  })
}

/** Those of a geometry, or of a line that has a spacing. */
export function conductorsOf(owner: DssElement, circuit: DssCircuit): Conductor[] {
  const layout = owner.values.has('spacing') ? circuit.namedBy(owner, 'spacing', 'linespacing') : owner
  const count = conductorCount(layout, 'nconds')
  const places = placesIn(layout, count)
  return conductorNames(owner, count).map((label, at) => {
    const data = circuit.elements.get(label)
    const cause = `Conductor ${at + 1} of ${owner.label} has no wire or cable that is defined.`
    if (!data) throw new InputError(cause, 'Define one.', owner.where)
    return { ...wireOf(data), x: places[at][0], height: places[at][1] }
  })
}

const MOST_CONDUCTORS = 24

export function conductorCount(element: DssElement, property: string): number {
  const count = element.number(property) ?? 3
  if (Number.isInteger(count) && count >= 1 && count <= MOST_CONDUCTORS) return count
  throw element.refuse(property, `is no whole number from 1 to ${MOST_CONDUCTORS}`)
}
