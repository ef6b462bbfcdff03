import { loadKernel } from '../../kernel'
import type { Admittances } from '../network/admittances'
import type { Network } from '../network/case'
import kernelBytes from './branch-meter.as.ts?wasm'

/** Returns a function that gives `ratedMva` straight from the voltages, always in the same array. */
export function branchMeter(
  { from, to, branches, baseMva }: Network,
  { graph, terms }: Admittances,
): (closed: Uint8Array, phasor: Float64Array) => Float64Array {
  const count = from.length
  const sizes = { closed: new Uint8Array(count), phasor: 2 * graph.nodeCount, mva: count }
  const byCurrent = branches.ratedByCurrent ?? new Uint8Array(count)
  const { exports, arrays } = loadKernel(kernelBytes, { from, to, terms, byCurrent, ...sizes })
  const { measure } = exports as { measure(count: number, baseMva: number): void }
  return (closed, phasor) => {
    arrays.closed.set(closed)
    arrays.phasor.set(phasor)
    measure(count, baseMva)
    return arrays.mva
  }
}
