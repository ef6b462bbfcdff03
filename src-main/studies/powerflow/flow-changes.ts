// How a solution differs from the base case, or from the last run.
import { indices } from '../../engine/arrays'
import type { PowerFlow } from '../../engine/power/power-flow'
import type { Grid } from '../../grid/grid'
import type { Result } from '../../results/result'
import { fromEndMw } from '../shared/power/solution'

export interface FlowSnapshot {
  vm: ArrayLike<number>
  /** The MW into each branch's from end. */
  mw: ArrayLike<number>
}

export interface FlowChanges {
  before: FlowSnapshot
  after: { vm: Float64Array; mw: Float64Array }
  /** How much more each branch carries, in whichever direction. */
  riseMw: Float64Array
  /** The branches whose flow changed, the greatest rise first. */
  branches: Int32Array
  /** The greatest change of voltage, unless it is negligible. */
  voltage?: { bus: number; risePu: number }
}

export const LEAST_CHANGE_MW = 1e-3
const LEAST_CHANGE_PU = 1e-5

export const snapshotOf = (flow: PowerFlow): FlowChanges['after'] => ({ vm: flow.vm, mw: fromEndMw(flow) })

/** What an earlier result's tables hold, if it solved the same model of a grid of this size. */
export function earlierSnapshot(
  previous: Result | undefined,
  grid: Grid,
  dc: boolean,
): FlowSnapshot | undefined {
  if (previous?.summary.model !== (dc ? 'dc' : 'ac')) return undefined
  const numbersIn = (id: string, key: string): ArrayLike<number> | undefined => {
    const table = previous.tables.find((table) => table.id === id)
    const column = table?.columns.find((column) => column.key === key)
    return column?.kind === 'number' ? column.values : undefined
  }
  const vm = numbersIn('buses', 'vm_pu')
  const mw = numbersIn('branches', 'p_from_mw')
  return vm?.length === grid.nodes.count && mw?.length === grid.lines.count ? { vm, mw } : undefined
}

/** A bus that is de-energised before or after does not count. */
function greatestVoltageChange(before: ArrayLike<number>, after: Float64Array): FlowChanges['voltage'] {
  const rise = after.map((vm, bus) => (vm > 0 && before[bus] > 0 ? vm - before[bus] : 0))
  const bus = rise.reduce((most, value, bus) => (Math.abs(value) > Math.abs(rise[most]) ? bus : most), 0)
  return Math.abs(rise[bus]) > LEAST_CHANGE_PU ? { bus, risePu: rise[bus] } : undefined
}

/** Undefined if nothing changed. */
export function flowChangesSince(before: FlowSnapshot, flow: PowerFlow): FlowChanges | undefined {
  const after = snapshotOf(flow)
  const riseMw = after.mw.map((mw, k) => Math.abs(mw) - Math.abs(before.mw[k]))
  const branches = indices(riseMw.length)
    .filter((k) => Math.abs(after.mw[k] - before.mw[k]) > LEAST_CHANGE_MW)
    .sort((a, b) => riseMw[b] - riseMw[a])
  const voltage = greatestVoltageChange(before.vm, after.vm)
  return branches.length > 0 || voltage ? { before, after, riseMw, branches, voltage } : undefined
}
