import { KNOT } from '../../engine/hazard/exposure/track'

/** The units that intensities are held in. */
export type IntensityUnit = 'm/s' | 'g' | 'm'

export const QUANTITIES: Record<IntensityUnit, string> = {
  'm/s': 'wind speed',
  g: 'ground acceleration',
  m: 'water depth',
}

const UNITS: [RegExp, IntensityUnit, number][] = [
  [/^(m\/s|ms|ms-1|mps)$/, 'm/s', 1],
  [/^(kt|kts|kn|knots?)$/, 'm/s', KNOT],
  [/^mph$/, 'm/s', 0.44704],
  [/^(km\/h|kmh|kph)$/, 'm/s', 1 / 3.6],
  [/^g$/, 'g', 1],
  [/^(pctg|%g)$/, 'g', 0.01],
  [/^m\/s(2|²|\^2)$/, 'g', 1 / 9.80665],
  [/^(m|metres?|meters?)$/, 'm', 1],
  [/^cm$/, 'm', 0.01],
  [/^(ft|feet)$/, 'm', 0.3048],
]

/** For a unit as the user writes it: the unit in which we hold that quantity, and the factor that converts to ours. */
export function unitNamed(text: string): { unit: IntensityUnit; factor: number } | undefined {
  const known = UNITS.find(([pattern]) => pattern.test(text.toLowerCase().replace(/\s/g, '')))
  return known && { unit: known[1], factor: known[2] }
}
