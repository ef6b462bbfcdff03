// Reactors, capacitors and the impedance of a voltage source, in ohms.
import { RADIANS } from '../../../engine/spatial/sphere'
import { dividedBy, polar, timesReal, type Complex } from '../../electrical/complex'
import type { DssElement } from '../element'
import { phasesListed } from '../phases'
import { matrixOf, perPhase, statedMatrix } from './phase-matrix'

const isDelta = (element: DssElement): boolean => /^(d|ll)/.test(element.word('conn'))

const complexOf = (element: DssElement, property: string): Complex => {
  const [real = 0, imaginary = 0] = element.numbers(property) ?? []
  return [real, imaginary]
}

/** The reactance of each phase of a unit with this rating. */
function ratedOhms(element: DssElement, phases: number, kvar: number): number {
  const kv = element.number('kv') ?? 12.47
  const acrossKv = phases > 1 && !isDelta(element) ? kv / Math.sqrt(3) : kv
  return (1000 * phases * acrossKv ** 2) / kvar
}

function reactorOhms(reactor: DssElement, phases: number, hertz: number): Complex {
  const given = reactor.latest('kvar', 'x', 'lmh', 'z', 'z1', 'rmatrix', 'xmatrix') ?? 'kvar'
  const resistance = reactor.number('r') ?? 0
  if (given === 'kvar') return [resistance, ratedOhms(reactor, phases, reactor.number('kvar') ?? 100)]
  if (given === 'x') return [resistance, reactor.number('x') ?? 0]
  if (given === 'lmh') return [resistance, 2e-3 * Math.PI * hertz * (reactor.number('lmh') ?? 0)]
  if (given === 'z' || given === 'z1') return complexOf(reactor, given)
  const [r, x] = ['rmatrix', 'xmatrix'].map((property) => statedMatrix(reactor, property, phases))
  return perPhase(matrixOf(phases, (row, column) => [r?.(row, column) ?? 0, x?.(row, column) ?? 0]))
}

/** Of the steps that are in. As in OpenDSS, each has the first one's size, and `NumSteps` divides a size that precedes it. */
function capacitorSiemens(capacitor: DssElement, phases: number, hertz: number): number {
  const perMicrofarad = 2e-6 * Math.PI * hertz
  const given = capacitor.latest('kvar', 'cuf', 'cmatrix') ?? 'kvar'
  const c = given === 'cmatrix' ? statedMatrix(capacitor, given, phases) : undefined
  if (c) return perMicrofarad * perPhase(matrixOf(phases, (row, column) => [c(row, column), 0]))[0]
  const sizes = capacitor.numbers(given) ?? [1200]
  const steps = capacitor.number('numsteps') ?? 1
  const stepsOut = capacitor.numbers('states')?.filter((state) => !state).length ?? 0
  const isDivided = sizes.length === 1 && capacitor.latest(given, 'numsteps') === 'numsteps'
  const size = (isDivided ? sizes[0] / steps : sizes[0]) * Math.max(0, steps - stepsOut)
  return given === 'cuf' ? perMicrofarad * size : 1 / ratedOhms(capacitor, phases, size)
}

/** Of one phase of a reactor or capacitor between two buses. */
export const seriesOhms = (element: DssElement, phases: number, hertz: number): Complex =>
  element.type === 'reactor'
    ? reactorOhms(element, phases, hertz)
    : [0, -1 / capacitorSiemens(element, phases, hertz)]

/** The MW that a reactor or capacitor draws and the MVAr that it injects, at a bus of this kV. */
export function shuntPower(element: DssElement, phases: number, hertz: number, kv: number): Complex {
  const listed = phasesListed(element, 'bus1')
  // One that earths a neutral carries no balanced current.
  if (listed === 0) return [0, 0]
  const siemens: Complex =
    element.type === 'reactor'
      ? dividedBy([1, 0], reactorOhms(element, phases, hertz))
      : [0, capacitorSiemens(element, phases, hertz)]
  const isBetweenPhases =
    phases === 1 ? listed === 2 || Boolean(phasesListed(element, 'bus2')) : isDelta(element)
  return timesReal(siemens, (phases * kv ** 2) / (isBetweenPhases ? 1 : 3))
}

/** Of the positive sequence. */
export function sourceOhms(source: DssElement): Complex {
  const kv = source.number('basekv') ?? 115
  const given = source.latest('mvasc3', 'isc3', 'r1', 'x1', 'z1', 'puz1') ?? 'mvasc3'
  if (given === 'r1' || given === 'x1') return [source.number('r1') ?? 1.65, source.number('x1') ?? 6.6]
  if (given === 'z1') return complexOf(source, given)
  if (given === 'puz1')
    return timesReal(complexOf(source, given), kv ** 2 / (source.number('basemva') ?? 100))
  const stated = source.number(given) ?? 2000
  const shortCircuitMva = given === 'isc3' ? (Math.sqrt(3) * kv * stated) / 1000 : stated
  return polar(kv ** 2 / shortCircuitMva, Math.atan(source.number('x1r1') ?? 4) / RADIANS)
}
