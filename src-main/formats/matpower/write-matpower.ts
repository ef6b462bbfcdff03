import type { PowerCase } from '../../engine/power/network/case'
import { InputError } from '../../errors'
import { textAt } from '../../grid/columns/text-column'
import type { Grid } from '../../grid/grid'
import { nodeId } from '../../grid/lookup'
import { lacksElectrical } from '../../grid/supply/electrical-model'
import { nodeWithName } from '../../results/tables/table'
import { stemOf } from '../bytes/source'
import { marksOf } from '../export/markup'
import { COLUMNS, type TableName } from './columns'
import { plainCase, simplifications } from './plain-case'

/** A column, or one value for every row. */
type Cells = ArrayLike<number> | number

const ROWS_PER_CHUNK = 5000

const matlabNumber = (value: number): string => String(value).replace('Infinity', 'Inf')

function* table(name: TableName, rows: number, columns: Cells[]): Iterable<string> {
  let chunk = `\n%\t${COLUMNS[name].join('\t')}\nmpc.${name} = [\n`
  for (let row = 0; row < rows; row++) {
    const texts = columns.map((cells) => matlabNumber(typeof cells === 'number' ? cells : cells[row]))
    chunk += `\t${texts.join('\t')};\n`
    if (row % ROWS_PER_CHUNK > 0) continue
    yield chunk
    chunk = ''
  }
  yield `${chunk}];\n`
}

/** The DC line table's columns from QF on. A converter that holds no voltage has both limits at its output. */
function converterColumns({ dcLines, compensators = [], buses }: PowerCase): Cells[] {
  const { pf, pt, pmin = pf, pmax = pf, fixedLossMw } = dcLines
  const [from, to] = [dcLines.from, dcLines.to].map((busOf, end) => {
    const mvar = end === 0 ? dcLines.qf : dcLines.qt
    const columns = {
      q: mvar.slice(),
      qmin: mvar.slice(),
      qmax: mvar.slice(),
      v: Array.from(busOf, (bus) => buses.vm[bus]),
    }
    for (const { dcLine, bus, setPoint, mvar, qmin, qmax } of compensators) {
      if (dcLine === undefined || bus !== busOf[dcLine]) continue
      columns.q[dcLine] = mvar
      columns.qmin[dcLine] = qmin
      columns.qmax[dcLine] = qmax
      columns.v[dcLine] = setPoint
    }
    return columns
  })
  const fixed = pf.map((mw, line) => (mw === 0 ? -pt[line] : (fixedLossMw?.[line] ?? 0)))
  const share = pf.map((mw, line) =>
    mw === 0 ? 0 : Number(((mw - pt[line] - fixed[line]) / mw).toFixed(14)),
  )
  return [from.q, to.q, from.v, to.v, pmin, pmax, from.qmin, from.qmax, to.qmin, to.qmax, fixed, share]
}

const hasBusNumbers = (grid: Grid): boolean =>
  grid.nodes.lon.every((_, node) => /^[1-9]\d{0,14}$/.test(nodeId(grid, node)))

/** What a `.m` file of this case will not hold as it is, in a sentence; undefined if it holds all. */
export function matpowerCaveat(grid: Grid): string | undefined {
  const clauses = grid.electrical ? simplifications(grid.electrical) : []
  if (grid.sources?.follows?.includes(1))
    clauses.push('sources that follow the grid are generators like the others, and so hold up an island')
  if (grid.devices?.kind.some(Boolean))
    clauses.push('there are no devices, and a tie is a branch that is out of service')
  if (!hasBusNumbers(grid)) clauses.push('buses are numbered from 1, with their ids in their names')
  return clauses.length > 0 ? `In MATPOWER's model, ${clauses.join('; ')}.` : undefined
}

function* heading(grid: Grid, path: string): Iterable<string> {
  const caveat = matpowerCaveat(grid)
  const functionName = stemOf(path)
    .replace(/\W/g, '_')
    .replace(/^(?![A-Za-z])/, 'case_')
  yield `function mpc = ${functionName}\n`
  if (grid.synthetic) yield '% synthetic: not a record of any real grid\n'
  for (const mark of marksOf({ ...grid, synthetic: false })) yield `% ${mark}\n`
  if (caveat) yield `% ${caveat}\n`
}

function busNames(grid: Grid, keepsIds: boolean): string {
  const { nodes } = grid
  const nameOf = (node: number): string =>
    keepsIds && nodes.name ? textAt(nodes.name, node) : nodeWithName(grid, node)
  const quoted = Array.from({ length: nodes.count }, (_, node) => {
    const oneLine = nameOf(node).replace(/[\r\n\u2028\u2029]/g, ' ')
    return `\t'${oneLine.replaceAll("'", "''")}';\n`
  })
  return `\nmpc.bus_name = {\n${quoted.join('')}};\n`
}

/** The power-flow data of a case as a version 2 `.m` file. MATLAB needs the function named after `path`. */
export function* matpowerText(grid: Grid, path: string): Iterable<string> {
  const { electrical, nodes, lines } = grid
  if (!electrical)
    throw new InputError(
      'This grid has no electrical model, so it is no MATPOWER case.',
      'Choose another format.',
      { file: path },
    )
  const lacking = lacksElectrical(grid)
  if (lacking) throw new InputError(lacking, '', { file: path })
  const plain = plainCase(grid, electrical)
  const { baseMva, buses, generators: units, branches, dcLines } = plain
  const keepsIds = hasBusNumbers(grid)
  const ids = Array.from({ length: nodes.count }, (_, node) =>
    keepsIds ? Number(nodeId(grid, node)) : node + 1,
  )
  const numbersOf = (positions: Int32Array): number[] => Array.from(positions, (bus) => ids[bus])
  const kv = nodes.voltageKv?.map((value) => value || 0) ?? 0
  const zeros = (count: number): number[] => new Array<number>(count).fill(0)

  yield* heading(grid, path)
  yield `% Power-flow data written by Gridscope, without costs or angle limits.\nmpc.version = '2';\nmpc.baseMVA = ${baseMva};\n`
  const { type, pd, qd, gs, bs, area, vm, va, zone, vmax, vmin } = buses
  yield* table('bus', nodes.count, [ids, type, pd, qd, gs, bs, area, vm, va, kv, zone, vmax, vmin])
  const { pg, qg, qmax, qmin, vg, mBase, inService, pmax, pmin } = units
  yield* table('gen', pg.length, [
    numbersOf(units.bus),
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
  const ends = [lines.from, lines.to].map(numbersOf)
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
  const { from, to, pf, pt } = dcLines
  if (pf.length > 0)
    yield* table('dcline', pf.length, [
      numbersOf(from),
      numbersOf(to),
      dcLines.inService,
      pf,
      pt,
      ...converterColumns(plain),
    ])
  if (!keepsIds || nodes.name) yield busNames(grid, keepsIds)
}
