import { runKernel } from '../../kernel'
import kernelBytes from '../outages/branch-meter.as.ts?wasm'
import type { Admittances } from './admittances'
import type { Network } from './case'

/** Four numbers for each branch: the MW and MVAr that enter it at its from end, then at its to end. */
export function branchFlows(
  { from, to, baseMva }: Network,
  { terms }: Admittances,
  closed: Uint8Array,
  phasor: Float64Array,
): Float64Array {
  const given = { from, to, terms, closed, phasor, flows: 4 * closed.length }
  return runKernel(kernelBytes, given, ({ findFlows }, { flows }) => {
    findFlows(closed.length, baseMva)
    return flows.slice()
  })
}

/** Lossless flows in the same layout. */
export function losslessFlows(mw: Float64Array): Float64Array {
  const flows = new Float64Array(4 * mw.length)
  for (let k = 0; k < mw.length; k++) {
    flows[4 * k] = mw[k]
    // Unlike negation, subtraction never gives −0.
    flows[4 * k + 2] = 0 - mw[k]
  }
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
