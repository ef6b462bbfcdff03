import { sharedArray, toShared } from '../../engine/arrays'
import type { Compensator, PowerCase } from '../../engine/power/network/case'
import { InputError } from '../../errors'
import { textColumn } from '../../grid/columns/text-builder'
import type { Grid, Origin } from '../../grid/grid'
import { stemOf } from '../bytes/source'
import { COLUMNS, LEAST_DC_COLUMNS, type TableName } from './columns'
import type { Matrix } from './values'

/** A case in MATPOWER's tables. */
export interface CaseTables extends Record<TableName, Matrix> {
  baseMva: number
  busNames?: string[]
}

/** Reads the columns of one table, and refuses values that the model cannot use. */
class TableReader {
  constructor(
    private readonly name: TableName,
    private readonly matrix: Matrix,
    private readonly file: string,
  ) {
    const needed = name === 'dcline' ? COLUMNS.dcline.slice(0, LEAST_DC_COLUMNS) : COLUMNS[name]
    if (matrix.rows > 0 && matrix.columns < needed.length)
      throw this.refuse(
        0,
        `The ${name} table has ${matrix.columns} columns.`,
        `It needs ${needed.join(', ')}.`,
      )
  }

  refuse(row: number, cause: string, remedy: string): InputError {
    return new InputError(cause, remedy, { file: this.file, row: this.matrix.lines?.[row] })
  }

  get isComplete(): boolean {
    return this.matrix.columns >= COLUMNS[this.name].length
  }

  /** `allowed` must hold in every row, or in those that `used` marks; elsewhere a bad value becomes 0. */
  column(
    title: string,
    used?: Uint8Array,
    allowed: (value: number) => boolean = Number.isFinite,
  ): Float64Array {
    const { rows, columns, values } = this.matrix
    const at = COLUMNS[this.name].indexOf(title)
    const column = sharedArray(Float64Array, rows)
    for (let row = 0; row < rows; row++) {
      const value = values[row * columns + at]
      if (allowed(value)) column[row] = value
      else if (used?.[row] !== 0)
        throw this.refuse(
          row,
          `${title} cannot be ${value}, in row ${row + 1} of the ${this.name} table.`,
          'Correct the value.',
        )
    }
    return column
  }

  /** A column of limits, in which an infinite value means no limit. */
  limit(title: string, used?: Uint8Array): Float64Array {
    return this.column(title, used, (value) => !Number.isNaN(value))
  }

  /** A column that the power flow does not use, so that any value will do. */
  unchecked(title: string): Float64Array {
    return this.column(title, undefined, () => true)
  }

  status(title: string): Uint8Array {
    return toShared(Uint8Array.from(this.column(title), (status) => Number(status > 0)))
  }

  buses(title: string, busOf: Map<number, number>): Int32Array {
    const positions = Int32Array.from(this.column(title), (id, row) => {
      const bus = busOf.get(id)
      if (bus !== undefined) return bus
      throw this.refuse(
        row,
        `This ${this.name} row names bus ${id}, which is not in the bus table.`,
        'Add the bus, or correct the number.',
      )
    })
    return toShared(positions)
  }

  origin(): Origin {
    const row = sharedArray(Int32Array, this.matrix.rows)
    row.set(this.matrix.lines ?? [])
    return { files: [{ name: this.file, first: 0 }], row }
  }
}

/** The converters that have a reactive range hold their voltage. Their output moves from `qf` or `qt` to them. */
function takeConverters(
  table: TableReader,
  dcLines: PowerCase['dcLines'],
  end: 'F' | 'T',
  busNumbers: Float64Array,
): Compensator[] {
  const { from, to, inService } = dcLines
  const buses = end === 'F' ? from : to
  const mvar = end === 'F' ? dcLines.qf : dcLines.qt
  const setPoints = table.column(`V${end}`, inService)
  const qmin = table.limit(`QMIN${end}`, inService)
  const qmax = table.limit(`QMAX${end}`, inService)
  const converters: Compensator[] = []
  buses.forEach((bus, dcLine) => {
    if (!(qmax[dcLine] > qmin[dcLine] && setPoints[dcLine] > 0)) return
    converters.push({
      id: `${busNumbers[from[dcLine]]}-${busNumbers[to[dcLine]]}`,
      kind: 'converter',
      dcLine,
      bus,
      regulatedBus: bus,
      setPoint: setPoints[dcLine],
      mvar: mvar[dcLine],
      qmin: qmin[dcLine],
      qmax: qmax[dcLine],
      reactiveShare: 1,
    })
    mvar[dcLine] = 0
  })
  return converters
}

/** As in MATPOWER, PT follows from PF and the losses, where the table gives those. */
function dcLinesOf(
  table: TableReader,
  busOf: Map<number, number>,
  busNumbers: Float64Array,
): Pick<PowerCase, 'dcLines' | 'compensators'> {
  const inService = table.status('BR_STATUS')
  const pf = table.column('PF', inService)
  const pt = table.isComplete ? table.unchecked('PT') : table.column('PT', inService)
  const qf = table.column('QF', inService)
  const qt = table.column('QT', inService)
  const dcLines = {
    from: table.buses('F_BUS', busOf),
    to: table.buses('T_BUS', busOf),
    inService,
    pf,
    pt,
    qf,
    qt,
  }
  if (!table.isComplete) return { dcLines }
  const fixedLossMw = table.column('LOSS0', inService)
  const lossShare = table.column('LOSS1', inService)
  for (let line = 0; line < pt.length; line++)
    pt[line] = pf[line] - fixedLossMw[line] - lossShare[line] * pf[line]
  const compensators = (['F', 'T'] as const).flatMap((end) => takeConverters(table, dcLines, end, busNumbers))
  return {
    dcLines: {
      ...dcLines,
      fixedLossMw,
      pmin: table.limit('PMIN', inService),
      pmax: table.limit('PMAX', inService),
    },
    compensators: compensators.length > 0 ? compensators : undefined,
  }
}

const busesOf = (bus: TableReader): PowerCase['buses'] => ({
  type: toShared(Uint8Array.from(bus.column('BUS_TYPE', undefined, (type) => [1, 2, 3, 4].includes(type)))),
  pd: bus.column('PD'),
  qd: bus.column('QD'),
  gs: bus.column('GS'),
  bs: bus.column('BS'),
  vm: bus.column('VM'),
  va: bus.column('VA'),
  vmax: bus.limit('VMAX'),
  vmin: bus.limit('VMIN'),
  area: bus.unchecked('BUS_AREA'),
  zone: bus.unchecked('ZONE'),
})

function generatorsOf(
  gen: TableReader,
  busOf: Map<number, number>,
  baseMva: number,
): PowerCase['generators'] {
  const running = gen.status('GEN_STATUS')
  return {
    bus: gen.buses('GEN_BUS', busOf),
    inService: running,
    pg: gen.column('PG', running),
    qg: gen.column('QG', running),
    qmax: gen.column('QMAX', running, (limit) => limit > -Infinity),
    qmin: gen.column('QMIN', running, (limit) => limit < Infinity),
    vg: gen.column('VG', running, (vg) => vg > 0 && vg < Infinity),
    mBase: gen.unchecked('MBASE').map((mva) => (Number.isFinite(mva) ? mva : baseMva)),
    pmax: gen.column('PMAX', running, (limit) => limit > -Infinity),
    pmin: gen.column('PMIN', running, (limit) => limit < Infinity),
  }
}

const branchesOf = (branch: TableReader, closed: Uint8Array): PowerCase['branches'] => ({
  r: branch.column('BR_R', closed),
  x: branch.column('BR_X', closed),
  b: branch.column('BR_B', closed),
  rateA: branch.limit('RATE_A', closed),
  rateB: branch.unchecked('RATE_B'),
  rateC: branch.unchecked('RATE_C'),
  tap: branch.column('TAP', closed),
  shift: branch.column('SHIFT', closed),
})

export function caseGrid(tables: CaseTables, file: string): Grid {
  const { baseMva, busNames } = tables
  if (!(baseMva > 0 && baseMva < Infinity))
    throw new InputError(`The MVA base cannot be ${baseMva}.`, 'Give a positive number.', { file })
  if (tables.bus.rows === 0) throw new InputError('The case has no buses.', 'Export it again.', { file })
  const [bus, gen, branch, dcline] = (Object.keys(COLUMNS) as TableName[]).map(
    (name) => new TableReader(name, tables[name], file),
  )
  const ids = bus.column('BUS_I', undefined, Number.isSafeInteger)
  const busOf = new Map<number, number>()
  ids.forEach((id, row) => {
    if (busOf.has(id)) throw bus.refuse(row, `Bus ${id} is listed twice.`, 'Give each bus its own number.')
    busOf.set(id, row)
  })
  const closed = branch.status('BR_STATUS')
  const unknownPlaces = (): Float64Array => sharedArray(Float64Array, ids.length).fill(NaN)
  return {
    name: stemOf(file),
    synthetic: false,
    findings: [],
    nodes: {
      count: ids.length,
      id: textColumn(Array.from(ids, String)),
      name: busNames?.some(Boolean) ? textColumn(busNames) : undefined,
      lon: unknownPlaces(),
      lat: unknownPlaces(),
      voltageKv: bus.unchecked('BASE_KV').map((kv) => kv || NaN),
      attributes: [],
      origin: bus.origin(),
    },
    lines: {
      count: closed.length,
      from: branch.buses('F_BUS', busOf),
      to: branch.buses('T_BUS', busOf),
      inService: closed,
      attributes: [],
      origin: branch.origin(),
    },
    electrical: {
      baseMva,
      buses: busesOf(bus),
      generators: generatorsOf(gen, busOf, baseMva),
      branches: branchesOf(branch, closed),
      ...dcLinesOf(dcline, busOf, ids),
    },
  }
}
