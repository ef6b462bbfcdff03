import { BASE_MVA } from '../electrical/case-builder'
import { timesReal, type Complex } from '../electrical/complex'
import { behindTap, lineSection, reversedSection, teeSection, type PiSection } from '../electrical/pi-section'
import type { FrameRow } from '../table/frame-rows'

function typeOf(row: FrameRow, types: FrameRow[]): FrameRow | undefined {
  const name = row.text('type')
  const type = types.findLast(({ id }) => id === name)
  if (name && !type)
    throw row.refuse(`has the type “${name}”, which is neither standard nor in the folder`, 'type')
  return type
}

const pairOf = (row: FrameRow, real: string, imaginary: string): Complex => [
  row.number(real, 0),
  row.number(imaginary, 0),
]

/** An optimised size counts before the one that the optimisation began with. */
export const nominalSize = (row: FrameRow, column: string): number =>
  row.optional(`${column}_opt`) || row.number(column, 0)

export function pypsaLine(row: FrameRow, kv: number, types: FrameRow[]): { section: PiSection; mva: number } {
  const type = typeOf(row, types)
  const km = row.number('length', 0)
  const parallel = row.number('num_parallel', 1)
  const ohm = type
    ? timesReal(pairOf(type, 'r_per_length', 'x_per_length'), km / (parallel || 1))
    : pairOf(row, 'r', 'x')
  const charging =
    type && 2e-9 * Math.PI * type.number('f_nom', 50) * type.number('c_per_length', 0) * km * parallel
  const siemens: Complex = [row.number('g', 0), charging ?? row.number('b', 0)]
  const baseOhm = kv ** 2 / BASE_MVA
  return {
    section: lineSection(timesReal(ohm, 1 / baseOhm), timesReal(siemens, baseOhm)),
    mva: nominalSize(row, 's_nom'),
  }
}

/** `z` and `y` are in pu on `mva`. */
interface Transformer {
  mva: number
  z: Complex
  y: Complex
  ratio: number
}

const transformerOfRow = (row: FrameRow): Transformer => ({
  mva: row.number('s_nom'),
  z: pairOf(row, 'r', 'x'),
  y: pairOf(row, 'g', 'b'),
  ratio: row.number('tap_ratio', 1) || 1,
})

function transformerOfType(row: FrameRow, type: FrameRow, kv: number[]): Transformer {
  const parallel = row.number('num_parallel', 1) || 1
  const mva = type.number('s_nom')
  const r = type.number('vscr', 0) / 100
  const g = type.number('pfe', 0) / 1000 / mva
  const steps = row.number('tap_position', 0) - type.number('tap_neutral', 0)
  const offNominal = type.number('v_nom_0') / kv[0] / (type.number('v_nom_1') / kv[1])
  return {
    mva: mva * parallel,
    z: [r, Math.sqrt((type.number('vsc') / 100) ** 2 - r ** 2)],
    y: [g, -Math.sqrt(Math.max(0, (type.number('i0', 0) / 100) ** 2 - g ** 2))],
    ratio: (1 + (steps * type.number('tap_step', 0)) / 100) * offNominal,
  }
}

export function pypsaTransformer(
  row: FrameRow,
  kv: number[],
  types: FrameRow[],
): { section: PiSection; mva: number } {
  const type = typeOf(row, types)
  const { mva, z, y, ratio } = type ? transformerOfType(row, type, kv) : transformerOfRow(row)
  const half = timesReal(z, BASE_MVA / mva / 2)
  const shunt = timesReal(y, mva / BASE_MVA)
  const plain =
    row.text('model') === 'pi' ? lineSection(timesReal(half, 2), shunt) : teeSection(half, half, shunt)
  const settings = type ?? row
  const tappedAtFrom = behindTap(plain, ratio, 0)
  const tapped = settings.number('tap_side', 0) === 0 ? tappedAtFrom : reversedSection(tappedAtFrom)
  return {
    section: behindTap(tapped, 1, settings.number('phase_shift', 0)),
    mva: type ? mva : nominalSize(row, 's_nom'),
  }
}
