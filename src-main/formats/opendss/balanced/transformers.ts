// A transformer, from its first winding to the windings at one other bus.
import { BASE_MVA } from '../../electrical/case-builder'
import { minus, plus, timesReal, ZERO, type Complex } from '../../electrical/complex'
import type { PiSection } from '../../electrical/pi-section'
import type { DssElement } from '../element'
import type { FeederBranch } from '../feeder'
import { windingKv } from '../phases'

/** OpenDSS's, in percent. */
const DEFAULT_REACTANCES = Object.entries({ xhl: 7, xht: 35, xlt: 30 })
const DEFAULT_RESISTANCE = 0.2
const DEFAULT_KVA = 1000

/** Between two windings, in percent on the first winding's kVA. */
function shortCircuitImpedance(transformer: DssElement, lower: number, higher: number): Complex {
  const resistanceOf = (winding: number): number => transformer.number(`%r#${winding}`) ?? DEFAULT_RESISTANCE
  const windings = Math.max(higher, transformer.number('windings') ?? 2)
  // The pairs run 1–2, 1–3 and so on, and then 2–3.
  const pair = ((lower - 1) * (2 * windings - lower)) / 2 + higher - lower - 1
  const [name, byDefault] = DEFAULT_REACTANCES[Math.min(pair, 2)]
  const listed =
    transformer.latest('xscarray', name) === 'xscarray' ? transformer.numbers('xscarray') : undefined
  return [resistanceOf(lower) + resistanceOf(higher), listed?.[pair] ?? transformer.number(name) ?? byDefault]
}

/** Windings at one bus share its load equally, as the halves of a centre-tapped secondary do. */
function percentImpedance({ element, terminals }: FeederBranch): Complex {
  const share = 1 / terminals.length
  let z = ZERO
  for (const winding of terminals) {
    z = plus(z, timesReal(shortCircuitImpedance(element, 1, winding), share))
    for (const other of terminals)
      if (other > winding) z = minus(z, timesReal(shortCircuitImpedance(element, winding, other), share ** 2))
  }
  return z
}

/** Between a delta and a wye, the lower voltage lags by 30°, unless `LeadLag` says that it leads. */
function shiftOf({ element, terminals: [winding], phases }: FeederBranch): number {
  const isDelta = (which: number): boolean => /^(d|ll)/.test(element.word(`conn#${which}`))
  if (phases < 3 || isDelta(1) === isDelta(winding)) return 0
  const stepsDown = windingKv(element, 1) >= windingKv(element, winding)
  const leads = /^(lead|euro)/.test(element.word('leadlag'))
  return stepsDown === leads ? -30 : 30
}

export const windingTap = (transformer: DssElement, winding: number): number =>
  transformer.number(`tap#${winding}`) ?? 1

export function transformerSection(branch: FeederBranch, fromKv: number, toKv: number): PiSection {
  const { element, terminals } = branch
  const turns = (winding: number, kv: number): number =>
    (windingKv(element, winding) * windingTap(element, winding)) / kv
  const toTurns = turns(terminals[0], toKv)
  const perUnit = (toTurns ** 2 * 1000 * BASE_MVA) / (element.number('kva#1') ?? DEFAULT_KVA)
  const magnetising: Complex = [element.number('%noloadloss') ?? 0, -(element.number('%imag') ?? 0)]
  return {
    z: timesReal(percentImpedance(branch), perUnit / 100),
    yFrom: ZERO,
    // OpenDSS has the core at the second winding.
    yTo: terminals[0] === 2 ? timesReal(magnetising, 1 / perUnit / 100) : ZERO,
    tap: turns(1, fromKv) / toTurns,
    shift: shiftOf(branch),
  }
}
