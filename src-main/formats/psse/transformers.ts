import { groupBy } from '../../engine/group-by'
import { impedanceAt } from '../../engine/power/controls/controls'
import type { Control, ImpedancePoint } from '../../engine/power/network/case'
import type { BranchData } from '../electrical/case-rows'
import { isInService, ratings, type RawCase } from './raw-case'
import type { RawRecord } from './records'

interface Winding {
  /** 1, 2 or 3, as in the fields' names. */
  side: number
  bus: number
  /** In pu of the bus's base voltage. */
  ratio: number
  /** The factor that turns a ratio as the file gives it into pu of the bus's base voltage. */
  perUnit: number
  /** The nominal winding voltage over the bus's base voltage. */
  nominal: number
}

type Impedance = [r: number, x: number]

/** Each impedance correction table's points, with the factor's real and imaginary part as `r` and `x`. */
type Corrections = Map<number, ImpedancePoint[]>

const BUS_FIELDS = ['ibus', 'jbus', 'kbus']
const PAIRS = ['1_2', '2_3', '3_1']
/** For each of three windings, the status code that takes only that one out of service. */
const ONLY_OUT = [4, 2, 3]
/** What a winding's control holds, by its COD. Codes 3 and 5 are phase shifters. */
const HOLDS: Partial<Record<number, Control['holds']>> = { 1: 'voltage', 2: 'mvar', 3: 'mw', 5: 'mw' }
const MOST_TAPS = 9999

function code(record: RawRecord, field: string, highest: number): number {
  const value = record.number(field, 1)
  if (Number.isInteger(value) && value >= 1 && value <= highest) return value
  throw record.refuse(
    `The transformer code ${field.toUpperCase()} cannot be ${value}.`,
    `Give 1 to ${highest}.`,
    field,
  )
}

/** CW: the ratio is in pu of the bus's voltage (1), in kV (2), or in pu of the nominal winding voltage (3). */
function windingOf(raw: RawCase, record: RawRecord, side: number): Winding {
  const cw = code(record, 'cw', 3)
  const bus = raw.bus(record, BUS_FIELDS[side - 1])
  const { id, kv = 0 } = raw.buses[bus]
  const nominalKv = record.number(`nomv${side}`, 0)
  const nominal = nominalKv && kv ? nominalKv / kv : 1
  const perUnit = [1, 1 / kv, nominal][cw - 1]
  const ratio = record.number(`windv${side}`, cw === 2 ? kv : 1) * perUnit
  if (ratio > 0 && ratio < Infinity) return { side, bus, ratio, perUnit, nominal }
  throw record.refuse(
    `The winding at bus ${id} has no usable ratio.`,
    'Give a positive winding voltage, and the bus a base voltage.',
    `windv${side}`,
  )
}

/** CZ: pu on the system's base (1) or the windings' (2), or load loss in watts and |Z| on the windings' base (3). */
function impedanceOf({ baseMva }: RawCase, record: RawRecord, pair: string): Impedance {
  const cz = code(record, 'cz', 3)
  const first = record.number(`r${pair}`, 0)
  const second = record.number(`x${pair}`)
  if (cz === 1) return [first, second]
  const ownMva = record.number(`sbase${pair}`, baseMva) || baseMva
  const r = cz === 3 ? first / 1e6 / ownMva : first
  if (cz === 3 && r > Math.abs(second))
    throw record.refuse('The load loss is more than this impedance allows.', undefined, `r${pair}`)
  const x = cz === 3 ? Math.sign(second) * Math.sqrt(second ** 2 - r ** 2) : second
  return [(r * baseMva) / ownMva, (x * baseMva) / ownMva]
}

/** CM: admittance in pu (1), or no-load loss in watts and exciting current on winding 1's base (2). */
function magnetising(
  { baseMva }: RawCase,
  record: RawRecord,
  { nominal }: Winding,
): Pick<BranchData, 'gFrom' | 'bFrom'> {
  const mag1 = record.number('mag1', 0)
  const mag2 = record.number('mag2', 0)
  if (code(record, 'cm', 2) === 1) return { gFrom: mag1, bFrom: mag2 }
  const g = mag1 / 1e6 / baseMva
  const y = (mag2 * (record.number('sbase1_2', baseMva) || baseMva)) / baseMva
  return { gFrom: g / nominal ** 2, bFrom: -Math.sqrt(Math.max(0, y ** 2 - g ** 2)) / nominal ** 2 }
}

/** A winding as a branch, with its control. The caller fills in the branch's `to` and the control's `item`. */
interface Leg {
  branch: Omit<BranchData, 'to'>
  control?: Omit<Control, 'item'>
}

/** The impedance lies between two ideal transformers; moving the far one across it scales it by that ratio squared. */
function legOf(
  raw: RawCase,
  record: RawRecord,
  corrections: Corrections,
  winding: Winding,
  farRatio: number,
  impedance: Impedance,
): Leg {
  const { side, bus, ratio, nominal } = winding
  const [r, x] = impedance.map((part) => part * farRatio ** 2)
  const tap = ratio / farRatio
  const shift = record.number(`ang${side}`, 0)
  const tableNumber = record.number(`tab${side}`, 0)
  const table = corrections.get(tableNumber)
  if (tableNumber !== 0 && !table)
    raw.omit('left out', 'impedance correction by a table that the file lacks', record, [bus])
  // No ratio is 0 or less, so a table that starts there is one of angles.
  const byAngle = HOLDS[Math.abs(record.number(`cod${side}`, 0))] === 'mw' || (table?.[0].setting ?? 1) <= 0
  const tapOf = (setting: number): number =>
    (setting * (code(record, 'cw', 3) === 1 ? 1 : nominal)) / farRatio
  const points = table?.map((factor) => ({
    setting: byAngle ? factor.setting : tapOf(factor.setting),
    r: r * factor.r - x * factor.x,
    x: x * factor.r + r * factor.x,
  }))
  const corrected = points ? impedanceAt(points, byAngle ? shift : tap) : { r, x }
  const control = controlOf(raw, record, winding, farRatio)
  return {
    branch: {
      row: record.row,
      from: bus,
      name: record.text('name'),
      circuit: record.text('ckt') || '1',
      r: corrected.r,
      x: corrected.x,
      tap,
      shift,
      ...ratings(record, `wdg${side}`),
      ratedByCurrent: raw.header.number('xfrrat', 0) > 0,
      ...(side === 1 && magnetising(raw, record, winding)),
    },
    control: control && {
      ...control,
      impedances: byAngle === (control.moves === 'shift') ? points : undefined,
    },
  }
}

/** A negative COD is a control that is switched off. */
function controlOf(
  raw: RawCase,
  record: RawRecord,
  { side, bus, perUnit }: Winding,
  farRatio: number,
): Leg['control'] {
  const field = (name: string, byDefault: number): number => record.number(`${name}${side}`, byDefault)
  const holds = HOLDS[field('cod', 0)]
  const regulatedBus = holds === 'voltage' ? raw.busIfAny(record, `cont${side}`) : undefined
  if (!holds || (holds === 'voltage' && regulatedBus === undefined)) return undefined
  if (holds === 'voltage' && (field('cr', 0) !== 0 || field('cx', 0) !== 0))
    raw.omit('simplified', 'tap changers ignore their line drop compensation', record, [bus])
  const ends = BUS_FIELDS.map((name) => record.text(name)).filter((number) => Number(number) !== 0)
  const id = record.text('name') || `${ends.join('-')}:${record.text('ckt') || '1'}`
  const aim = { id, holds, regulatedBus, low: field('vmi', 0.9), high: field('vma', 1.1) }
  const least = field('rmi', 0.9)
  const most = field('rma', 1.1)
  if (holds === 'mw') return { ...aim, moves: 'shift', settings: [least, most], continuous: true }
  const count = Math.min(MOST_TAPS, Math.max(2, Math.floor(field('ntp', 33))))
  const settings = Array.from(
    { length: count },
    (_, at) => ((least + ((most - least) * at) / (count - 1)) * perUnit) / farRatio,
  )
  return { ...aim, moves: 'tap', settings: settings.filter((setting) => setting > 0) }
}

/** The three pairs' impedances as those of three legs to a star point. */
function starImpedances(pairs: Impedance[]): Impedance[] {
  const leg = (side: number, part: number): number => {
    const value = (pairs[side][part] + pairs[(side + 2) % 3][part] - pairs[(side + 1) % 3][part]) / 2
    // What is left when the pairs cancel is rounding, and would be an enormous admittance.
    return Math.abs(value) < 1e-12 ? 0 : value
  }
  return pairs.map((_, side) => [leg(side, 0), leg(side, 1)])
}

function correctionsOf(raw: RawCase): Corrections {
  const pointOf = (record: RawRecord): ImpedancePoint => ({
    setting: record.number('tap', 0),
    r: record.number('refact', 0),
    x: record.number('imfact', 0),
  })
  const points = raw.take('impcor').filter((record) => pointOf(record).r !== 0 || pointOf(record).x !== 0)
  const tables = [...groupBy(points, (record) => record.number('itable'))]
  return new Map(
    tables.map(([number, own]) => [number, own.map(pointOf).sort((a, b) => a.setting - b.setting)]),
  )
}

/** Two windings become a branch; three become three branches to a new bus at the star point. */
export function readTransformers(raw: RawCase): void {
  const corrections = correctionsOf(raw)
  let lastNumber = raw.buses.reduce((most, { id }) => Math.max(most, Number(id)), 0)

  function twoWindings(record: RawRecord): [Leg[], number[]] {
    const [first, second] = [1, 2].map((side) => windingOf(raw, record, side))
    const leg = legOf(raw, record, corrections, first, second.ratio, impedanceOf(raw, record, PAIRS[0]))
    const branch = raw.addBranch({ ...leg.branch, to: second.bus, inService: isInService(record) })
    return [[leg], [branch]]
  }

  function threeWindings(record: RawRecord): [Leg[], number[]] {
    const status = record.number('stat', 1)
    const legs = starImpedances(PAIRS.map((pair) => impedanceOf(raw, record, pair))).map((impedance, at) =>
      legOf(raw, record, corrections, windingOf(raw, record, at + 1), 1, impedance),
    )
    const buses = legs.map(({ branch }) => branch.from)
    if (record.number('zcod', 0) !== 0 && [1, 2, 3].some((side) => record.number(`tab${side}`, 0) !== 0))
      raw.omit('simplified', 'impedance correction scales windings, not pairs of buses', record, buses)
    lastNumber++
    const starPoint = {
      id: String(lastNumber),
      row: record.row,
      name: `Star point ${record.text('name') || buses.map((bus) => raw.buses[bus].id).join('-')}`,
      vm: record.number('vmstar', 1),
      va: record.number('anstar', 0),
    }
    const windings = legs.map(({ branch }, at) => ({
      ...branch,
      inService: status !== 0 && status !== ONLY_OUT[at],
    }))
    return [legs, raw.addThreeWinding(starPoint, windings)]
  }

  for (const record of raw.take('transformer')) {
    const [legs, branches] = record.number('kbus', 0) === 0 ? twoWindings(record) : threeWindings(record)
    for (const [at, { control }] of legs.entries())
      if (control) raw.addControl({ ...control, item: branches[at] })
  }
}
