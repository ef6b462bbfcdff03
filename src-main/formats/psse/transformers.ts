import { ratings, type RawCase, type Row } from './raw-case'
import type { RawRecord } from './records'

interface Winding {
  bus: Row
  record: RawRecord
  /** In pu of the bus's base voltage. */
  ratio: number
  /** The nominal winding voltage over the bus's base voltage. */
  nominal: number
}

type Impedance = [r: number, x: number]

/** The status code that takes only this winding out of service. */
const ONLY_OUT = [4, 2, 3]

function code(first: RawRecord, name: string, field: number, highest: number): number {
  const value = first.number(field, 1)
  if (Number.isInteger(value) && value >= 1 && value <= highest) return value
  throw first.refuse(`The transformer code ${name} cannot be ${value}.`, `Give 1 to ${highest}.`)
}

/** CW: the ratio is in pu of the bus's voltage (1), in kV (2), or in pu of the nominal winding voltage (3). */
function windingOf(bus: Row, record: RawRecord, cw: number): Winding {
  const nominalKv = record.number(1, 0)
  const nominal = nominalKv && bus.BASE_KV ? nominalKv / bus.BASE_KV : 1
  const ratio =
    cw === 2 ? record.number(0, bus.BASE_KV) / bus.BASE_KV : record.number(0, 1) * (cw === 3 ? nominal : 1)
  if (ratio > 0 && ratio < Infinity) return { bus, record, ratio, nominal }
  throw record.refuse(
    `The winding at bus ${bus.BUS_I} has no usable ratio.`,
    'Give a positive winding voltage, and the bus a base voltage.',
  )
}

/** CZ: pu on the system's base (1) or the windings' (2), or load loss in watts and |Z| on the windings' base (3). */
function impedanceOf({ baseMva }: RawCase, record: RawRecord, pair: number, cz: number): Impedance {
  const [first, second] = [record.number(3 * pair, 0), record.number(3 * pair + 1)]
  if (cz === 1) return [first, second]
  const ownMva = record.number(3 * pair + 2, baseMva) || baseMva
  const r = cz === 3 ? first / 1e6 / ownMva : first
  if (cz === 3 && r > Math.abs(second))
    throw record.refuse('The load loss is more than this impedance allows.')
  const x = cz === 3 ? Math.sign(second) * Math.sqrt(second ** 2 - r ** 2) : second
  return [(r * baseMva) / ownMva, (x * baseMva) / ownMva]
}

/** CM: admittance in pu (1), or no-load loss in watts and exciting current on winding 1's base (2). */
function addMagnetising(
  raw: RawCase,
  first: RawRecord,
  impedances: RawRecord,
  { bus, nominal }: Winding,
): void {
  const [mag1, mag2] = [first.number(7, 0), first.number(8, 0)]
  if (code(first, 'CM', 6, 2) === 1) return raw.addBranchShunt(bus, mag1, mag2)
  const g = mag1 / 1e6 / raw.baseMva
  const y = (mag2 * (impedances.number(2, raw.baseMva) || raw.baseMva)) / raw.baseMva
  raw.addBranchShunt(bus, g / nominal ** 2, -Math.sqrt(Math.max(0, y ** 2 - g ** 2)) / nominal ** 2)
}

/** Two windings become a branch; three become three branches to a new bus at the star point. */
export function readTransformer(raw: RawCase, first: RawRecord): void {
  const [cw, cz] = [code(first, 'CW', 4, 3), code(first, 'CZ', 5, 3)]
  const [name, status] = [first.text(10), first.number(11, 1)]
  const impedances = raw.file.next()
  const sides = first.number(2, 0) === 0 ? [0, 1] : [0, 1, 2]
  const windings = sides.map((side) => windingOf(raw.bus(first, side), raw.file.next(), cw))
  const isClosed = (side: number): boolean =>
    status !== 0 && (sides.length === 2 || status !== ONLY_OUT[side])
  if (isClosed(0)) addMagnetising(raw, first, impedances, windings[0])

  // The impedance lies between two ideal transformers; moving the far one across it scales it by that ratio squared.
  function addBranch(side: number, to: Row, farRatio: number, [r, x]: Impedance): void {
    const { bus, record, ratio } = windings[side]
    const branch = {
      F_BUS: bus.BUS_I,
      T_BUS: to.BUS_I,
      BR_R: r * farRatio ** 2,
      BR_X: x * farRatio ** 2,
      ...ratings(record, 3),
      TAP: ratio / farRatio,
      SHIFT: record.number(2, 0),
      BR_STATUS: Number(isClosed(side)),
    }
    raw.add('branch', first, branch, name)
  }

  if (sides.length === 2)
    return addBranch(0, windings[1].bus, windings[1].ratio, impedanceOf(raw, impedances, 0, cz))
  const starPoint = {
    ...windings[0].bus,
    BUS_I: raw.unusedBusNumber,
    BUS_TYPE: status === 0 ? 4 : 1,
    ...{ PD: 0, QD: 0, GS: 0, BS: 0, VMAX: Infinity, VMIN: 0 },
    VM: impedances.number(9, 1),
    VA: impedances.number(10, 0),
  }
  const star = raw.add(
    'bus',
    first,
    starPoint,
    `Star point ${name || windings.map(({ bus }) => bus.BUS_I).join('-')}`,
  )
  const pairs = sides.map((pair) => impedanceOf(raw, impedances, pair, cz))
  for (const side of sides) {
    const leg = (part: number): number => {
      const value = (pairs[side][part] + pairs[(side + 2) % 3][part] - pairs[(side + 1) % 3][part]) / 2
      // What is left when the pairs cancel is rounding, and would be an enormous admittance.
      return Math.abs(value) < 1e-12 ? 0 : value
    }
    addBranch(side, star, 1, [leg(0), leg(1)])
  }
}
