import type { Series } from './chart'

const MOST_POINTS = 500

/** The steps from 0 to `last` at which to draw a curve. A long run is thinned, least at its start. */
export function drawnSteps(last: number): number[] {
  if (last <= MOST_POINTS) return Array.from({ length: last + 1 }, (_, step) => step)
  const steps = Array.from({ length: MOST_POINTS + 1 }, (_, i) => Math.round(last * (i / MOST_POINTS) ** 2))
  return [...new Set(steps)]
}

/** Each whole number that occurs (x, ascending), and how often (y). */
export function frequencies(values: Int32Array): Pick<Series, 'x' | 'y'> {
  const counts = new Map<number, number>()
  for (let i = 0; i < values.length; i++) counts.set(values[i], (counts.get(values[i]) ?? 0) + 1)
  const x = [...counts.keys()].sort((a, b) => a - b)
  return { x, y: x.map((value) => counts.get(value) ?? 0) }
}
