import { RADIANS } from '../../engine/spatial/sphere'
import { BASE_MVA } from '../electrical/case-builder'
import type { BranchData } from '../electrical/case-rows'
import { timesReal, ZERO } from '../electrical/complex'
import {
  addOpenEnded,
  branchValues,
  lineSection,
  reversedSection,
  type PiSection,
} from '../electrical/pi-section'
import type { FrameRow } from '../table/frame-rows'
import { coordinatesOf } from './places'
import type { PandapowerImport } from './reading'
import { threeWindingSections, twoWindingSection, WINDINGS } from './transformers'

/** pandapower's default for a switch that has an impedance. */
const SWITCH_R_OVER_X = 2
const SWITCHED_TABLES = new Map([
  ['l', 'line'],
  ['t', 'trafo'],
  ['t3', 'trafo3w'],
])

/** The siemens of a reactor behind a thyristor at this firing angle, with a capacitor beside it. Inductive is positive. */
export function thyristorSusceptance(row: FrameRow, degrees: number): number {
  const angle = degrees * RADIANS
  return (
    (2 * (Math.PI - angle) + Math.sin(2 * angle)) / (Math.PI * row.number('x_l_ohm')) +
    1 / row.number('x_cvar_ohm')
  )
}

export class PandapowerBranches {
  /** The ends at which a switch is open, each as "table index bus". */
  private readonly openEnds = new Set<string>()

  constructor(private readonly reading: PandapowerImport) {
    for (const row of reading.rows('switch')) {
      const table = SWITCHED_TABLES.get(row.text('et') ?? '')
      if (!table && row.text('et') !== 'b') throw row.refuse('has an unknown et', 'et')
      if (table && !row.flag('closed', true))
        this.openEnds.add(`${table} ${row.number('element')} ${reading.bus(row)}`)
    }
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
    return !this.openEnds.has(`${row.frame.kind} ${row.id} ${bus}`) && this.reading.isLive(bus)
  }

  private add(row: FrameRow, buses: number[], section: PiSection, more: Partial<BranchData> = {}): number {
    const { builder } = this.reading
    const item = { ...this.reading.item(row), ...more }
    const ends = buses.map((bus) => ({ bus, closed: this.isClosed(row, bus) }))
    const staysCharged = row.frame.kind === 'line' || buses.every((bus) => this.reading.isLive(bus))
    if (item.inService && staysCharged) addOpenEnded(builder, section, ends)
    const inService = item.inService && ends.every(({ closed }) => closed)
    return builder.addBranch({ ...item, ...branchValues(section), from: buses[0], to: buses[1], inService })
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
    const columns = { std_type: row.text('std_type'), type: row.text('type') }
    this.reading.details.lines[line] = { kv, km, route: coordinatesOf(drawn), columns }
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
    builder.addThreeWinding({ id: item.id, name: item.name }, windings)
    details.nodes[builder.buses.length - 1] = details.nodes[buses[0]]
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
