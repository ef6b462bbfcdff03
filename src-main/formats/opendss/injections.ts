// Loads and sources, at the values that the script gives them.
import type { GeneratorData, LoadData } from '../electrical/case-rows'
import type { DssElement } from './element'

/** OpenDSS's own defaults. */
const DEFAULTS = {
  loadKw: 10,
  powerFactor: 0.88,
  allocation: 0.5,
  generatorKw: 1000,
  solarKw: 500,
  storageKw: 25,
}

/** By a load's `model`: the powers of the voltage that its kW and kvar go with. Any other model keeps both. */
const EXPONENTS: Record<number, [number, number] | undefined> = { 2: [2, 2], 3: [0, 2], 5: [1, 1], 7: [0, 2] }
const EXPONENTIAL_MODEL = 4
const ZIP_MODEL = 8
const VOLTAGE_HOLDING_MODEL = 3

function kvarOf(element: DssElement, kw: number, defaultFactor: number): number {
  if (element.latest('pf', 'kvar') === 'kvar') return element.number('kvar') ?? 0
  const factor = element.number('pf') ?? defaultFactor
  return Math.sign(factor) * kw * Math.tan(Math.acos(Math.abs(factor)))
}

/** Of the ways to state a load, the last one given counts. */
function loadKw(load: DssElement): number {
  const factor = Math.abs(load.number('pf') ?? DEFAULTS.powerFactor)
  const given = load.latest('kw', 'kva', 'xfkva', 'kwh') ?? 'kw'
  const amount = load.number(given) ?? DEFAULTS.loadKw
  if (given === 'kva') return amount * factor
  if (given === 'xfkva') return amount * factor * (load.number('allocationfactor') ?? DEFAULTS.allocation)
  if (given === 'kwh') return (amount * (load.number('cfactor') ?? 4)) / 24 / (load.number('kwhdays') ?? 30)
  return amount
}

/** The shares of constant admittance and constant current: first of the kW, then of the kvar. */
function dependentShares(load: DssElement): number[] {
  const model = load.number('model') ?? 1
  if (model === ZIP_MODEL) return [0, 1, 3, 4].map((at) => load.numbers('zipv')?.[at] ?? 0)
  const exponents =
    model === EXPONENTIAL_MODEL
      ? [load.number('cvrwatts') ?? 1, load.number('cvrvars') ?? 2]
      : (EXPONENTS[model] ?? [0, 0])
  // These shares have the exponent's slope at 1 pu.
  const [ofKw, ofKvar] = exponents.map((exponent) =>
    exponent > 1 ? [exponent - 1, 2 - exponent] : [0, exponent],
  )
  return ofKw.concat(ofKvar)
}

export function loadOf(
  load: DssElement,
  multiplier: number,
): Omit<LoadData, 'id' | 'bus'> & { mvar: number } {
  const scale = /^[fe]/.test(load.word('status')) ? 1 : multiplier
  const kw = loadKw(load)
  const mw = (scale * kw) / 1000
  const mvar = (scale * kvarOf(load, kw, DEFAULTS.powerFactor)) / 1000
  const [admittanceP, currentP, admittanceQ, currentQ] = dependentShares(load)
  return {
    mw,
    mvar,
    admittanceMw: admittanceP * mw,
    currentMw: currentP * mw,
    admittanceMvar: admittanceQ * mvar,
    currentMvar: currentQ * mvar,
  }
}

function capacityKw(unit: DssElement): number {
  if (unit.type === 'generator') return unit.number('kw') ?? DEFAULTS.generatorKw
  if (unit.type === 'pvsystem') return unit.number('pmpp') ?? DEFAULTS.solarKw
  return unit.type === 'storage' ? (unit.number('kwrated') ?? DEFAULTS.storageKw) : Infinity
}

function outputKw(unit: DssElement): number {
  const capacity = capacityKw(unit)
  const share = (percent: string): number => (capacity * (unit.number(percent) ?? 100)) / 100
  if (unit.type === 'generator') return capacity
  if (unit.type === 'pvsystem')
    return Math.min(
      capacity * (unit.number('irradiance') ?? 1),
      share('%pmpp'),
      unit.number('kva') ?? DEFAULTS.solarKw,
    )
  if (unit.latest('kw', 'state') === 'kw') return unit.number('kw') ?? 0
  if (unit.word('state').startsWith('d')) return share('%discharge')
  return unit.word('state').startsWith('c') ? -share('%charge') : 0
}

/** A voltage source forms the grid. Any other unit follows it, unless its inverter is set to form one. */
export const capacityOf = (unit: DssElement): Pick<GeneratorData, 'pmax' | 'follows'> => ({
  pmax: capacityKw(unit) / 1000,
  follows: unit.type !== 'vsource' && unit.word('controlmode') !== 'gfm',
})

/** What a generator, a PV system or a store gives in a power flow. */
export function outputOf(unit: DssElement): Partial<GeneratorData> & { pg: number; qg: number } {
  const kw = outputKw(unit)
  const isGenerator = unit.type === 'generator'
  const pg = kw / 1000
  const qg = kvarOf(unit, kw, isGenerator ? DEFAULTS.powerFactor : 1) / 1000
  if (!isGenerator || unit.number('model') !== VOLTAGE_HOLDING_MODEL)
    return { pg, qg, pmin: Math.min(0, pg), regulatedBus: -1 }
  const qmax = (unit.number('maxkvar') ?? Infinity) / 1000
  const qmin = (unit.number('minkvar') ?? -Infinity) / 1000
  return { pg, qg, qmin, qmax, vg: unit.number('vpu') ?? 1 }
}
