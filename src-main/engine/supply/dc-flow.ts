import { simpleGraph } from '../graph/graph'
import { BlockLu } from '../sparse/block-lu'
import { analyse } from '../sparse/pattern'
import type { SupplyNetwork } from './network'

/**
 * Flows of susceptance × (θfrom − θto), for any of the lines out. Each block of the matrix holds the same Laplacian
 * twice, so one solve serves two right-hand sides.
 */
export class DcFlow {
  private readonly lu: BlockLu
  /** Each line's two arcs: from → to, and to → from. */
  private readonly arcs: Int32Array
  private readonly offsets: Int32Array
  private readonly values: Float64Array
  private closed: Uint8Array = new Uint8Array()
  private isReference: Uint8Array = new Uint8Array()

  constructor(
    private readonly network: SupplyNetwork,
    private readonly susceptance: Float64Array,
  ) {
    const count = susceptance.length
    const { from, to, inService, load } = network
    const graph = simpleGraph(load.length, from.subarray(0, count), to.subarray(0, count), inService)
    const arc = (tail: number, head: number): number => graph.neighbours.indexOf(head, graph.offsets[tail])
    this.arcs = new Int32Array(2 * count)
    for (let line = 0; line < count; line++)
      if (inService[line] && from[line] !== to[line])
        this.arcs.set([arc(from[line], to[line]), arc(to[line], from[line])], 2 * line)
    this.offsets = graph.offsets
    this.lu = new BlockLu(analyse(graph))
    this.values = new Float64Array(2 * load.length)
  }

  /** `closed` leaves out loops, and each island has one reference node. */
  factor(closed: Uint8Array, isReference: Uint8Array): void {
    const { arcs, offsets, susceptance } = this
    const { from, to } = this.network
    const { matrix } = this.lu
    const diagonal = offsets[isReference.length]
    this.closed = closed
    this.isReference = isReference
    matrix.fill(0)
    for (let line = 0; line < closed.length; line++) {
      if (!closed[line]) continue
      matrix[4 * arcs[2 * line]] -= susceptance[line]
      matrix[4 * arcs[2 * line + 1]] -= susceptance[line]
      matrix[4 * (diagonal + from[line])] += susceptance[line]
      matrix[4 * (diagonal + to[line])] += susceptance[line]
    }
    for (let node = 0; node < isReference.length; node++) {
      if (!isReference[node]) continue
      matrix.fill(0, 4 * offsets[node], 4 * offsets[node + 1])
      matrix[4 * (diagonal + node)] = 1
    }
    for (let entry = 0; entry < matrix.length; entry += 4) matrix[entry + 3] = matrix[entry]
    this.lu.factor()
  }

  /** MW into each line at its from end, for injections that add up to 0 in each island. */
  flows(injection: Float64Array, into: Float64Array): void {
    const { values, closed, isReference, susceptance } = this
    const { from, to } = this.network
    values.fill(0)
    for (let node = 0; node < injection.length; node++)
      if (!isReference[node]) values[2 * node] = injection[node]
    this.lu.solve(values)
    for (let line = 0; line < closed.length; line++)
      into[line] = closed[line] ? susceptance[line] * (values[2 * from[line]] - values[2 * to[line]]) : 0
  }

  /** For each line, the flow on it when 1 MW goes from each node to its island's reference. */
  shiftFactors(lines: readonly number[]): Float64Array[] {
    const { values, isReference, susceptance } = this
    const { from, to } = this.network
    const rows: Float64Array[] = []
    for (let first = 0; first < lines.length; first += 2) {
      const pair = lines.slice(first, first + 2)
      values.fill(0)
      pair.forEach((line, side) => {
        if (!isReference[from[line]]) values[2 * from[line] + side] = susceptance[line]
        if (!isReference[to[line]]) values[2 * to[line] + side] = -susceptance[line]
      })
      this.lu.solve(values)
      for (let side = 0; side < pair.length; side++) {
        const row = new Float64Array(isReference.length)
        for (let node = 0; node < row.length; node++) row[node] = values[2 * node + side]
        rows.push(row)
      }
    }
    return rows
  }
}
