// Everything that stands at one bus, and DC lines.
import { total } from '../../engine/arrays'
import { BUS_TYPE } from '../../engine/power/network/case'
import { SUPPLY_COLUMNS } from '../../grid/supply/supply'
import { BASE_MVA } from '../electrical/case-builder'
import type { FrameRow } from '../table/frame-rows'
import { thyristorSusceptance } from './branches'
import type { PandapowerImport } from './reading'

type Add = (reading: PandapowerImport, row: FrameRow) => void

const PHASES = ['a', 'b', 'c']

/** MW and MVAr, of all phases and after scaling. */
function powerOf(row: FrameRow): [number, number] {
  const scaling = row.number('scaling', 1)
  if (!row.frame.kind.startsWith('asymmetric'))
    return [scaling * row.number('p_mw'), scaling * row.number('q_mvar', 0)]
  const mw = total(PHASES.map((phase) => row.number(`p_${phase}_mw`, 0)))
  const mvar = total(PHASES.map((phase) => row.number(`q_${phase}_mvar`, 0)))
  return [scaling * mw, scaling * mvar]
}

const limitsOf = (row: FrameRow): { qmin?: number; qmax?: number; pmin?: number } => ({
  qmin: row.optional('min_q_mvar'),
  qmax: row.optional('max_q_mvar'),
  pmin: row.optional('min_p_mw'),
})

const capacityOf = (row: FrameRow, mw: number): number =>
  row.optional('max_p_mw') ?? Math.max(mw, row.number('sn_mva', 0))

/** pandapower has no column for this, so a user adds `grid_forming`, as our own exports do. */
const followsGrid = (row: FrameRow, byDefault: boolean): boolean =>
  !row.flag(SUPPLY_COLUMNS.forming, !byDefault)

const addLoad: Add = (reading, row) => {
  const [mw, mvar] = powerOf(row)
  const share = (kind: string, part: string): number =>
    (row.optional(`const_${kind}_${part}_percent`) ?? row.number(`const_${kind}_percent`, 0)) / 100
  reading.builder.addLoad({
    ...reading.item(row),
    bus: reading.bus(row),
    mw,
    mvar,
    currentMw: mw * share('i', 'p'),
    currentMvar: mvar * share('i', 'q'),
    admittanceMw: mw * share('z', 'p'),
    admittanceMvar: mvar * share('z', 'q'),
  })
}

const addMotor: Add = (reading, row) => {
  const loading =
    (row.number('loading_percent', 100) / row.number('efficiency_percent', 100)) * row.number('scaling', 1)
  const mw = row.number('pn_mech_mw') * loading
  const mvar = mw * Math.tan(Math.acos(row.number('cos_phi')))
  reading.builder.addLoad({ ...reading.item(row), bus: reading.bus(row), mw, mvar })
}

const addStaticGenerator: Add = (reading, row) => {
  const [pg, qg] = powerOf(row)
  const unit = { ...reading.item(row), ...limitsOf(row), bus: reading.bus(row), pg, qg }
  reading.builder.addGenerator({
    ...unit,
    pmax: capacityOf(row, pg),
    regulatedBus: -1,
    follows: followsGrid(row, true),
  })
}

const addStorage: Add = (reading, row) => {
  const [mw, mvar] = powerOf(row)
  const item = { ...reading.item(row), bus: reading.bus(row) }
  if (mw >= 0) reading.builder.addLoad({ ...item, mw, mvar })
  else
    reading.builder.addGenerator({
      ...item,
      pg: -mw,
      qg: -mvar,
      pmax: -row.number('min_p_mw', mw),
      regulatedBus: -1,
      follows: followsGrid(row, true),
    })
}

const addGenerator: Add = (reading, row) => {
  const isExternal = row.frame.kind === 'ext_grid'
  const isSlack = isExternal || row.flag('slack', false)
  const pg = isExternal ? 0 : powerOf(row)[0]
  const unit = {
    ...reading.item(row),
    ...limitsOf(row),
    bus: reading.bus(row),
    pg,
    vg: row.number('vm_pu', 1),
  }
  const pmax = isSlack ? row.optional('max_p_mw') : capacityOf(row, pg)
  reading.builder.addGenerator({
    ...unit,
    pmax,
    // Without limits, an external grid gives and takes whatever it is asked.
    pmin: unit.pmin ?? (isExternal ? -Infinity : 0),
    lacksCapacity: pmax === 0 || (pmax === undefined && !isExternal),
    ratedMva: row.optional('sn_mva'),
    follows: followsGrid(row, false),
  })
  if (isSlack && unit.inService && reading.isLive(unit.bus))
    Object.assign(reading.builder.buses[unit.bus], {
      type: BUS_TYPE.reference,
      vm: unit.vg,
      va: row.number('va_degree', 0),
    })
}

const addShunt: Add = (reading, row) => {
  if (!row.flag('in_service', true)) return
  const bus = reading.bus(row)
  const step = row.number('step', 1)
  const point = row.flag('step_dependency_table', false)
    ? reading.characteristic('shunt_characteristic_table', row, step)
    : undefined
  const size = (point ? 1 : step) * (reading.kv(bus) / row.number('vn_kv', reading.kv(bus))) ** 2
  const values = point ?? row
  reading.builder.addShunt(bus, size * values.number('p_mw', 0), -size * values.number('q_mvar'))
}

const addWard: Add = (reading, row) => {
  const item = { ...reading.item(row), bus: reading.bus(row) }
  reading.builder.addLoad({ ...item, mw: row.number('ps_mw'), mvar: row.number('qs_mvar') })
  if (item.inService) reading.builder.addShunt(item.bus, row.number('pz_mw'), -row.number('qz_mvar'))
}

/** An extended ward is a ward with a voltage source behind an impedance. */
const addExtendedWard: Add = (reading, row) => {
  addWard(reading, row)
  const { builder, details } = reading
  const item = reading.item(row)
  const from = reading.bus(row)
  if (!item.inService || !reading.isLive(from)) return
  const kv = reading.kv(from)
  const to = builder.addBus({ id: item.id, name: item.name, kv })
  // The inner bus shares the place of the real one, but not its failures.
  details.nodes[to] = { ...details.nodes[from], columns: undefined }
  const baseOhm = kv ** 2 / BASE_MVA
  const [r, x] = [row.number('r_ohm') / baseOhm, row.number('x_ohm') / baseOhm]
  const branch = builder.addBranch({ ...item, from, to, r, x })
  details.lines[branch] = { columns: { kind: 'impedance' } }
  builder.addCompensator({ id: item.id, kind: 'converter', bus: to, setPoint: row.number('vm_pu') })
}

const addSvc: Add = (reading, row) => {
  const { id, inService } = reading.item(row)
  if (!inService) return
  const bus = reading.bus(row)
  const mvarAt = (column: string, byDefault?: number): number =>
    -thyristorSusceptance(row, row.number(column, byDefault)) * reading.kv(bus) ** 2
  const mvar = mvarAt('thyristor_firing_angle_degree')
  if (!row.flag('controllable', true)) return reading.builder.addShunt(bus, 0, mvar)
  const limits = { qmin: mvarAt('min_angle_degree', 90), qmax: mvarAt('max_angle_degree', 180) }
  reading.builder.addCompensator({ id, kind: 'svc', bus, setPoint: row.number('set_vm_pu'), mvar, ...limits })
}

const addStatcom: Add = (reading, row) => {
  const { id, inService } = reading.item(row)
  if (!inService) return
  const bus = reading.bus(row)
  if (row.flag('controllable', true))
    reading.builder.addCompensator({ id, kind: 'statcom', bus, setPoint: row.number('set_vm_pu') })
  else
    reading.builder.omissions.add({
      how: 'left out',
      what: 'STATCOMs that do not regulate',
      name: id,
      buses: [bus],
    })
}

const addDcLine: Add = (reading, row) => {
  const { builder } = reading
  const item = reading.item(row)
  const mw = row.number('p_mw')
  const ends = mw < 0 ? ['to', 'from'] : ['from', 'to']
  const [from, to] = ends.map((end) => reading.bus(row, `${end}_bus`))
  const fixedLossMw = row.number('loss_mw', 0)
  const pf = Math.abs(mw)
  const pt = pf * (1 - row.number('loss_percent', 0) / 100) - fixedLossMw
  const dcLine = builder.addDcLine({ ...item, from, to, pf, pt, fixedLossMw, pmax: row.optional('max_p_mw') })
  if (!item.inService) return
  for (const end of ends)
    builder.addCompensator({
      id: `${item.id}_${end}`,
      kind: 'converter',
      bus: reading.bus(row, `${end}_bus`),
      setPoint: row.number(`vm_${end}_pu`),
      qmin: row.optional(`min_q_${end}_mvar`),
      qmax: row.optional(`max_q_${end}_mvar`),
      dcLine,
    })
}

const TABLES: Record<string, Add> = {
  ext_grid: addGenerator,
  gen: addGenerator,
  sgen: addStaticGenerator,
  asymmetric_sgen: addStaticGenerator,
  load: addLoad,
  asymmetric_load: addLoad,
  motor: addMotor,
  storage: addStorage,
  shunt: addShunt,
  ward: addWard,
  xward: addExtendedWard,
  svc: addSvc,
  ssc: addStatcom,
  dcline: addDcLine,
}

export function addPandapowerInjections(reading: PandapowerImport): void {
  for (const [table, add] of Object.entries(TABLES))
    for (const row of reading.rows(table)) {
      add(reading, row)
      if (table.startsWith('asymmetric'))
        reading.simplify(row, 'unbalanced power is summed over its phases', [reading.bus(row)])
    }
}
