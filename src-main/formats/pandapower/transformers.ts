// Transformers as pandapower's power flow models them: a T, with the taps changing the rated voltages.
import { RADIANS } from '../../engine/spatial/sphere'
import { BASE_MVA } from '../electrical/case-builder'
import {
  degreesOf,
  dividedBy,
  minus,
  plus,
  polar,
  timesReal,
  ZERO,
  type Complex,
} from '../electrical/complex'
import { behindTap, teeSection, type PiSection } from '../electrical/pi-section'
import type { FrameRow } from '../table/frame-rows'
import { isObject } from '../text/json'
import { pythonData } from './net'
import type { PandapowerImport } from './reading'

export const WINDINGS = ['hv', 'mv', 'lv'] as const

/** What a tap changer does to the rated voltage of its side. */
interface Tap {
  side?: string
  ratio: number
  degrees: number
}

interface Nameplate {
  mva: number
  /** Both lists of voltages give the high side first. */
  ratedKv: number[]
  busKv: number[]
  /** In percent. */
  impedance: Complex
  magnetisingMva: Complex
  shift: number
  taps: Tap[]
  /** The shares of the resistance and the reactance that lie on the high side. */
  leakage?: Complex
}

const impedanceOf = (vk: number, vkr: number): Complex => [vkr, Math.sign(vk) * Math.sqrt(vk ** 2 - vkr ** 2)]

function magnetisingOf(row: FrameRow, mva: number): Complex {
  const mw = row.number('pfe_kw', 0) / 1000
  return [mw, -Math.sqrt(Math.max(0, ((row.number('i0_percent', 0) / 100) * mva) ** 2 - mw ** 2))]
}

/** Version 3's row of values for the present tap, if the transformer has a table of them. */
const pointOf = (reading: PandapowerImport, row: FrameRow): FrameRow | undefined =>
  row.flag('tap_dependency_table', false)
    ? reading.characteristic('trafo_characteristic_table', row, row.number('tap_pos'))
    : undefined

/** The value at `x` of the polynomial through these points, by Lagrange's formula. */
function polynomialAt(points: number[][], x: number): number {
  let sum = 0
  for (const [ownX, ownY] of points) {
    let term = ownY
    for (const [otherX] of points) if (otherX !== ownX) term = (term * (x - otherX)) / (ownX - otherX)
    sum += term
  }
  return sum
}

/** Version 2 makes a short-circuit voltage depend on the tap through a spline, of which only the points are read. */
function percentAtTap(reading: PandapowerImport, row: FrameRow, column: string): number {
  const id = row.flag('tap_dependent_impedance', false) ? row.optional(`${column}_characteristic`) : undefined
  if (id === undefined) return row.number(column)
  const stored = reading
    .rows('characteristic')
    .find((one) => Number(one.id) === id)
    ?.cell('object')
  const curve = pythonData(stored, row.frame.file)
  const [steps, values] = ['x_vals', 'y_vals'].map(
    (key) => isObject(curve) && pythonData(curve[key], row.frame.file),
  )
  if (!Array.isArray(steps) || !Array.isArray(values) || steps.length === 0)
    throw row.refuse(`names the characteristic ${id}, which has no points`, column)
  const step = row.number('tap_pos')
  if (steps.length > 3 && !steps.includes(step))
    reading.simplify(row, 'splines are parabolas through their three nearest points', [])
  const nearest = steps
    .map((x, at) => [Number(x), Number(values[at])])
    .sort(([a], [b]) => Math.abs(a - step) - Math.abs(b - step))
    .slice(0, 3)
  return polynomialAt(nearest, step)
}

/** `prefix` is `tap`, or `tap2` for a second changer. */
function tapOf(row: FrameRow, prefix: string, point?: FrameRow): Tap {
  const side = row.text(`${prefix}_side`)
  if (point) return { side, ratio: point.number('voltage_ratio'), degrees: point.number('angle_deg', 0) }
  const olderType = row.flag(`${prefix}_phase_shifter`, false) ? 'Ideal' : 'Ratio'
  const type = row.frame.columns.has(`${prefix}_changer_type`)
    ? row.text(`${prefix}_changer_type`)
    : olderType
  const steps = row.number(`${prefix}_pos`, NaN) - row.number(`${prefix}_neutral`, NaN)
  if (!type || !steps) return { ratio: 1, degrees: 0 }
  const rise = (steps * row.number(`${prefix}_step_percent`, 0)) / 100
  const stepDegrees = row.number(`${prefix}_step_degree`, 0)
  if (type === 'Ideal')
    return {
      side,
      ratio: 1,
      degrees: stepDegrees ? steps * stepDegrees : (2 * Math.asin(rise / 2)) / RADIANS,
    }
  const factor = plus([1, 0], polar(rise, stepDegrees))
  return { side, ratio: Math.hypot(...factor), degrees: degreesOf(factor) }
}

function sectionOf(plate: Nameplate, parallel = 1): PiSection {
  const { mva, busKv, impedance, magnetisingMva, leakage = [0.5, 0.5] } = plate
  let [high, low] = plate.ratedKv
  let { shift } = plate
  for (const { side, ratio, degrees } of plate.taps) {
    if (side === 'hv') {
      high *= ratio
      shift += degrees
    } else if (side === 'lv') {
      low *= ratio
      shift -= degrees
    }
  }
  const toBase = ((low / busKv[1]) ** 2 * BASE_MVA) / parallel
  const z = timesReal(impedance, toBase / 100 / mva)
  const first: Complex = [z[0] * leakage[0], z[1] * leakage[1]]
  const tee = teeSection(first, minus(z, first), timesReal(magnetisingMva, 1 / toBase))
  return behindTap(tee, high / low / (busKv[0] / busKv[1]), shift)
}

export function twoWindingSection(reading: PandapowerImport, row: FrameRow, buses: number[]): PiSection {
  const point = pointOf(reading, row)
  const percent = (column: string): number => point?.optional(column) ?? percentAtTap(reading, row, column)
  const mva = row.number('sn_mva')
  const plate: Nameplate = {
    mva,
    ratedKv: [row.number('vn_hv_kv'), row.number('vn_lv_kv')],
    busKv: buses.map((bus) => reading.kv(bus)),
    impedance: impedanceOf(percent('vk_percent'), percent('vkr_percent')),
    magnetisingMva: magnetisingOf(row, mva),
    shift: row.number('shift_degree', 0),
    taps: [tapOf(row, 'tap', point), tapOf(row, 'tap2')],
    leakage: [row.number('leakage_resistance_ratio_hv', 0.5), row.number('leakage_reactance_ratio_hv', 0.5)],
  }
  return sectionOf(plate, row.number('parallel', 1))
}

/** Three sections: from the high bus to the star point, which has that bus's voltage, and from there to the other two. */
export function threeWindingSections(reading: PandapowerImport, row: FrameRow, buses: number[]): PiSection[] {
  const point = pointOf(reading, row)
  const percent = (column: string): number => point?.optional(column) ?? percentAtTap(reading, row, column)
  const mva = WINDINGS.map((winding) => row.number(`sn_${winding}_mva`))
  // Each short-circuit voltage is measured between a winding and the next, on the smaller of their ratings.
  const pairs = WINDINGS.map((winding, at) =>
    timesReal(
      impedanceOf(percent(`vk_${winding}_percent`), percent(`vkr_${winding}_percent`)),
      1 / Math.min(mva[at], mva[(at + 1) % 3]),
    ),
  )
  const tap = tapOf(row, 'tap', point)
  const atStarPoint = row.flag('tap_at_star_point', false)
  const inverse = dividedBy([1, 0], polar(tap.ratio, tap.degrees))
  const tapOnWinding = (at: number): Tap => {
    const [busSide, starSide] = at === 0 ? ['hv', 'lv'] : ['lv', 'hv']
    if (!atStarPoint) return { ...tap, side: busSide }
    return { side: starSide, ratio: Math.hypot(...inverse), degrees: degreesOf(inverse) }
  }
  const starImpedance = (at: number): Complex => {
    const adjoining = plus(pairs[at], pairs[(at + 2) % 3])
    return timesReal(minus(adjoining, pairs[(at + 1) % 3]), mva[at] / 2)
  }
  return WINDINGS.map((winding, at) =>
    sectionOf({
      mva: mva[at],
      ratedKv: [row.number('vn_hv_kv'), row.number(`vn_${winding}_kv`)],
      busKv: [reading.kv(buses[0]), reading.kv(buses[at])],
      impedance: starImpedance(at),
      magnetisingMva: (row.text('loss_side') ?? 'hv') === winding ? magnetisingOf(row, mva[at]) : ZERO,
      shift: at === 0 ? 0 : row.number(`shift_${winding}_degree`, 0),
      taps: tap.side === winding ? [tapOnWinding(at)] : [],
    }),
  )
}
