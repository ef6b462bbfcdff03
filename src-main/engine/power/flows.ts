import type { Network } from './case'
import type { Circuit } from './circuit'

/** Four a branch: the MW and MVAr that enter it at its from end, then at its to end. */
export function branchFlows(
  { from, to, baseMva }: Network,
  { terms }: Circuit,
  closed: Uint8Array,
  phasor: Float64Array,
  flows: Float64Array = new Float64Array(4 * closed.length),
): Float64Array {
  for (let k = 0; k < closed.length; k++) {
    const scale = closed[k] * baseMva
    const e = phasor[2 * from[k]],
      f = phasor[2 * from[k] + 1],
      g = phasor[2 * to[k]],
      h = phasor[2 * to[k] + 1]
    for (let end = 0; end < 2; end++) {
      const at = 8 * k + 4 * end
      const real = terms[at] * e - terms[at + 1] * f + terms[at + 2] * g - terms[at + 3] * h
      const imaginary = terms[at] * f + terms[at + 1] * e + terms[at + 2] * h + terms[at + 3] * g
      flows[4 * k + 2 * end] = scale * (end ? g * real + h * imaginary : e * real + f * imaginary)
      flows[4 * k + 2 * end + 1] = scale * (end ? h * real - g * imaginary : f * real - e * imaginary)
    }
  }
  return flows
}

/** Lossless flows in the same layout. */
export function losslessFlows(mw: Float64Array): Float64Array {
  const flows = new Float64Array(4 * mw.length)
  for (let k = 0; k < mw.length; k++) flows[4 * k + 2] = 0 - (flows[4 * k] = mw[k])
  return flows
}

/** The apparent power at each branch's heavier end. */
export function branchMva(
  flows: Float64Array,
  mva: Float64Array = new Float64Array(flows.length / 4),
): Float64Array {
  for (let k = 0, at = 0; k < mva.length; k++, at += 4) {
    const sent = flows[at] * flows[at] + flows[at + 1] * flows[at + 1]
    const received = flows[at + 2] * flows[at + 2] + flows[at + 3] * flows[at + 3]
    mva[k] = Math.sqrt(sent > received ? sent : received)
  }
  return mva
}

export const isRated = (rating: number): boolean => rating > 0 && rating < Infinity

export function lossesMw(flows: Float64Array): number {
  let sum = 0
  for (let at = 0; at < flows.length; at += 4) sum += flows[at] + flows[at + 2]
  return sum
}
