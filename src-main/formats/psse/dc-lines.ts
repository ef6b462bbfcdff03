import { RADIANS } from '../../engine/spatial/sphere'
import type { RawCase } from './raw-case'
import type { RawRecord } from './records'

/** The MVAr that a line-commutated converter draws at its least firing or extinction angle. */
function converterMvar(converter: RawRecord, mw: number, kiloamps: number): number {
  const cosine = Math.cos(converter.number(3, 0) * RADIANS)
  const drop = (3 / Math.PI) * converter.number(1, 1) * converter.number(5, 0) * kiloamps
  const kv = mw / kiloamps
  return mw > 0 && cosine > 0 ? mw * Math.tan(Math.acos((kv * cosine) / (kv + drop))) : 0
}

export function readTwoTerminalLine(raw: RawCase, line: RawRecord): void {
  const [rectifier, inverter] = [raw.file.next(), raw.file.next()]
  const [mode, ohms, demand, kv] = [line.number(1, 0), line.number(2), line.number(3), line.number(4)]
  const ends = { F_BUS: raw.bus(rectifier, 0).BUS_I, T_BUS: raw.bus(inverter, 0).BUS_I }
  if (mode === 0 || demand === 0) return void raw.add('dcline', line, ends)
  if (!(kv > 0)) throw line.refuse('This DC line has no scheduled voltage.')
  // The scheduled voltage holds RCOMP ohms from the inverter. Power is set at the rectifier, or if negative at the inverter.
  const compounding = line.number(6, 0)
  const toSetEnd = demand > 0 ? ohms - compounding : -compounding
  const mw = Math.abs(demand)
  const kiloamps = mode === 2 ? mw / 1000 : (2 * mw) / (kv + Math.sqrt(kv ** 2 + 4 * toSetEnd * mw))
  const received = (kv - compounding * kiloamps) * kiloamps
  const sent = received + ohms * kiloamps ** 2
  const mvar = {
    QF: -converterMvar(rectifier, sent, kiloamps),
    QT: -converterMvar(inverter, received, kiloamps),
  }
  raw.add('dcline', line, { ...ends, BR_STATUS: 1, PF: sent, PT: received, ...mvar })
  raw.note(
    'simplified',
    'two-terminal DC lines are fixed injections, with reactive power estimated at the least firing angle',
  )
}

export function readVscLine(raw: RawCase, line: RawRecord): void {
  const converters = [raw.file.next(), raw.file.next()]
  const [holdsKv, holdsMw] = [1, 2].map((type) =>
    converters.find((converter) => converter.number(1, 0) === type),
  )
  const [from, to] = converters.map((converter) => raw.bus(converter, 0).BUS_I)
  if (line.number(1, 1) === 0 || !holdsKv || !holdsMw)
    return void raw.add('dcline', line, { F_BUS: from, T_BUS: to })
  const [kv, fed] = [holdsKv.number(3), holdsMw.number(3)]
  if (!(kv > 0)) throw holdsKv.refuse('This converter has no DC voltage.')
  const amps = (1000 * Math.abs(fed)) / kv
  const lossKw = (converter: RawRecord): number =>
    Math.max(converter.number(7, 0), converter.number(5, 0) + converter.number(6, 0) * amps)
  const lostMw = (lossKw(holdsKv) + lossKw(holdsMw)) / 1000 + line.number(2, 0) * (amps / 1000) ** 2
  const mw = converters.map((converter) => (converter === holdsMw ? fed : -fed - lostMw))
  const [QF, QT] = converters.map((converter, end) =>
    converter.number(2, 1) === 2 ? mw[end] * Math.tan(Math.acos(converter.number(4, 1) || 1)) : 0,
  )
  raw.add('dcline', line, { F_BUS: from, T_BUS: to, BR_STATUS: 1, PF: -mw[0], PT: mw[1], QF, QT })
  raw.note('simplified', 'VSC lines are fixed injections, and do not control voltage')
}

export function skipMultiTerminalLine(raw: RawCase, line: RawRecord): void {
  for (let left = line.number(1) + line.number(2) + line.number(3); left > 0; left--) raw.file.next()
  raw.note('leftOut', 'multi-terminal DC lines')
}
