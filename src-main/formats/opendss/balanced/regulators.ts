// Regulator controls, as tap changers that hold a voltage.
import type { Control } from '../../../engine/power/network/case'
import type { Complex } from '../../electrical/complex'
import type { DssElement } from '../element'
import type { Feeder, FeederBranch } from '../feeder'
import { isPhaseToNeutral } from '../phases'
import { windingTap } from './transformers'

const MOST_TAPS = 1000

export interface Regulator {
  control: DssElement
  branch: FeederBranch
  /** The winding that it watches, and the one whose tap it moves. */
  winding: number
  tapWinding: number
}

function tapsOf({ branch: { element }, tapWinding }: Regulator): number[] {
  const lowest = element.number(`mintap#${tapWinding}`) ?? 0.9
  const highest = element.number(`maxtap#${tapWinding}`) ?? 1.1
  const steps = element.number(`numtaps#${tapWinding}`) ?? 32
  if (!(steps >= 0 && steps <= MOST_TAPS))
    throw element.refuse(`numtaps#${tapWinding}`, `is not between 0 and ${MOST_TAPS}`)
  return Array.from({ length: steps + 1 }, (_, step) => lowest + ((highest - lowest) * step) / (steps || 1))
}

/** The regulators by the branch that each acts on. A control's `TapNum` is set on its transformer. */
export function regulatorsOf({ regulators, branches, circuit }: Feeder): Map<FeederBranch, Regulator> {
  const transformers = branches.filter(({ element }) => element.hasWindings)
  const found = new Map<FeederBranch, Regulator>()
  for (const control of regulators) {
    const name = control.word('transformer')
    const element = circuit.elements.get(`autotrans.${name}`) ?? circuit.namedBy(control, 'transformer')
    const winding = control.number('winding') ?? 1
    const branch = transformers.find(
      (one) => one.element === element && [1, ...one.terminals].includes(winding),
    )
    if (!branch) continue
    const regulator = { control, branch, winding, tapWinding: control.number('tapwinding') ?? winding }
    const position = control.number('tapnum')
    if (position !== undefined) {
      const taps = tapsOf(regulator)
      const tap = taps[Math.floor(taps.length / 2) + position] as number | undefined
      if (tap === undefined) throw control.refuse('tapnum', 'is no position of its tap changer')
      element.set(`tap#${regulator.tapWinding}`, String(tap))
    }
    if (control.isEnabled) found.set(branch, regulator)
  }
  return found
}

/** The ratios that a regulator can give its branch, whose present ratio is `tap`. */
export function ratiosOf(regulator: Regulator, tap: number): number[] {
  const present = windingTap(regulator.branch.element, regulator.tapWinding)
  return tapsOf(regulator).map((next) =>
    regulator.tapWinding === 1 ? (tap * next) / present : (tap * present) / next,
  )
}

/**
 * The band in pu, at a bus of this kV. The compensator's drop is that of `phaseMva`, the load of one phase, and so does
 * not follow the flow.
 */
export function bandOf(
  { control, branch, winding }: Regulator,
  kv: number,
  phaseMva: Complex,
): Pick<Control, 'low' | 'high'> {
  const { element, phases } = branch
  const isBetweenPhases =
    phases === 1
      ? !isPhaseToNeutral(element, `bus#${winding}`)
      : /^(d|ll)/.test(element.word(`conn#${winding}`))
  const phaseKv = kv / Math.sqrt(3)
  const voltsPerUnit = (1000 * (isBetweenPhases ? kv : phaseKv)) / (control.number('ptratio') ?? 60)
  const target = control.number('vreg') ?? 120
  const weighted = (control.number('r') ?? 0) * phaseMva[0] + (control.number('x') ?? 0) * phaseMva[1]
  const dropAtOnePu = (1000 * weighted) / phaseKv / (control.number('ctprim') ?? 300)
  const drop = control.word('bus') ? 0 : (dropAtOnePu * voltsPerUnit) / (target + dropAtOnePu)
  const halfBand = (control.number('band') ?? 3) / 2
  return { low: (target + drop - halfBand) / voltsPerUnit, high: (target + drop + halfBand) / voltsPerUnit }
}
