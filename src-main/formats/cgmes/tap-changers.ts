// What a tap changer does at a step, by ENTSO-E's "Phase Shift Transformers Modelling".
import { RADIANS } from '../../engine/spatial/sphere'
import { degreesOf, plus, polar } from '../electrical/complex'
import type { CimObject, CimModel } from './model'

export const TAP_CHANGERS = [
  'RatioTapChanger',
  'PhaseTapChangerLinear',
  'PhaseTapChangerSymmetrical',
  'PhaseTapChangerAsymmetrical',
  'PhaseTapChangerTabular',
]

/** `ratio` and `degrees` change the voltage of its end; the others multiply the transformer's values. */
export type TapEffect = Record<'ratio' | 'degrees' | 'r' | 'x' | 'g' | 'b', number>

const NEUTRAL: TapEffect = { ratio: 1, degrees: 0, r: 1, x: 1, g: 1, b: 1 }

function fromTable(points: CimObject[], changer: CimObject, step: number): TapEffect {
  const point = points.find((one) => one.optional('step') === Math.round(step))
  if (!point) throw changer.refuse(`has no point for step ${step} in its table`)
  const factor = (property: string): number => 1 + point.number(property, 0) / 100
  const changes = { r: factor('r'), x: factor('x'), g: factor('g'), b: factor('b') }
  return { ratio: point.number('ratio', 1), degrees: point.number('angle', 0), ...changes }
}

function shiftAt(changer: CimObject, step: number): Pick<TapEffect, 'ratio' | 'degrees'> {
  const steps = step - changer.number('neutralStep', 0)
  if (changer.type === 'PhaseTapChangerLinear')
    return { ratio: 1, degrees: steps * changer.number('stepPhaseShiftIncrement') }
  const rise = (steps * changer.number('voltageStepIncrement')) / 100
  if (changer.type === 'PhaseTapChangerSymmetrical')
    return { ratio: 1, degrees: (2 * Math.atan(rise / 2)) / RADIANS }
  const factor = plus([1, 0], polar(rise, changer.number('windingConnectionAngle')))
  return { ratio: Math.hypot(...factor), degrees: degreesOf(factor) }
}

/** A phase shifter's reactance grows from xMin at no shift to xMax at the largest. */
function reactanceAt(changer: CimObject, degrees: number, own: number): number {
  const least = changer.optional('xMin') || own
  const most = changer.number('xMax', 0)
  const widest = Math.max(
    ...['lowStep', 'highStep'].map((end) => shiftAt(changer, changer.number(end)).degrees),
  )
  if (!(most >= least && least > 0 && widest > 0)) return own
  const winding = changer.number('windingConnectionAngle', 90) * RADIANS
  const growthAt = (angle: number): number =>
    changer.type === 'PhaseTapChangerAsymmetrical'
      ? Math.tan(angle) / (Math.sin(winding) - Math.tan(angle) * Math.cos(winding))
      : Math.sin(angle / 2)
  return least + (most - least) * (growthAt(degrees * RADIANS) / growthAt(widest * RADIANS)) ** 2
}

/** `ohm` is the transformer's reactance, as seen from the changer's end. */
export function tapEffect(model: CimModel, changer: CimObject, step: number, ohm: number): TapEffect {
  const table = changer.type === 'RatioTapChanger' ? 'RatioTapChangerTable' : 'PhaseTapChangerTable'
  const points = model.referring(model.ref(changer, table), `${table}Point`, table)
  if (points.length > 0 || changer.type === 'PhaseTapChangerTabular') return fromTable(points, changer, step)
  if (changer.type === 'RatioTapChanger') {
    const steps = step - changer.number('neutralStep', 0)
    return { ...NEUTRAL, ratio: 1 + (steps * changer.number('stepVoltageIncrement', 0)) / 100 }
  }
  const shift = shiftAt(changer, step)
  return { ...NEUTRAL, ...shift, x: ohm ? reactanceAt(changer, shift.degrees, ohm) / ohm : 1 }
}
