import { RADIANS } from '../../engine/spatial/sphere'
import { FEEDER_COLUMNS } from '../../grid/feeders/device-columns'
import { BASE_MVA } from '../electrical/case-builder'
import type { BranchData } from '../electrical/case-rows'
import { timesReal, ZERO } from '../electrical/complex'
import {
  branchValues,
  chargedEnd,
  lineSection,
  reversedSection,
  type PiSection,
} from '../electrical/pi-section'
import { NO_SWITCHGEAR, switchgearColumns, type Switchgear } from '../electrical/switchgear'
import type { FrameRow } from '../table/frame-rows'
import { coordinatesOf } from './places'
import type { PandapowerImport } from './reading'
import { KIND_COLUMN, reliabilityColumns, switchgearFinder, switchgearOf } from './switchgear'
import { threeWindingSections, twoWindingSection, WINDINGS } from './transformers'

/** pandapower's default for a switch that has an impedance. */
const SWITCH_R_OVER_X = 2

/** The `kind` of the line that a row of each table becomes. */
const LINE_KINDS: Record<string, string> = { trafo: 'transformer', trafo3w: 'transformer', tcsc: 'impedance' }

/** The siemens of a reactor behind a thyristor at this firing angle, with a capacitor beside it. Inductive is positive. */
export function thyristorSusceptance(row: FrameRow, degrees: number): number {
  const angle = degrees * RADIANS
  return (
    (2 * (Math.PI - angle) + Math.sin(2 * angle)) / (Math.PI * row.number('x_l_ohm')) +
    1 / row.number('x_cvar_ohm')
  )
}

export class PandapowerBranches {
  private readonly switchgearAt: ReturnType<typeof switchgearFinder>

  constructor(private readonly reading: PandapowerImport) {
    this.switchgearAt = switchgearFinder(reading)
  }

  addAll(): void {
    const { reading } = this
    const hertz = reading.net.parameters.number('f_hz', 50)
    const routes = new Map(reading.rows('line_geodata').map((row) => [row.id, row]))
    for (const row of reading.rows('line')) this.addLine(row, hertz, routes.get(row.id) ?? row)
    for (const row of reading.rows('trafo')) {
      const buses = this.busesOf(row, 'hv_bus', 'lv_bus')
      const rateA = row.number('sn_mva') * row.number('df', 1) * row.number('parallel', 1)
      this.add(row, buses, twoWindingSection(reading, row, buses), { rateA })
    }
    for (const row of reading.rows('trafo3w')) this.addThreeWinding(row)
    for (const row of reading.rows('impedance')) this.addImpedance(row)
    for (const row of reading.rows('tcsc')) this.addSeriesCapacitor(row)
    for (const row of reading.rows('switch')) if (row.text('et') === 'b') this.addSwitch(row)
  }

  private busesOf(row: FrameRow, ...columns: string[]): number[] {
    return columns.map((column) => this.reading.bus(row, column))
  }

  private baseOhm(bus: number): number {
    return this.reading.kv(bus) ** 2 / BASE_MVA
  }

  private isClosed(row: FrameRow, bus: number): boolean {
    return !this.switchgearAt(row, bus).isOpen && this.reading.isLive(bus)
  }

  /** Gives the branch its kind, its devices and its rates. `buses` are those of the network that it touches. */
  private describe(branch: number, row: FrameRow, buses: number[], switchgear: Switchgear[]): void {
    const { reading } = this
    const isUsable = reading.item(row).inService && buses.every((bus) => reading.isLive(bus))
    const kind = row.text(KIND_COLUMN) ?? LINE_KINDS[row.frame.kind] ?? row.frame.kind
    const columns = { kind, ...switchgearColumns(switchgear, isUsable), ...reliabilityColumns(row) }
    reading.details.lines[branch] = { columns }
  }

  private add(row: FrameRow, buses: number[], section: PiSection, more: Partial<BranchData> = {}): number {
    const { builder } = this.reading
    const item = { ...this.reading.item(row), ...more }
    const ends = buses.map((bus) => ({ bus, closed: this.isClosed(row, bus) }))
    const staysCharged = row.frame.kind === 'line' || buses.every((bus) => this.reading.isLive(bus))
    const branch = builder.addBranch({
      ...item,
      ...branchValues(section),
      from: buses[0],
      to: buses[1],
      inService: item.inService && ends.every(({ closed }) => closed),
      chargedAt: item.inService && staysCharged ? chargedEnd(ends) : undefined,
    })
    const isSwitch = row.frame.kind === 'switch'
    const switchgear = isSwitch
      ? [switchgearOf(row), NO_SWITCHGEAR]
      : buses.map((bus) => this.switchgearAt(row, bus))
    this.describe(branch, row, buses, switchgear)
    return branch
  }

  private addLine(row: FrameRow, hertz: number, drawn: FrameRow): void {
    const buses = this.busesOf(row, 'from_bus', 'to_bus')
    const kv = this.reading.kv(buses[0])
    const km = row.number('length_km')
    const parallel = row.number('parallel', 1)
    const perUnit = this.baseOhm(buses[0]) * parallel
    const section = lineSection(
      timesReal([row.number('r_ohm_per_km'), row.number('x_ohm_per_km')], km / perUnit),
      timesReal(
        [row.number('g_us_per_km', 0) * 1e-6, 2e-9 * Math.PI * hertz * row.number('c_nf_per_km', 0)],
        km * perUnit,
      ),
    )
    const mva = Math.sqrt(3) * kv * row.number('max_i_ka', 0) * row.number('df', 1) * parallel
    const line = this.add(row, buses, section, { rateA: mva < Infinity ? mva : 0, ratedByCurrent: true })
    const { lines } = this.reading.details
    const columns = { std_type: row.text('std_type'), type: row.text('type'), ...lines[line]?.columns }
    lines[line] = { kv, km, route: coordinatesOf(drawn), columns }
  }

  private addThreeWinding(row: FrameRow): void {
    const { builder, details } = this.reading
    const buses = this.busesOf(row, 'hv_bus', 'mv_bus', 'lv_bus')
    const item = this.reading.item(row)
    const windings = threeWindingSections(this.reading, row, buses).map((section, at) => ({
      ...item,
      ...branchValues(at === 0 ? section : reversedSection(section)),
      id: `${item.id}_${WINDINGS[at]}`,
      from: buses[at],
      rateA: row.number(`sn_${WINDINGS[at]}_mva`),
      inService: item.inService && this.isClosed(row, buses[at]),
    }))
    const branches = builder.addThreeWinding({ id: item.id, name: item.name }, windings)
    details.nodes[builder.buses.length - 1] = { ...details.nodes[buses[0]], columns: undefined }
    branches.forEach((branch, at) => {
      this.describe(branch, row, [buses[at]], [this.switchgearAt(row, buses[at]), NO_SWITCHGEAR])
      // The transformer fails as one, so only its first winding has the rate.
      const { columns = {} } = details.lines[branch] ?? {}
      if (at > 0 && columns[FEEDER_COLUMNS.failuresPerYear]) columns[FEEDER_COLUMNS.failuresPerYear] = 0
    })
  }

  private addImpedance(row: FrameRow): void {
    const buses = this.busesOf(row, 'from_bus', 'to_bus')
    const toBase = BASE_MVA / row.number('sn_mva')
    const r = row.number('rft_pu')
    const x = row.number('xft_pu')
    if (row.number('rtf_pu', r) !== r || row.number('xtf_pu', x) !== x)
      this.reading.simplify(
        row,
        'impedances that differ by direction have their forward value both ways',
        buses,
      )
    this.add(row, buses, {
      ...lineSection(timesReal([r, x], toBase)),
      yFrom: timesReal([row.number('gf_pu', 0), row.number('bf_pu', 0)], 1 / toBase),
      yTo: timesReal([row.number('gt_pu', 0), row.number('bt_pu', 0)], 1 / toBase),
    })
  }

  private addSeriesCapacitor(row: FrameRow): void {
    const buses = this.busesOf(row, 'from_bus', 'to_bus')
    if (row.flag('controllable', true)) this.reading.simplify(row, 'TCSCs keep their firing angle', buses)
    const ohm = 1 / thyristorSusceptance(row, row.number('thyristor_firing_angle_degree'))
    this.add(row, buses, lineSection([0, ohm / this.baseOhm(buses[0])]))
  }

  private addSwitch(row: FrameRow): void {
    const buses = this.busesOf(row, 'bus', 'element')
    const size = row.number('z_ohm', 0) / this.baseOhm(buses[0]) / Math.hypot(SWITCH_R_OVER_X, 1)
    const z = size > 0 ? timesReal([SWITCH_R_OVER_X, 1], size) : ZERO
    this.add(row, buses, lineSection(z), { inService: row.flag('closed', true) })
  }
}
