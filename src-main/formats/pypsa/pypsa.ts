// A folder that PyPSA's `export_to_csv_folder` wrote, as the case that its `pf` solves.
import { basename, dirname, resolve } from 'node:path'
import { UnionFind } from '../../engine/graph/union-find'
import { BUS_TYPE } from '../../engine/power/network/case'
import { stemOf } from '../bytes/source'
import { BASE_MVA, CaseBuilder } from '../electrical/case-builder'
import { withDetails, type Columns, type Details } from '../electrical/case-details'
import { branchValues } from '../electrical/pi-section'
import type { Bundle, InputFile } from '../format'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import type { FrameRow } from '../table/frame-rows'
import { pypsaLine, nominalSize, transformerOf } from './branches'
import { Folder } from './folder'
import { LINE_TYPES, TRANSFORMER_TYPES } from './standard-types'

const UNITS = { generators: 'generator', storage_units: 'storage unit', stores: 'store' }
const OWN_COLUMNS = /^(name|bus[01]|x|y|v_nom|active)$/

/** The row's further cells, to be kept as attributes. */
function columnsOf(row: FrameRow): Columns {
  const kept = [...row.frame.columns.keys()].filter((name) => name && !OWN_COLUMNS.test(name))
  const valueOf = (text?: string): Columns[string] => (Number.isFinite(Number(text)) ? Number(text) : text)
  return Object.fromEntries(kept.map((name) => [name, valueOf(row.text(name))]))
}

class Reading {
  readonly builder: CaseBuilder
  readonly details: Details
  /** Buses of heat, gas, DC and the like. */
  private readonly otherBuses = new Set<string>()
  private islands = new UnionFind(0)
  private readonly units: {
    bus: number
    isSlack: boolean
    unit: Parameters<CaseBuilder['addGenerator']>[0]
  }[] = []
  private setPoints: number[] = []

  constructor(
    private readonly folder: Folder,
    private readonly file: string,
    private readonly context: ReadContext,
  ) {
    this.builder = new CaseBuilder(file, BASE_MVA)
    this.details = { file, nodes: [], lines: [] }
  }

  /** Undefined for a bus of another carrier. */
  private bus(row: FrameRow, column = 'bus'): number | undefined {
    const id = row.text(column) ?? ''
    const bus = this.builder.findBus(id)
    if (bus === undefined && !this.otherBuses.has(id))
      throw row.refuse(`names the bus “${id}”, which is not in buses.csv`, column)
    return bus
  }

  private item(row: FrameRow): { id: string; inService: boolean } {
    return { id: row.id, inService: row.flag('active', true) }
  }

  async addBuses(): Promise<void> {
    const setPointOf = await this.folder.varying('buses', 'v_mag_pu_set')
    for (const row of await this.folder.rows('buses', 'bus')) {
      if ((row.text('carrier') ?? 'AC') !== 'AC') {
        this.otherBuses.add(row.id)
        this.builder.omissions.add({
          how: 'left out',
          what: 'buses whose carrier is not AC, with what stands there',
          name: row.id,
        })
        continue
      }
      const kv = row.number('v_nom', 1)
      if (!(kv > 0)) throw row.refuse(`cannot have ${kv} kV`, 'v_nom')
      const limits = { vmin: row.optional('v_mag_pu_min') || undefined, vmax: row.optional('v_mag_pu_max') }
      const bus = this.builder.addBus({
        id: row.id,
        row: row.row,
        name: row.text('osm_name'),
        region: row.text('country'),
        kv,
        ...limits,
      })
      this.setPoints[bus] = setPointOf(row) ?? 1
      const [x, y] = [row.optional('x'), row.optional('y')]
      // PyPSA's default place is (0, 0).
      this.details.nodes[bus] = { ...(x || y ? { x: x ?? 0, y: y ?? 0 } : {}), columns: columnsOf(row) }
    }
    this.islands = new UnionFind(this.builder.buses.length)
  }

  async addBranches(kind: 'line' | 'transformer'): Promise<void> {
    const { folder, builder } = this
    const types = [
      ...(kind === 'line' ? LINE_TYPES : TRANSFORMER_TYPES),
      ...(await folder.rows(`${kind}_types`, 'type')),
    ]
    for (const row of await folder.rows(`${kind}s`, kind)) {
      const from = this.bus(row, 'bus0')
      const to = this.bus(row, 'bus1')
      if (from === undefined || to === undefined) continue
      const kv = [from, to].map((bus) => builder.buses[bus].kv as number)
      const { section, mva } = kind === 'line' ? pypsaLine(row, kv[0], types) : transformerOf(row, kv, types)
      const inService = row.flag('active', true) && !(row.text('type') && row.optional('num_parallel') === 0)
      const id = kind === 'line' ? row.id : `transformer_${row.id}`
      if (!section.z.some(Boolean))
        builder.omissions.add({
          how: 'simplified',
          what: 'branches with no impedance are closed switches',
          name: id,
          buses: [from, to],
        })
      const line = builder.addBranch({ id, from, to, inService, rateA: mva, ...branchValues(section) })
      this.details.lines[line] = {
        kv: kind === 'line' ? kv[0] : undefined,
        km: row.optional('length'),
        columns: columnsOf(row),
      }
      if (inService) this.islands.union(from, to)
    }
  }

  /** A network that was optimised and never given set points has its dispatch only among the results. */
  private async dispatchOf(
    table: string,
    rows: FrameRow[],
    result = 'p',
  ): Promise<(row: FrameRow) => number> {
    const isSet = this.folder.has(`${table}-p_set`) || rows.some((row) => row.optional('p_set'))
    const isOptimised = !isSet && this.folder.has(`${table}-${result}`)
    if (isOptimised)
      this.context.report(
        warning(
          'optimised-dispatch',
          { file: this.file },
          `The ${table.replace('_', ' ')} have no p_set, so their power is that of ${table}-${result}.csv.`,
        ),
      )
    const valueOf = await this.folder.varying(table, isOptimised ? result : 'p_set')
    return (row) => valueOf(row) ?? 0
  }

  async addUnits(table: keyof typeof UNITS): Promise<void> {
    const rows = await this.folder.rows(table, UNITS[table])
    const mwOf = await this.dispatchOf(table, rows)
    const mvarOf = await this.folder.varying(table, 'q_set')
    const availableOf = await this.folder.varying(table, 'p_max_pu')
    for (const row of rows) {
      const bus = this.bus(row)
      if (bus === undefined) continue
      const sign = row.number('sign', 1)
      const pg = sign * mwOf(row)
      const control = table === 'generators' ? (row.text('control') ?? 'PQ') : 'PQ'
      const unit = {
        ...this.item(row),
        bus,
        pg,
        qg: sign * (mvarOf(row) ?? 0),
        vg: this.setPoints[bus],
        pmax: Math.max(0, pg, sign * nominalSize(row, 'p_nom') * (availableOf(row) ?? 1) || 0),
        pmin: Math.min(0, pg),
        regulatedBus: control === 'PQ' ? -1 : bus,
      }
      if (table === 'generators') this.units.push({ bus, isSlack: control === 'Slack', unit })
      else this.builder.addGenerator(unit)
    }
    if (table === 'generators') this.addGenerators()
  }

  /** Each island's slack is its first generator marked as one, else its first generator. */
  private addGenerators(): void {
    const running = this.units.filter(({ unit }) => unit.inService)
    const served = new Set<number>()
    for (const { bus, unit } of [...running.filter(({ isSlack }) => isSlack), ...running]) {
      if (served.has(this.islands.find(bus))) continue
      served.add(this.islands.find(bus))
      this.builder.buses[bus].type = BUS_TYPE.reference
      unit.regulatedBus = bus
    }
    for (const { unit } of this.units) this.builder.addGenerator(unit)
  }

  async addLoads(): Promise<void> {
    const mwOf = await this.folder.varying('loads', 'p_set')
    const mvarOf = await this.folder.varying('loads', 'q_set')
    for (const row of await this.folder.rows('loads', 'load')) {
      const bus = this.bus(row)
      const sign = -row.number('sign', -1)
      if (bus !== undefined)
        this.builder.addLoad({
          ...this.item(row),
          bus,
          mw: sign * (mwOf(row) ?? 0),
          mvar: sign * (mvarOf(row) ?? 0),
        })
    }
    for (const row of await this.folder.rows('shunt_impedances', 'shunt')) {
      const bus = this.bus(row)
      if (bus === undefined || !row.flag('active', true)) continue
      const size = (this.builder.buses[bus].kv as number) ** 2
      this.builder.addShunt(bus, size * row.number('g', 0), size * row.number('b', 0))
    }
  }

  /** A link between two AC buses is a DC line. Any other is a load at each AC bus that it reaches. */
  async addLinks(): Promise<void> {
    const rows = await this.folder.rows('links', 'link')
    const mwOf = await this.dispatchOf('links', rows, 'p0')
    const efficiencyOf = await this.folder.varying('links', 'efficiency')
    for (const row of rows) {
      const pf = mwOf(row)
      const ends = [
        { bus: this.bus(row, 'bus0'), mw: pf },
        { bus: this.bus(row, 'bus1'), mw: -pf * (efficiencyOf(row) ?? 1) },
      ]
      for (let port = 2; row.text(`bus${port}`); port++)
        ends.push({ bus: this.bus(row, `bus${port}`), mw: -pf * row.number(`efficiency${port}`, 1) })
      const [{ bus: from }, { bus: to, mw }] = ends
      const isLine = from !== undefined && to !== undefined
      const limit = (column: string, byDefault: number): number =>
        nominalSize(row, 'p_nom') * row.number(column, byDefault) || 0
      if (isLine)
        this.builder.addDcLine({
          ...this.item(row),
          from,
          to,
          pf,
          pt: -mw,
          pmin: Math.min(pf, limit('p_min_pu', 0)),
          pmax: Math.max(pf, limit('p_max_pu', 1)),
        })
      for (const { bus, mw } of ends.slice(isLine ? 2 : 0))
        if (bus !== undefined && mw !== 0) this.builder.addLoad({ ...this.item(row), bus, mw })
    }
  }
}

const readPypsa: Bundle = async (files: InputFile[], context) => {
  const { name: file } = (
    files.find(({ source }) => /^buses\.csv$/i.test(basename(source.name))) as InputFile
  ).source
  const folder = new Folder(files, context)
  await folder.chooseSnapshot()
  const reading = new Reading(folder, file, context)
  await reading.addBuses()
  await reading.addBranches('line')
  await reading.addBranches('transformer')
  for (const table of ['generators', 'storage_units', 'stores'] as const) await reading.addUnits(table)
  await reading.addLoads()
  await reading.addLinks()
  for (const { id: name } of await folder.rows('processes', 'process'))
    reading.builder.omissions.add({ how: 'left out', what: 'processes', name })
  const [network] = (await folder.rows('network', 'network')) as (FrameRow | undefined)[]
  const srid = network?.optional('srid') ?? 4326
  // Every network states degrees unless it is told otherwise, whatever its coordinates are.
  if (srid !== 4326) reading.details.crs = `EPSG:${srid}`
  const grid = await withDetails(reading.builder.finish({ checkStored: false }), reading.details, context)
  return { grid: { ...grid, name: stemOf(dirname(resolve(file))) }, used: files }
}

export default readPypsa
