import { RADIANS } from '../../engine/spatial/sphere'
import { reactiveShare, type RawCase } from './raw-case'
import type { RawRecord } from './records'

/** The MVAr that a line-commutated converter draws at its least firing or extinction angle. */
function converterMvar(line: RawRecord, end: 'r' | 'i', mw: number, kiloamps: number): number {
  const cosine = Math.cos(line.number(`anmn${end}`, 0) * RADIANS)
  const drop = (3 / Math.PI) * line.number(`nb${end}`, 1) * line.number(`xc${end}`, 0) * kiloamps
  const kv = mw / kiloamps
  return mw > 0 && cosine > 0 ? mw * Math.tan(Math.acos((kv * cosine) / (kv + drop))) : 0
}

/** MDC: a two-terminal line is blocked, or its demand is in MW or in amperes. */
const DC_MODE = { blocked: 0, power: 1, current: 2 }

export function readTwoTerminalLine(raw: RawCase, line: RawRecord): void {
  const mode = line.number('mdc', 0)
  const [ohms, demand, kv] = ['rdc', 'setvl', 'vschd'].map((field) => line.number(field))
  const basics = {
    id: line.text('name'),
    row: line.row,
    from: raw.bus(line, 'ipr'),
    to: raw.bus(line, 'ipi'),
  }
  if (demand === 0 || (mode === DC_MODE.blocked && !(kv > 0))) {
    raw.addDcLine({ ...basics, inService: false, pf: 0, pt: 0 })
    return
  }
  if (!(kv > 0)) throw line.refuse('This DC line has no scheduled voltage.', undefined, 'vschd')
  // The scheduled voltage holds RCOMP ohms from the inverter. Power is set at the rectifier, or if negative at the inverter.
  const compounding = line.number('rcomp', 0)
  const ohmsToSetEnd = demand > 0 ? ohms - compounding : -compounding
  const setValue = Math.abs(demand)
  const kiloamps =
    mode === DC_MODE.current
      ? setValue / 1000
      : (2 * setValue) / (kv + Math.sqrt(kv ** 2 + 4 * ohmsToSetEnd * setValue))
  const pt = (kv - compounding * kiloamps) * kiloamps
  const pf = pt + ohms * kiloamps ** 2
  const qf = -converterMvar(line, 'r', pf, kiloamps)
  const qt = -converterMvar(line, 'i', pt, kiloamps)
  const inService = mode !== DC_MODE.blocked
  raw.addDcLine({ ...basics, inService, pf, pt, qf, qt, pmin: 0 })
  if (inService)
    raw.omit(
      'simplified',
      'two-terminal DC lines draw the reactive power of their least firing angle',
      line,
      [basics.from, basics.to],
    )
}

const CONVERTER_TYPE = { holdsKv: 1, holdsMw: 2 }
const HOLDS_AC_VOLTAGE = 1

/** What the two converters and the cable of a VSC line lose at this current. */
function vscLossMw(line: RawRecord, amps: number): number {
  const lossKw = (end: number): number =>
    Math.max(
      line.number(`minloss${end}`, 0),
      line.number(`aloss${end}`, 0) + line.number(`bloss${end}`, 0) * amps,
    )
  return (lossKw(1) + lossKw(2)) / 1000 + line.number('rdc', 0) * (amps / 1000) ** 2
}

/** One converter feeds its set power into the AC grid, and the other holds the DC voltage and covers the losses. */
export function readVscLine(raw: RawCase, line: RawRecord): void {
  const ends = [1, 2]
  const [holdsKv, holdsMw] = [CONVERTER_TYPE.holdsKv, CONVERTER_TYPE.holdsMw].map((type) =>
    ends.find((end) => line.number(`type${end}`, 0) === type),
  )
  const buses = ends.map((end) => raw.bus(line, `ibus${end}`))
  const basics = { id: line.text('name'), row: line.row, from: buses[0], to: buses[1] }
  const inService = line.number('mdc', 1) !== 0
  const kv = holdsKv ? line.number(`dcset${holdsKv}`, 0) : 0
  if (!holdsKv || !holdsMw || (!inService && !(kv > 0))) {
    if (inService && (holdsKv || holdsMw))
      raw.omit('left out', 'VSC lines with one converter in service', line, buses)
    raw.addDcLine({ ...basics, inService: false, pf: 0, pt: 0 })
    return
  }
  if (!(kv > 0)) throw line.refuse('This converter has no DC voltage.', undefined, `dcset${holdsKv}`)
  const fed = line.number(`dcset${holdsMw}`)
  const amps = (1000 * Math.abs(fed)) / kv
  const mw = ends.map((end) => (end === holdsMw ? fed : -fed - vscLossMw(line, amps)))
  const regulates = (end: number): boolean => line.number(`mode${end}`, 1) === HOLDS_AC_VOLTAGE
  const [qf, qt] = ends.map((end) =>
    regulates(end) ? 0 : mw[end - 1] * Math.tan(Math.acos(line.number(`acset${end}`, 1) || 1)),
  )
  const rating = Math.min(...ends.map((end) => line.number(`smax${end}`, 0) || Infinity))
  const most = Math.max(Math.abs(mw[0]), rating < Infinity ? rating : 0)
  const dcLine = raw.addDcLine({
    ...basics,
    inService,
    pf: -mw[0],
    pt: mw[1],
    qf,
    qt,
    pmin: -most,
    pmax: most,
    fixedLossMw: vscLossMw(line, 0),
  })
  for (const end of ends.filter(regulates))
    raw.addCompensator({
      id: basics.id,
      row: line.row,
      kind: 'converter',
      dcLine,
      bus: buses[end - 1],
      regulatedBus: raw.regulatedBus(
        line,
        line.text(`remot${end}`) ? `remot${end}` : `vsreg${end}`,
        buses[end - 1],
      ),
      setPoint: line.number(`acset${end}`, 1),
      qmin: line.number(`minq${end}`, -9999),
      qmax: line.number(`maxq${end}`, 9999),
      reactiveShare: reactiveShare(line, `rmpct${end}`),
    })
}
