/** One circuit of a standard overhead line, at 50 Hz. */
export interface LineType {
  name: string
  /** The voltages that it is used at. */
  kv: number[]
  rOhmPerKm: number
  xOhmPerKm: number
  nanofaradPerKm: number
  kiloampere: number
}

const lineType = (
  name: string,
  kv: number[],
  rOhmPerKm: number,
  xOhmPerKm: number,
  nanofaradPerKm: number,
  kiloampere: number,
): LineType => ({ name, kv, rOhmPerKm, xOhmPerKm, nanofaradPerKm, kiloampere })

// PyPSA's standard types, which it credits to Heuck et al., and to Oeding and Oswald (2011).
const LINE_TYPES = [
  lineType('94-AL1/15-ST1A', [63, 66], 0.306, 0.35, 10, 0.35),
  lineType('184-AL1/30-ST1A', [90, 110], 0.1571, 0.4, 8.8, 0.535),
  lineType('243-AL1/39-ST1A', [132, 150], 0.1188, 0.39, 9, 0.645),
  lineType('Al/St 240/40 2-bundle', [220], 0.06, 0.301, 12.5, 1.29),
  lineType('Al/St 240/40 3-bundle', [300, 330], 0.04, 0.265, 13.2, 1.935),
  lineType('Al/St 240/40 4-bundle', [380, 400, 500], 0.03, 0.246, 13.8, 2.58),
  lineType('Al/St 560/50 4-bundle', [750], 0.013, 0.276, 13.13, 4.16),
]

const HERTZ = 50

/** The type whose voltage is nearest, as a ratio. */
export function lineTypeFor(kv: number): LineType {
  const gap = (type: LineType): number => Math.min(...type.kv.map((own) => Math.abs(Math.log(own / kv))))
  return LINE_TYPES.reduce((best, other) => (gap(other) < gap(best) ? other : best))
}

/** The impedances are per unit. */
export interface LineParameters {
  r: number
  x: number
  b: number
  ratingMva: number
}

export function standardLine(kv: number, km: number, baseMva: number): LineParameters {
  const { rOhmPerKm, xOhmPerKm, nanofaradPerKm, kiloampere } = lineTypeFor(kv)
  const baseOhm = kv ** 2 / baseMva
  return {
    r: (rOhmPerKm * km) / baseOhm,
    x: (xOhmPerKm * km) / baseOhm,
    b: 2 * Math.PI * HERTZ * nanofaradPerKm * 1e-9 * km * baseOhm,
    ratingMva: Math.sqrt(3) * kv * kiloampere,
  }
}
