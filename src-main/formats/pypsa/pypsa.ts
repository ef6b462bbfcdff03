// A folder that PyPSA's `export_to_csv_folder` wrote, as the case that its `pf` solves.
import { basename, dirname, resolve } from 'node:path'
import { UnionFind } from '../../engine/graph/union-find'
import { BUS_TYPE } from '../../engine/power/network/case'
import { SUPPLY_COLUMNS } from '../../grid/supply/supply'
import { stemOf } from '../bytes/source'
import { BASE_MVA, CaseBuilder } from '../electrical/case-builder'
import { withDetails, type Columns, type Details } from '../electrical/case-details'
import type { GeneratorData } from '../electrical/case-rows'
import { branchValues } from '../electrical/pi-section'
import type { Bundle, InputFile } from '../format'
import { warning } from '../import/findings'
import type { ReadContext } from '../import/read-context'
import type { FrameRow } from '../table/frame-rows'
import { pypsaLine, nominalSize, pypsaTransformer } from './branches'
import { PypsaFolder } from './folder'
import { LINE_TYPES, TRANSFORMER_TYPES } from './standard-types'

const UNITS = { generators: 'generator', storage_units: 'storage unit', stores: 'store' }
/** Such as `solar rooftop`, `PV`, `onwind`, `offwind-dc` and `Wind Onshore`. Solar thermal plants have turbines. */
const FOLLOWING_CARRIER = /solar(?![ _-]?thermal)|wind|photovolta|(^|[^a-z])pv([^a-z]|$)/i
const OWN_COLUMNS = /^(name|bus[01]|x|y|v_nom|active)$/

/** The row's further cells, to be kept as attributes. */
function columnsOf(row: FrameRow): Columns {
  const kept = [...row.frame.columns.keys()].filter((name) => name && !OWN_COLUMNS.test(name))
  const valueOf = (text?: string): Columns[string] => (Number.isFinite(Number(text)) ? Number(text) : text)
  return Object.fromEntries(kept.map((name) => [name, valueOf(row.text(name))]))
}

interface Unit {
  data: GeneratorData
  isSlack: boolean
}

class PypsaImport {
  readonly builder: CaseBuilder
  readonly details: Details
  /** Buses of heat, gas, DC and the like. */
  private readonly otherBuses = new Set<string>()
  private islands = new UnionFind(0)
  /** The voltage that a generator at each bus holds. */
  private readonly setPoints: number[] = []

  constructor(
    private readonly folder: PypsaFolder,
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
    const setPointOf = await this.folder.valuesAtSnapshot('buses', 'v_mag_pu_set')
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
      const x = row.optional('x')
      const y = row.optional('y')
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
      const { section, mva } =
        kind === 'line' ? pypsaLine(row, kv[0], types) : pypsaTransformer(row, kv, types)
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
    const valueOf = await this.folder.valuesAtSnapshot(table, isOptimised ? result : 'p_set')
    return (row) => valueOf(row) ?? 0
  }

  async addUnits(table: keyof typeof UNITS): Promise<void> {
    const rows = await this.folder.rows(table, UNITS[table])
    const mwOf = await this.dispatchOf(table, rows)
    const mvarOf = await this.folder.valuesAtSnapshot(table, 'q_set')
    const availableOf = await this.folder.valuesAtSnapshot(table, 'p_max_pu')
    const units: Unit[] = []
    for (const row of rows) {
      const bus = this.bus(row)
      if (bus === undefined) continue
      const sign = row.number('sign', 1)
      const pg = sign * mwOf(row)
      const control = table === 'generators' ? (row.text('control') ?? 'PQ') : 'PQ'
      const isSlack = control === 'Slack'
      const isFollowingKind = !isSlack && FOLLOWING_CARRIER.test(row.text('carrier') ?? '')
      const size = nominalSize(row, 'p_nom')
      const data = {
        ...this.item(row),
        bus,
        pg,
        qg: sign * (mvarOf(row) ?? 0),
        vg: this.setPoints[bus],
        pmax: Math.max(0, pg, sign * size * (availableOf(row) ?? 1) || 0),
        pmin: Math.min(0, pg),
        regulatedBus: control === 'PQ' ? -1 : bus,
        lacksCapacity: !size,
        follows: !row.flag(SUPPLY_COLUMNS.forming, !isFollowingKind),
      }
      units.push({ data, isSlack })
    }
    if (table === 'generators') this.chooseSlacks(units)
    for (const { data } of units) this.builder.addGenerator(data)
  }

  /** Each island's slack is its first generator marked as one, else its first that forms a grid. */
  private chooseSlacks(generators: Unit[]): void {
    const running = generators.filter(({ data }) => data.inService && !data.follows)
    const islandsWithSlack = new Set<number>()
    for (const { data } of [...running.filter(({ isSlack }) => isSlack), ...running]) {
      const island = this.islands.find(data.bus)
      if (islandsWithSlack.has(island)) continue
      islandsWithSlack.add(island)
      this.builder.buses[data.bus].type = BUS_TYPE.reference
      data.regulatedBus = data.bus
    }
  }

  async addLoads(): Promise<void> {
    const mwOf = await this.folder.valuesAtSnapshot('loads', 'p_set')
    const mvarOf = await this.folder.valuesAtSnapshot('loads', 'q_set')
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
  }

  async addShunts(): Promise<void> {
    for (const row of await this.folder.rows('shunt_impedances', 'shunt')) {
      const bus = this.bus(row)
      if (bus === undefined || !row.flag('active', true)) continue
      const kvSquared = (this.builder.buses[bus].kv as number) ** 2
      this.builder.addShunt(bus, kvSquared * row.number('g', 0), kvSquared * row.number('b', 0))
    }
  }

  /** What PyPSA calls a link, between two AC buses, is a DC line. Any other is a load at each AC bus that it reaches. */
  async addLinks(): Promise<void> {
    const rows = await this.folder.rows('links', 'link')
    const mwOf = await this.dispatchOf('links', rows, 'p0')
    const efficiencyOf = await this.folder.valuesAtSnapshot('links', 'efficiency')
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
  const busTable = files.find(({ source }) => /^buses\.csv$/i.test(basename(source.name))) as InputFile
  const file = busTable.source.name
  const folder = new PypsaFolder(files, context)
  await folder.chooseSnapshot()
  const reading = new PypsaImport(folder, file, context)
  await reading.addBuses()
  await reading.addBranches('line')
  await reading.addBranches('transformer')
  for (const table of ['generators', 'storage_units', 'stores'] as const) await reading.addUnits(table)
  await reading.addLoads()
  await reading.addShunts()
  await reading.addLinks()
  for (const { id: name } of await folder.rows('processes', 'process'))
    reading.builder.omissions.add({ how: 'left out', what: 'processes', name })
  const network = (await folder.rows('network', 'network')).at(0)
  const srid = network?.optional('srid') ?? 4326
  // PyPSA writes 4326 by default, whatever the coordinates are, so only another value says anything.
  if (srid !== 4326) reading.details.crs = `EPSG:${srid}`
  const grid = await withDetails(reading.builder.finish({ checkStored: false }), reading.details, context)
  return { grid: { ...grid, name: stemOf(dirname(resolve(file))) }, used: files }
}

export default readPypsa
