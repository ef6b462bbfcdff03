// The algebra that turns other programs' branch models into ours.
import { CHARGED_AT } from '../../engine/power/network/open-ends'
import type { BranchData } from './case-rows'
import { dividedBy, plus, times, timesReal, ZERO, type Complex } from './complex'

/** A branch in pu: an ideal transformer at the from end, then the series impedance. Each shunt is on its bus's side. */
export interface PiSection {
  z: Complex
  yFrom: Complex
  yTo: Complex
  /** 0 for a line. */
  tap: number
  shift: number
}

export const lineSection = (z: Complex, y: Complex = ZERO): PiSection => ({
  z,
  yFrom: timesReal(y, 0.5),
  yTo: timesReal(y, 0.5),
  tap: 0,
  shift: 0,
})

/** The equivalent of a T whose legs are `first` and `second`, with `y` between them. */
export function teeSection(first: Complex, second: Complex, y: Complex): PiSection {
  const z = plus(plus(first, second), times(times(first, second), y))
  if (z[0] === 0 && z[1] === 0) return lineSection(z, y)
  return { z, yFrom: dividedBy(times(second, y), z), yTo: dividedBy(times(first, y), z), tap: 0, shift: 0 }
}

/** The section with one more ideal transformer before its from end. */
export const behindTap = (section: PiSection, tap: number, shift: number): PiSection => ({
  ...section,
  yFrom: timesReal(section.yFrom, 1 / tap ** 2),
  tap: (section.tap || 1) * tap,
  shift: section.shift + shift,
})

/** The same branch, seen from its other end. */
export const reversedSection = ({ z, yFrom, yTo, tap, shift }: PiSection): PiSection => ({
  z: timesReal(z, (tap || 1) ** 2),
  yFrom: yTo,
  yTo: yFrom,
  tap: tap && 1 / tap,
  shift: 0 - shift,
})

export type BranchValues = Pick<
  BranchData,
  'r' | 'x' | 'b' | 'tap' | 'shift' | 'gFrom' | 'bFrom' | 'gTo' | 'bTo'
>

/** A line's equal susceptances become its charging `b`, so that it needs no end shunts. */
export function branchValues({ z, yFrom, yTo, tap, shift }: PiSection): BranchValues {
  const half = tap === 0 && yFrom[1] === yTo[1] ? yTo[1] : 0
  return {
    r: z[0],
    x: z[1],
    b: 2 * half,
    tap,
    shift,
    gFrom: yFrom[0],
    bFrom: yFrom[1] - half,
    gTo: yTo[0],
    bTo: yTo[1] - half,
  }
}

/** The `chargedAt` of a branch whose two ends are closed or open like this. */
export function chargedEnd([from, to]: { closed: boolean }[]): number {
  if (from.closed === to.closed) return CHARGED_AT.neither
  return from.closed ? CHARGED_AT.from : CHARGED_AT.to
}
