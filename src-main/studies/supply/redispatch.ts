// What the dispatch model adds to a result: the generation that moves, and the ratings that bind.
import { total } from '../../engine/arrays'
import type { Dispatch } from '../../engine/supply/dispatch'
import type { FlowData } from '../../engine/supply/network'

const SMALLEST_MOVE_MW = 0.05

export interface RedispatchMoves {
  /** The case's own dispatch, and the ratings. */
  flows: FlowData
  dispatch: Dispatch
  /** The change in each node's generation. */
  changeMw: Float64Array
  raisedMw: number
  loweredMw: number
  /** The ratings that bind, first the one whose raising would save the most shed. */
  binding: Dispatch['binding']
}

export function redispatchMoves(flows: FlowData, dispatch: Dispatch): RedispatchMoves {
  const changeMw = dispatch.output.map((mw, node) => {
    const change = mw - flows.output[node]
    return Math.abs(change) >= SMALLEST_MOVE_MW ? change : 0
  })
  const raisedMw = total(changeMw.map((mw) => Math.max(0, mw)))
  const binding = dispatch.binding.toSorted((a, b) => b.relief - a.relief)
  return { flows, dispatch, changeMw, raisedMw, loweredMw: raisedMw - total(changeMw), binding }
}
