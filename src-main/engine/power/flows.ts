import type { Network } from './case'
import type { Admittances } from './admittances'

/** Four a branch: the MW and MVAr that enter it at its from end, then at its to end. */
export function branchFlows(
  { from, to, baseMva }: Network,
  { terms }: Admittances,
  closed: Uint8Array,
  phasor: Float64Array,
): Float64Array {
  const flows = new Float64Array(4 * closed.length)
  for (let k = 0; k < closed.length; k++) {
    const scale = closed[k] * baseMva
    const e = phasor[2 * from[k]],
      f = phasor[2 * from[k] + 1],
      g = phasor[2 * to[k]],
      h = phasor[2 * to[k] + 1]
    const at = 8 * k
    const sentReal = terms[at] * e - terms[at + 1] * f + terms[at + 2] * g - terms[at + 3] * h
    const sentImaginary = terms[at] * f + terms[at + 1] * e + terms[at + 2] * h + terms[at + 3] * g
    const backReal = terms[at + 4] * e - terms[at + 5] * f + terms[at + 6] * g - terms[at + 7] * h
    const backImaginary = terms[at + 4] * f + terms[at + 5] * e + terms[at + 6] * h + terms[at + 7] * g
    flows[4 * k] = scale * (e * sentReal + f * sentImaginary)
    flows[4 * k + 1] = scale * (f * sentReal - e * sentImaginary)
    flows[4 * k + 2] = scale * (g * backReal + h * backImaginary)
    flows[4 * k + 3] = scale * (h * backReal - g * backImaginary)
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
export function branchMva(flows: Float64Array): Float64Array {
  const mva = new Float64Array(flows.length / 4)
  for (let k = 0, at = 0; k < mva.length; k++, at += 4) {
    const sent = flows[at] * flows[at] + flows[at + 1] * flows[at + 1]
    const received = flows[at + 2] * flows[at + 2] + flows[at + 3] * flows[at + 3]
    mva[k] = Math.sqrt(sent > received ? sent : received)
  }
  return mva
}

/** What counts against each branch's rating: `branchMva`, or for a rating of current, that current as MVA at 1 pu. */
export function ratedMva(
  { branches, from, to }: Network,
  flows: Float64Array,
  vm: Float64Array,
): Float64Array {
  const mva = branchMva(flows)
  const current = (at: number, bus: number): number => Math.hypot(flows[at], flows[at + 1]) / (vm[bus] || 1)
  branches.ratedByCurrent?.forEach((byCurrent, k) => {
    if (byCurrent) mva[k] = Math.max(current(4 * k, from[k]), current(4 * k + 2, to[k]))
  })
  return mva
}

export const isRated = (rating: number): boolean => rating > 0 && rating < Infinity

export function lossesMw(flows: Float64Array): number {
  let sum = 0
  for (let at = 0; at < flows.length; at += 4) sum += flows[at] + flows[at + 2]
  return sum
}
