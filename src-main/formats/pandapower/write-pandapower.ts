// A case as pandapower's JSON, from which its power flow finds our voltages.
import { DEVICE, fromEnd, isTie, nodeAtEnd, toEnd } from '../../engine/feeders/devices'
import { closedBranches, isSwitch } from '../../engine/power/network/admittances'
import { BUS_TYPE, type Network } from '../../engine/power/network/case'
import { conditionsOf, type BoundaryConditions } from '../../engine/power/network/conditions'
import { addCharging, CHARGED_AT } from '../../engine/power/network/open-ends'
import { InputError } from '../../errors'
import { numbersNamed } from '../../grid/columns/attributes'
import { textAt, textCount, type TextColumn } from '../../grid/columns/text-column'
import { FEEDER_COLUMNS } from '../../grid/feeders/device-columns'
import type { Grid } from '../../grid/grid'
import { nodeId } from '../../grid/lookup'
import { lacksElectrical } from '../../grid/supply/electrical-model'
import { lineSection, reversedSection } from '../electrical/pi-section'
import { routeOf } from '../gis/write-geojson'
import { plainCase, simplifications } from '../matpower/plain-case'
import { deviceCells, endsWithDevices, kindCells, reliabilityCells } from './write-switches'

type Cell = string | number | boolean | null
type Row = Record<string, Cell>

const FORMAT_VERSION = '3.0.0'
const HERTZ = 50
/** pandapower needs a voltage, a length, a current and a rating where a case may have none. */
const PLACEHOLDER = { kv: 1, km: 1, kiloampere: 99_999, mva: 99_999 }

/** In MW or MVAr. A smaller shunt is what rounding leaves of one that was added and taken away. */
const LEAST_SHUNT = 1e-12

const NO_LIMITS = { min_p_mw: NaN, max_p_mw: NaN, min_q_mvar: NaN, max_q_mvar: NaN }

/** The columns that pandapower's power flow needs, and that are the same in every row. */
const CONSTANTS = {
  bus: { type: 'b' },
  ext_grid: { slack_weight: 1 },
  gen: { scaling: 1, slack: false, slack_weight: 0, sn_mva: null, type: null },
  sgen: { scaling: 1, sn_mva: null, type: null, current_source: true },
  load: {
    scaling: 1,
    const_z_p_percent: 0,
    const_i_p_percent: 0,
    const_z_q_percent: 0,
    const_i_q_percent: 0,
    sn_mva: null,
    type: 'wye',
  },
  shunt: { step: 1, max_step: 1, in_service: true, step_dependency_table: false },
  line: { std_type: null, g_us_per_km: 0, df: 1, parallel: 1, type: null },
  trafo: {
    std_type: null,
    pfe_kw: 0,
    i0_percent: 0,
    parallel: 1,
    df: 1,
    tap_changer_type: null,
    tap_dependency_table: false,
    tap_side: null,
    tap_neutral: NaN,
    tap_min: NaN,
    tap_max: NaN,
    tap_pos: NaN,
    tap_step_percent: NaN,
    tap_step_degree: NaN,
  },
  switch: { z_ohm: 0, in_ka: NaN },
} satisfies Record<string, Row>

type TableName = keyof typeof CONSTANTS

function frameOf(rows: Row[], index: number[] = [...rows.keys()]): object {
  const columns = Object.keys(rows[0])
  const typeOf = (column: string): string => {
    if (/(^|_)bus$|^(element|parallel)$/.test(column)) return 'int64'
    return { number: 'float64', boolean: 'bool' }[typeof rows[0][column] as string] ?? 'object'
  }
  const data = rows.map((row) => columns.map((column) => row[column]))
  const dtype = Object.fromEntries(columns.map((column) => [column, typeOf(column)]))
  return {
    _module: 'pandas.core.frame',
    _class: 'DataFrame',
    _object: JSON.stringify({ columns, index, data }),
    orient: 'split',
    dtype,
  }
}

/** The item's text in the first of these columns that has one. */
function nameIn(item: number, ...columns: (TextColumn | undefined)[]): string | null {
  for (const column of columns) {
    const text = column && item < textCount(column) ? textAt(column, item) : ''
    if (text) return text
  }
  return null
}

/** Whether the nodes' ids can serve as pandapower's indices. */
const hasIndices = (grid: Grid): boolean =>
  grid.nodes.lon.every((_, node) => /^(0|[1-9]\d{0,6})$/.test(nodeId(grid, node)))

class Writer {
  readonly tables = new Map<TableName, Row[]>()
  readonly index: number[]
  private readonly kv: Float64Array
  private readonly ratesOfLine: (line: number) => Row
  private readonly kindOfLine: (line: number) => Row

  constructor(
    private readonly grid: Grid,
    private readonly network: Network,
  ) {
    const { nodes } = grid
    const keepsIds = hasIndices(grid)
    this.index = Array.from(nodes.lon, (_, node) => (keepsIds ? Number(nodeId(grid, node)) : node))
    this.kv = nodes.lon.map((_, node) => nodes.voltageKv?.[node] || PLACEHOLDER.kv)
    this.ratesOfLine = reliabilityCells(grid, 'lines')
    this.kindOfLine = kindCells(grid)
    this.addBuses()
    const conditions = conditionsOf(network)
    this.addGenerators(conditions)
    this.addDcLines(conditions)
    this.addConverters(conditions)
    this.addLoads()
    const { gs, bs: shunts } = this.shuntsWithoutTies()
    closedBranches(network).forEach((closed, branch) => this.addBranch(branch, closed, shunts))
    shunts.forEach((mvar, bus) => {
      const p_mw = gs[bus]
      if (Math.hypot(mvar, p_mw) > LEAST_SHUNT)
        this.add('shunt', { name: null, bus: this.index[bus], p_mw, q_mvar: -mvar, vn_kv: this.kv[bus] })
    })
  }

  private add(table: TableName, row: Row): void {
    const rows = this.tables.get(table) ?? []
    rows.push({ ...row, ...CONSTANTS[table] })
    this.tables.set(table, rows)
  }

  private isWrittenAsLine(branch: number): boolean {
    const { branches, from, to } = this.network
    const hasRatio = branches.tap[branch] !== 0 || branches.shift[branch] !== 0
    return !hasRatio && this.kv[from[branch]] === this.kv[to[branch]] && !isSwitch(branches, branch)
  }

  private isTie(branch: number): boolean {
    return this.grid.devices !== undefined && isTie(this.grid.devices, branch)
  }

  /** Copies of the buses' shunts. pandapower works out for itself what a line that is open at one end draws. */
  private shuntsWithoutTies(): { gs: Float64Array; bs: Float64Array } {
    const { network } = this
    const buses = { ...network.buses, gs: network.buses.gs.slice(), bs: network.buses.bs.slice() }
    const branches = {
      ...network.branches,
      gFrom: undefined,
      bFrom: undefined,
      gTo: undefined,
      bTo: undefined,
    }
    branches.chargedAt?.forEach((end, branch) => {
      if (end !== CHARGED_AT.neither && this.isTie(branch) && this.isWrittenAsLine(branch))
        addCharging({ ...network, buses, branches }, branch, end, -1)
    })
    return buses
  }

  /** Adds a branch's row, and a switch for each of its devices. */
  private addSwitched(table: 'line' | 'trafo', branch: number, row: Row): void {
    const { devices } = this.grid
    const element = this.tables.get(table)?.length ?? 0
    this.add(table, { ...row, ...this.ratesOfLine(branch) })
    for (const end of endsWithDevices(devices, branch))
      this.add('switch', {
        name: null,
        bus: this.index[nodeAtEnd(this.network, end)],
        element,
        et: table[0],
        closed: !devices?.open[end],
        ...deviceCells(devices, end),
        ...this.ratesOfLine(-1),
      })
  }

  private addBuses(): void {
    const ratesOf = reliabilityCells(this.grid, 'nodes')
    const { nodes } = this.grid
    const { type, vmin, vmax } = this.network.buses
    nodes.lon.forEach((lon, bus) =>
      this.add('bus', {
        name: nameIn(bus, nodes.name, nodes.id),
        original_id: nodeId(this.grid, bus),
        vn_kv: this.kv[bus],
        zone: nameIn(bus, nodes.region),
        in_service: type[bus] !== BUS_TYPE.isolated,
        min_vm_pu: vmin[bus],
        max_vm_pu: vmax[bus],
        geo: Number.isNaN(lon) ? null : JSON.stringify({ type: 'Point', coordinates: [lon, nodes.lat[bus]] }),
        ...ratesOf(bus),
      }),
    )
  }

  /** The first forming unit at a reference bus is the external grid. Our own column `grid_forming` says which units follow. */
  private addGenerators({ role, setPoint }: BoundaryConditions): void {
    const { generators: units, buses, follows } = this.network
    const regulatedBus = this.grid.electrical?.generators.regulatedBus
    const busesWithExternalGrid = new Set<number>()
    units.bus.forEach((bus, unit) => {
      const in_service = units.inService[unit] === 1
      const limits = {
        min_p_mw: units.pmin[unit],
        max_p_mw: units.pmax[unit],
        min_q_mvar: units.qmin[unit],
        max_q_mvar: units.qmax[unit],
      }
      const grid_forming = !follows?.[unit]
      const name = nameIn(unit, this.grid.sources?.id)
      const row = { name, bus: this.index[bus], in_service, ...limits, grid_forming }
      const isStatic =
        (role[bus] === BUS_TYPE.pq && in_service) || (!grid_forming && regulatedBus?.[unit] === -1)
      const vm_pu = setPoint[bus] || units.vg[unit]
      if (in_service && grid_forming && role[bus] === BUS_TYPE.reference && !busesWithExternalGrid.has(bus)) {
        busesWithExternalGrid.add(bus)
        this.add('ext_grid', { ...row, vm_pu, va_degree: buses.va[bus] })
      } else if (isStatic) this.add('sgen', { ...row, p_mw: units.pg[unit], q_mvar: units.qg[unit] })
      else this.add('gen', { ...row, p_mw: units.pg[unit], vm_pu })
    })
  }

  /** A DC line becomes a static generator at each end. */
  private addDcLines({ transfers }: BoundaryConditions): void {
    const { dcLines } = this.network
    dcLines.from.forEach((from, line) => {
      const row = {
        name: nameIn(line, this.grid.dcLineIds),
        in_service: Boolean(transfers.running[line]),
        ...NO_LIMITS,
        grid_forming: false,
      }
      this.add('sgen', {
        ...row,
        bus: this.index[from],
        p_mw: -transfers.sentMw[line],
        q_mvar: dcLines.qf[line],
      })
      this.add('sgen', {
        ...row,
        bus: this.index[dcLines.to[line]],
        p_mw: transfers.deliveredMw[line],
        q_mvar: dcLines.qt[line],
      })
    })
  }

  /** A converter that holds a voltage becomes a generator of 0 MW. */
  private addConverters({ setPoint, compensators: { holding } }: BoundaryConditions): void {
    const { compensators = [] } = this.network
    for (const { id, bus, qmin, qmax } of holding.map((at) => compensators[at]))
      this.add('gen', {
        name: id,
        bus: this.index[bus],
        in_service: true,
        ...NO_LIMITS,
        grid_forming: false,
        min_q_mvar: qmin,
        max_q_mvar: qmax,
        p_mw: 0,
        vm_pu: setPoint[bus],
      })
  }

  /** Loads that vary with the voltage are summed by bus, at what they draw in the solved case. */
  private addLoads(): void {
    const { demand } = this.grid
    const { pd, qd } = this.network.buses
    const add = (name: string | null, bus: number, p_mw: number, q_mvar: number, in_service = true): void =>
      this.add('load', { name, bus: this.index[bus], p_mw, q_mvar, in_service })
    if (demand && !demand.dependence)
      demand.node.forEach((bus, load) =>
        add(
          nameIn(load, demand.id),
          bus,
          demand.loadMw[load],
          demand.loadMvar?.[load] ?? 0,
          demand.inService[load] === 1,
        ),
      )
    else for (const [bus, mw] of pd.entries()) if (mw || qd[bus]) add(null, bus, mw, qd[bus])
  }

  /** pandapower's transformers and switches have no charging, so theirs is added to the `shunts` of their buses. */
  private addBranch(branch: number, closed: number, shunts: Float64Array): void {
    const { grid, kv, index, network } = this
    const { branches, baseMva } = network
    const from = network.from[branch]
    const to = network.to[branch]
    const [r, x, b, tap, shift, mva] = (['r', 'x', 'b', 'tap', 'shift', 'rateA'] as const).map(
      (key) => branches[key][branch],
    )
    const name = nameIn(branch, grid.lines.name, grid.lines.id)
    const in_service = network.inService[branch] === 1 || this.isTie(branch)
    if (this.isWrittenAsLine(branch)) return this.addLine(branch, { name, in_service })
    shunts[from] += (closed * baseMva * b) / 2 / (tap || 1) ** 2
    shunts[to] += (closed * baseMva * b) / 2
    if (isSwitch(branches, branch))
      return this.add('switch', {
        name,
        bus: index[from],
        element: index[to],
        et: 'b',
        closed: network.inService[branch] === 1,
        ...deviceCells(grid.devices, fromEnd(branch), toEnd(branch)),
        ...this.ratesOfLine(branch),
      })
    const forward = { ...lineSection([r, x]), tap: tap || 1, shift }
    const [high, low, section] =
      kv[from] >= kv[to] ? [from, to, forward] : [to, from, reversedSection(forward)]
    const sn_mva = mva || PLACEHOLDER.mva
    const percent = (100 * sn_mva) / baseMva
    this.addSwitched('trafo', branch, {
      name,
      hv_bus: index[high],
      lv_bus: index[low],
      in_service,
      sn_mva,
      vn_hv_kv: kv[high] * section.tap,
      vn_lv_kv: kv[low],
      vk_percent: (x < 0 ? -percent : percent) * Math.hypot(...section.z),
      vkr_percent: percent * section.z[0],
      shift_degree: section.shift,
    })
  }

  private addLine(line: number, row: Row): void {
    const { grid, index, network } = this
    const { branches, baseMva, from, to } = network
    const kv = this.kv[from[line]]
    const baseOhm = kv ** 2 / baseMva
    const statedKm = numbersNamed(grid.lines, FEEDER_COLUMNS.lengthKm)?.[line] ?? NaN
    const km = statedKm > 0 ? statedKm : PLACEHOLDER.km
    const coordinates = routeOf(grid, line)
    this.addSwitched('line', line, {
      ...row,
      from_bus: index[from[line]],
      to_bus: index[to[line]],
      length_km: km,
      r_ohm_per_km: (branches.r[line] * baseOhm) / km,
      x_ohm_per_km: (branches.x[line] * baseOhm) / km,
      c_nf_per_km: branches.b[line] / baseOhm / (2e-9 * Math.PI * HERTZ) / km,
      max_i_ka: branches.rateA[line] / Math.sqrt(3) / kv || PLACEHOLDER.kiloampere,
      geo: coordinates.flat().includes(NaN) ? null : JSON.stringify({ type: 'LineString', coordinates }),
      ...this.kindOfLine(line),
    })
  }
}

/** What the file will not hold as it is, in a sentence; undefined if it holds all. */
export function pandapowerCaveat(grid: Grid): string | undefined {
  const clauses = grid.electrical ? simplifications(grid.electrical) : []
  if (grid.electrical?.dcLines.pf.length) clauses.push('a DC line is a static generator at each end')
  if (grid.devices?.kind.some((device) => device === DEVICE.fuse || device === DEVICE.recloser))
    clauses.push('fuses and reclosers are switches of the type CB')
  if (!hasIndices(grid)) clauses.push('buses are numbered from 0, with their ids under original_id')
  return clauses.length > 0 ? `As written for pandapower, ${clauses.join('; ')}.` : undefined
}

export function pandapowerText(grid: Grid, path: string): string {
  const { electrical, lines, name, synthetic, credit, estimated } = grid
  const lacking = lacksElectrical(grid)
  if (!electrical || lacking)
    throw new InputError(lacking ?? '', 'A .json file is a pandapower network; for a map, write .geojson.', {
      file: path,
    })
  const { tables, index } = new Writer(grid, {
    ...plainCase(grid, electrical),
    from: lines.from,
    to: lines.to,
    inService: lines.inService,
    follows: grid.sources?.follows,
  })
  const net = {
    ...Object.fromEntries(
      Array.from(tables, ([table, rows]) => [table, frameOf(rows, table === 'bus' ? index : undefined)]),
    ),
    name,
    f_hz: HERTZ,
    sn_mva: electrical.baseMva,
    version: FORMAT_VERSION,
    format_version: FORMAT_VERSION,
    gridscope_crs: 'EPSG:4326',
    gridscope_synthetic: synthetic || undefined,
    gridscope_credit: credit,
    gridscope_estimated: estimated,
  }
  return `${JSON.stringify({ _module: 'pandapower.auxiliary', _class: 'pandapowerNet', _object: net }, null, 2)}\n`
}
