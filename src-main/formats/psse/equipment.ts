import { BUS_TYPE } from '../../engine/power/network/case'
import type { BranchData, GeneratorData } from '../electrical/case-rows'
import { ratingFromBase } from '../electrical/slack-capacity'
import { isInService, ratings, reactiveShare, type RawCase } from './raw-case'
import type { RawRecord } from './records'

export function readBus(raw: RawCase, record: RawRecord): void {
  const number = record.number('ibus')
  if (!Number.isSafeInteger(number) || number < 1)
    throw record.refuse(`A bus cannot have the number ${number}.`, 'Give a whole number from 1.', 'ibus')
  const vmax = record.number('nvhi', 1.1)
  const vmin = record.number('nvlo', 0.9)
  const bus = raw.addBus({
    id: String(number),
    row: record.row,
    name: record.text('name'),
    kv: record.number('baskv', 0),
    type: record.number('ide', 1),
    area: record.number('area', 1),
    zone: record.number('zone', 1),
    vm: record.number('vm', 1),
    va: record.number('va', 0),
    vmax,
    vmin,
    emergencyVmax: record.number('evhi', vmax),
    emergencyVmin: record.number('evlo', vmin),
  })
  // Revision 30 keeps the fixed shunt here.
  raw.addShunt(bus, record.number('gl', 0), record.number('bl', 0))
}

export function readLoad(raw: RawCase, record: RawRecord): void {
  const bus = raw.bus(record, 'ibus')
  const [pl, ql, ip, iq, yp, yq] = ['pl', 'ql', 'ip', 'iq', 'yp', 'yq'].map((field) =>
    record.number(field, 0),
  )
  const generated = (field: string): number => (record.number('dgenm', 0) === 0 ? 0 : record.number(field, 0))
  // YQ is negative for an inductive load, as a shunt's susceptance is.
  raw.addLoad({
    id: raw.idAt(bus, record, 'loadid'),
    row: record.row,
    bus,
    inService: isInService(record),
    mw: pl + ip + yp - generated('dgenp'),
    mvar: ql + iq - yq - generated('dgenq'),
    currentMw: ip,
    currentMvar: iq,
    admittanceMw: yp,
    admittanceMvar: 0 - yq,
  })
}

export function readFixedShunt(raw: RawCase, record: RawRecord): void {
  const bus = raw.bus(record, 'ibus')
  if (isInService(record)) raw.addShunt(bus, record.number('gl', 0), record.number('bl', 0))
}

/** WMOD: a renewable unit's reactive limits follow from its power factor (2), or its reactive power does (3). */
const RENEWABLE = { limitedByFactor: 2, fixedByFactor: 3 }

/** The values that a renewable unit's power factor overrides; none for any other unit. */
function renewableValues(record: RawRecord, pg: number): Partial<GeneratorData> {
  const mode = record.number('wmod', 0)
  const factor = record.number('wpf', 1) || 1
  const mvar = pg * Math.sign(factor) * Math.tan(Math.acos(Math.min(1, Math.abs(factor))))
  if (mode === RENEWABLE.fixedByFactor) return { qg: mvar, qmax: mvar, qmin: mvar, regulatedBus: -1 }
  if (mode === RENEWABLE.limitedByFactor) return { qmax: Math.abs(mvar), qmin: -Math.abs(mvar) }
  return {}
}

export function readGenerator(raw: RawCase, record: RawRecord): void {
  const bus = raw.bus(record, 'ibus')
  const { type } = raw.buses[bus]
  const pg = record.number('pg', 0)
  const renewable = renewableValues(record, pg)
  const mBase = record.number('mbase', raw.baseMva)
  raw.addGenerator({
    id: raw.idAt(bus, record, 'machid'),
    row: record.row,
    bus,
    // PSS/E ignores the machines of a type 1 bus, and those of the swing bus hold their own.
    inService: isInService(record) && type !== BUS_TYPE.pq,
    regulatedBus: type === BUS_TYPE.reference ? bus : raw.regulatedBus(record, 'ireg', bus),
    reactiveShare: reactiveShare(record),
    pg,
    qg: record.number('qg', 0),
    qmax: record.number('qt', 9999),
    qmin: record.number('qb', -9999),
    vg: record.number('vs', 1),
    mBase,
    ratedMva: ratingFromBase(mBase, raw.baseMva),
    pmax: record.number('pt', 9999),
    pmin: record.number('pb', -9999),
    ...renewable,
  })
}

/** What a branch and a switching device have in common. */
function connection(raw: RawCase, record: RawRecord): Omit<BranchData, 'x'> {
  return {
    row: record.row,
    from: raw.bus(record, 'ibus'),
    to: raw.bus(record, 'jbus'),
    name: record.text('name'),
    circuit: record.text('ckt') || '1',
    inService: isInService(record),
    ratedByCurrent: raw.header.number('nxfrat', 0) > 0,
  }
}

export function readBranch(raw: RawCase, record: RawRecord): void {
  const ends = connection(raw, record)
  raw.addBranch({
    ...ends,
    ...ratings(record),
    r: record.number('rpu', 0),
    x: record.number('xpu'),
    b: record.number('bpu', 0),
    gFrom: record.number('gi', 0),
    bFrom: record.number('bi', 0),
    gTo: record.number('gj', 0),
    bTo: record.number('bj', 0),
  })
  if (record.number('bypass', 0) !== 0)
    raw.omit('simplified', 'bypassed branches keep their impedance', record, [ends.from, ends.to])
}

/** The other values of STYPE are a generic connector and a disconnector. */
const BREAKER_TYPE = 2

/** From revision 36, a device names a set of ratings. */
export function readSwitchingDevices(raw: RawCase): void {
  const sets = new Map(raw.take('swdratset').map((set) => [set.text('name') || set.text('rsetnam'), set]))
  for (const record of raw.take('sysswd')) {
    const ends = connection(raw, record)
    const isIsolated = [ends.from, ends.to].some((bus) => raw.buses[bus].type === BUS_TYPE.isolated)
    const device = record.number('stype', 1) === BREAKER_TYPE ? 'breaker' : 'switch'
    raw.addBranch({
      ...ends,
      ...ratings(sets.get(record.text('rsetnam')) ?? record),
      x: record.number('xpu', 0.0001),
      // No switching brings back a bus that the case has disconnected.
      device: isIsolated ? undefined : device,
    })
  }
}
