import { ratings, type RawCase } from './raw-case'
import type { RawRecord } from './records'

export function readBus(raw: RawCase, record: RawRecord): void {
  // Revision 30 keeps the fixed shunt here, and the owner last.
  const early = raw.revision === 30
  const [area, voltage] = early ? [6, 8] : [4, 7]
  const bus = {
    BUS_I: record.number(0),
    BASE_KV: record.number(2, 0),
    BUS_TYPE: record.number(3, 1),
    PD: 0,
    QD: 0,
    GS: early ? record.number(4, 0) : 0,
    BS: early ? record.number(5, 0) : 0,
    BUS_AREA: record.number(area, 1),
    ZONE: record.number(area + 1, 1),
    VM: record.number(voltage, 1),
    VA: record.number(voltage + 1, 0),
    VMAX: raw.revision >= 33 ? record.number(9, 1.1) : 1.1,
    VMIN: raw.revision >= 33 ? record.number(10, 0.9) : 0.9,
  }
  raw.add('bus', record, bus, record.text(1))
}

export function readLoad(raw: RawCase, record: RawRecord): void {
  const bus = raw.bus(record, 0)
  if (record.number(2, 1) === 0) return
  const [pl, ql, ip, iq, yp, yq] = [5, 6, 7, 8, 9, 10].map((field) => record.number(field, 0))
  const generating = raw.revision >= 34 && record.number(16, 0) !== 0
  bus.PD += pl + ip * bus.VM - (generating ? record.number(14, 0) : 0)
  bus.QD += ql + iq * bus.VM - (generating ? record.number(15, 0) : 0)
  // YQ is negative for an inductive load, as a shunt's susceptance is.
  raw.addShunt(bus, yp, yq)
  if (ip !== 0 || iq !== 0)
    raw.note('simplified', 'constant-current loads draw their power at the stored voltage')
}

export function readFixedShunt(raw: RawCase, record: RawRecord): void {
  const bus = raw.bus(record, 0)
  if (record.number(2, 1) !== 0) raw.addShunt(bus, record.number(3, 0), record.number(4, 0))
}

export function readSwitchedShunt(raw: RawCase, record: RawRecord): void {
  const bus = raw.bus(record, 0)
  const [status, initial] = raw.revision >= 35 ? [4, 11] : raw.revision >= 32 ? [3, 9] : [undefined, 7]
  if (status === undefined || record.number(status, 1) !== 0) raw.addShunt(bus, 0, record.number(initial, 0))
}

export function readGenerator(raw: RawCase, record: RawRecord): void {
  const bus = raw.bus(record, 0)
  const base = raw.revision >= 35 ? 9 : 8
  // PSS/E ignores the machines of a type 1 bus.
  const running = record.number(base + 6, 1) !== 0 && bus.BUS_TYPE !== 1
  const remote = ![0, bus.BUS_I].includes(record.number(7, 0))
  if (remote && running)
    raw.note('simplified', 'generators that control a remote bus hold their own at its stored voltage')
  raw.add('gen', record, {
    GEN_BUS: bus.BUS_I,
    PG: record.number(2, 0),
    QG: record.number(3, 0),
    QMAX: record.number(4, 9999),
    QMIN: record.number(5, -9999),
    VG: remote ? bus.VM : record.number(6, 1),
    MBASE: record.number(base, raw.baseMva),
    GEN_STATUS: Number(running),
    PMAX: record.number(base + 8, 9999),
    PMIN: record.number(base + 9, -9999),
  })
}

export function readBranch(raw: RawCase, record: RawRecord): void {
  const [from, to] = [raw.bus(record, 0), raw.bus(record, 1)]
  // Revision 34 adds a name, and has twelve ratings in place of three.
  const named = raw.revision >= 34
  const shunts = named ? 19 : 9
  const status = record.number(shunts + 4, 1)
  const branch = {
    F_BUS: from.BUS_I,
    T_BUS: to.BUS_I,
    BR_R: record.number(3, 0),
    BR_X: record.number(4),
    BR_B: record.number(5, 0),
    ...ratings(record, named ? 7 : 6),
    BR_STATUS: status,
  }
  raw.add('branch', record, branch, named ? record.text(6) : '')
  if (status === 0) return
  raw.addBranchShunt(from, record.number(shunts, 0), record.number(shunts + 1, 0))
  raw.addBranchShunt(to, record.number(shunts + 2, 0), record.number(shunts + 3, 0))
}

export function readSwitchingDevice(raw: RawCase, record: RawRecord): void {
  const branch = {
    F_BUS: raw.bus(record, 0).BUS_I,
    T_BUS: raw.bus(record, 1).BUS_I,
    BR_X: record.number(3, 0.0001),
    ...ratings(record, 4),
    BR_STATUS: record.number(16, 1),
  }
  raw.add('branch', record, branch, record.text(20))
}
