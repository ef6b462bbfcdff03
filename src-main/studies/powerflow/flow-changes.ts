import { gather, indices } from '../../engine/arrays'
import type { PowerFlow } from '../../engine/power/power-flow'
import type { Grid } from '../../grid/grid'
import { lineLabel } from '../../grid/lookup'
import type { Layer } from '../../results/layer'
import type { Result } from '../../results/result'
import { formatNumber } from '../../results/sentences/phrases'
import { nodeWithName, numberColumn, type Table } from '../../results/tables/table'
import { megawatts } from '../shared/power/model'
import { branchColumn, endColumns, flowPart, loadingPct } from '../shared/power/tables'

export interface Snapshot {
  vm: ArrayLike<number>
  /** Into each branch's from end. */
  mw: ArrayLike<number>
}

export interface Changes {
  note: string
  table: Table
  layer: Layer
}

const LEAST_MW = 1e-3
const LEAST_PU = 1e-5

export const snapshotOf = (flow: PowerFlow): Snapshot => ({ vm: flow.vm, mw: flowPart(flow, 0) })

/** What an earlier result's tables hold, if it solved the same model of a grid of this size. */
export function earlierSnapshot(previous: Result | undefined, grid: Grid, dc: boolean): Snapshot | undefined {
  const values = (id: string, key: string): ArrayLike<number> | undefined => {
    const column = previous?.tables
      .find((table) => table.id === id)
      ?.columns.find((column) => column.key === key)
    return column?.kind === 'number' ? column.values : undefined
  }
  const [vm, mw] = [values('buses', 'vm_pu'), values('branches', 'p_from_mw')]
  const sameModel = previous?.summary.model === (dc ? 'dc' : 'ac')
  return sameModel && vm?.length === grid.nodes.count && mw?.length === grid.lines.count
    ? { vm, mw }
    : undefined
}

/** `since` opens the sentence. Undefined if nothing changed. */
export function changesBetween(
  grid: Grid,
  before: Snapshot,
  flow: PowerFlow,
  since: string,
): Changes | undefined {
  const { vm } = flow
  const mw = flowPart(flow, 0)
  const rise = mw.map((value, k) => Math.abs(value) - Math.abs(before.mw[k]))
  const lift = vm.map((value, bus) => (value > 0 && before.vm[bus] > 0 ? value - before.vm[bus] : 0))
  const moved = indices(mw.length)
    .filter((k) => Math.abs(mw[k] - before.mw[k]) > LEAST_MW)
    .sort((a, b) => rise[b] - rise[a])
  const bus = lift.reduce((most, value, bus) => (Math.abs(value) > Math.abs(lift[most]) ? bus : most), 0)
  const parts = []
  if (rise[moved[0]] > LEAST_MW)
    parts.push(`flow rises most on ${lineLabel(grid, moved[0])}, by ${megawatts(rise[moved[0]])}`)
  else if (moved.length > 0) parts.push('no branch carries more')
  if (Math.abs(lift[bus]) > LEAST_PU)
    parts.push(
      `voltage ${lift[bus] > 0 ? 'rises' : 'falls'} most at ${nodeWithName(grid, bus)}, by ${formatNumber(Math.abs(lift[bus]), 4)} pu`,
    )
  if (parts.length === 0) return undefined

  const reach = moved.reduce((most, k) => Math.max(most, Math.abs(rise[k])), LEAST_MW)
  return {
    note: `${since}, ${parts.join(', and ')}.`,
    table: {
      id: 'changes',
      title: 'What changed',
      columns: [
        branchColumn(moved),
        numberColumn(
          'before_mw',
          'Before (MW)',
          Float64Array.from(moved, (k) => before.mw[k]),
          2,
        ),
        numberColumn('after_mw', 'After (MW)', gather(mw, moved), 2),
        numberColumn('rise_mw', 'Rise (MW)', gather(rise, moved), 2),
        numberColumn('loading_pct', 'Loading now (%)', gather(loadingPct(flow), moved), 1),
        ...endColumns(grid, moved),
      ],
    },
    layer: {
      id: 'changes',
      title: 'What changed',
      lines: {
        title: 'Rise in flow (MW)',
        values: rise.map((value) => (Math.abs(value) > reach / 100 ? value : NaN)),
        scale: { kind: 'diverging', min: -reach, max: reach, grow: true },
      },
    },
  }
}
