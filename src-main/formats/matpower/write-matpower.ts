import { InputError } from '../../errors'
import type { Grid } from '../../grid/grid'
import { textAt } from '../../grid/text-column'
import { stemOf } from '../source'
import { COLUMNS, type TableName } from './columns'

/** A column, or one value for every row. */
type Cells = ArrayLike<number> | number

const ROWS_PER_CHUNK = 5000

const written = (value: number): string => String(value).replace('Infinity', 'Inf')

function* table(name: TableName, rows: number, columns: Cells[]): Iterable<string> {
  let chunk = `\n%\t${COLUMNS[name].join('\t')}\nmpc.${name} = [\n`
  for (let row = 0; row < rows; row++) {
    chunk += `\t${columns.map((cells) => written(typeof cells === 'number' ? cells : cells[row])).join('\t')};\n`
    if (row % ROWS_PER_CHUNK > 0) continue
    yield chunk
    chunk = ''
  }
  yield `${chunk}];\n`
}

/** The power-flow data of a case as a version 2 `.m` file. MATLAB needs the function named after `path`. */
export function* matpowerText({ electrical, nodes, lines, synthetic }: Grid, path: string): Iterable<string> {
  if (!electrical)
    throw new InputError(
      'This grid has no electrical model, so it is no MATPOWER case.',
      'Choose another format.',
      { file: path },
    )
  const { baseMva, buses, generators: units, branches, dcLines } = electrical
  const ids = Array.from({ length: nodes.count }, (_, node) => Number(textAt(nodes.id, node)))
  const numbered = (positions: Int32Array): number[] => Array.from(positions, (bus) => ids[bus])
  const kv = nodes.voltageKv?.map((value) => value || 0) ?? 0
  const zeros = (count: number): number[] => new Array<number>(count).fill(0)

  yield `function mpc = ${stemOf(path)
    .replace(/\W/g, '_')
    .replace(/^(?![A-Za-z])/, 'case_')}\n`
  if (synthetic) yield '% synthetic: not a record of any real grid\n'
  yield `% Power-flow data written by Gridscope, without costs or angle limits.\nmpc.version = '2';\nmpc.baseMVA = ${baseMva};\n`
  const { type, pd, qd, gs, bs, area, vm, va, zone, vmax, vmin } = buses
  yield* table('bus', nodes.count, [ids, type, pd, qd, gs, bs, area, vm, va, kv, zone, vmax, vmin])
  const { pg, qg, qmax, qmin, vg, mBase, inService, pmax, pmin } = units
  yield* table('gen', pg.length, [
    numbered(units.bus),
    pg,
    qg,
    qmax,
    qmin,
    vg,
    mBase,
    inService,
    pmax,
    pmin,
    ...zeros(11),
  ])
  const { r, x, b, rateA, rateB, rateC, tap, shift } = branches
  const ends = [lines.from, lines.to].map(numbered)
  yield* table('branch', lines.count, [
    ...ends,
    r,
    x,
    b,
    rateA,
    rateB,
    rateC,
    tap,
    shift,
    lines.inService,
    -360,
    360,
  ])
  const { from, to, pf, pt, qf, qt } = dcLines
  // Limits at the set points, and a constant loss, make MATPOWER hold the same injections.
  const held = [1, 1, pf, pf, qf, qf, qt, qt, pf.map((mw, line) => mw - pt[line]), 0]
  if (pf.length > 0)
    yield* table('dcline', pf.length, [
      numbered(from),
      numbered(to),
      dcLines.inService,
      pf,
      pt,
      qf,
      qt,
      ...held,
    ])
  const { name } = nodes
  if (!name) return
  const quoted = ids.map(
    (_, node) =>
      `\t'${textAt(name, node)
        .replaceAll("'", "''")
        .replace(/[\r\n\u2028\u2029]/g, ' ')}';\n`,
  )
  yield `\nmpc.bus_name = {\n${quoted.join('')}};\n`
}
