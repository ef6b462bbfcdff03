import { interpolated } from './track'

/** The chance of failure against intensity. */
export type Curve =
  /** Φ(ln(intensity / median) / beta); with a beta of 0, 1 from the median up. */
  | { kind: 'lognormal'; median: number; beta: number }
  /** Straight lines between [intensity, chance]; 0 before the first, and level after the last. */
  | { kind: 'points'; points: [number, number][] }
  /** min(1, scale × exp(rate × intensity)). */
  | { kind: 'exponential'; scale: number; rate: number }
  /** Any of `count` items fails, each by what its curve adds above the intensity `from`. */
  | { kind: 'series'; each: Curve; count: number; from: number }

export const FRAGILE_KINDS = ['node', 'line', 'feeder'] as const

export interface FragilityRow {
  asset: (typeof FRAGILE_KINDS)[number]
  minKv?: number
  maxKv?: number
  curve: Curve
  /** For a line. */
  spanKm?: number
  repairHours?: number
  /** For a node: a worse state of damage, which takes longer to repair. */
  severe?: { curve: Curve; repairHours: number }
}

export interface Fragility {
  rows: FragilityRow[]
  /** Multiplies the intensity before it meets a curve, as a gust factor does. */
  factor: number
}

/** The first row of this kind whose bounds hold the voltage. An unknown voltage matches only a row without bounds. */
export function rowFor(
  { rows }: Fragility,
  asset: FragilityRow['asset'],
  kv: number,
): FragilityRow | undefined {
  for (const row of rows)
    if (
      row.asset === asset &&
      (row.minKv === undefined || kv >= row.minKv) &&
      (row.maxKv === undefined || kv < row.maxKv)
    )
      return row
  return undefined
}

/** Hart's rational approximation of 1968, with a continued fraction far out. Its error is about 1e-15, and 1e-8 of a tail. */
export function normalCdf(z: number): number {
  const x = Math.abs(z)
  let tail = Math.exp((-x * x) / 2)
  if (x > 37) tail = 0
  else if (x < 7.07106781186547)
    tail *=
      ((((((0.0352624965998911 * x + 0.700383064443688) * x + 6.37396220353165) * x + 33.912866078383) * x +
        112.079291497871) *
        x +
        221.213596169931) *
        x +
        220.206867912376) /
      (((((((0.0883883476483184 * x + 1.75566716318264) * x + 16.064177579207) * x + 86.7807322029461) * x +
        296.564248779674) *
        x +
        637.333633378831) *
        x +
        793.826512519948) *
        x +
        440.413735824752)
  else tail /= (x + 1 / (x + 2 / (x + 3 / (x + 4 / (x + 0.65))))) * Math.sqrt(2 * Math.PI)
  return z > 0 ? 1 - tail : tail
}

export function chanceAt(curve: Curve, intensity: number): number {
  if (!(intensity > 0)) return 0
  switch (curve.kind) {
    case 'lognormal':
      return curve.beta > 0
        ? normalCdf(Math.log(intensity / curve.median) / curve.beta)
        : Number(intensity >= curve.median)
    case 'points':
      return intensity < curve.points[0][0] ? 0 : interpolated(curve.points, intensity)
    case 'exponential':
      return Math.min(1, curve.scale * Math.exp(curve.rate * intensity))
    case 'series':
      if (intensity <= curve.from) return 0
      return 1 - (1 - chanceAt(curve.each, intensity) + chanceAt(curve.each, curve.from)) ** curve.count
  }
}
