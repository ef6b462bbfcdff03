// What can be told about the voltages, lengths and transformers of a grid that is only a map.
import type { Grid } from '../../grid/grid'
import { JOINTS, kindsOf, lengthsOf } from './line-lengths'

/** The voltage of a part of the grid in which no node or line has one. */
export const ASSUMED_KV = { minor: 20, other: 110 }

export class MappedGrid {
  /** The text of the column `kind`; empty where there is none. */
  readonly nodeKind: (node: number) => string
  readonly lineKind: (line: number) => string
  readonly nodeKv: Float64Array
  /** How many connected parts took an `ASSUMED_KV`. */
  partsWithAssumedKv = 0
  private readonly lengthOf: (line: number) => number

  constructor(private readonly grid: Grid) {
    this.nodeKind = kindsOf(grid.nodes)
    this.lineKind = kindsOf(grid.lines)
    this.lengthOf = lengthsOf(grid)
    this.nodeKv = this.nodeVoltages()
  }

  endsOf(line: number): number[] {
    return [this.grid.lines.from[line], this.grid.lines.to[line]]
  }

  isJoint(line: number): boolean {
    return JOINTS.test(this.lineKind(line))
  }

  /** The line's own voltage, else the lower of its ends'. */
  lineKv(line: number): number {
    const own = this.grid.lines.voltageKv?.[line] ?? 0
    return own > 0 ? own : Math.min(...this.endsOf(line).map((node) => this.nodeKv[node]))
  }

  /** A line is a transformer if its kind says so, or if it joins two voltages, has none of its own and is not known to be over 1 km. */
  isTransformer(line: number): boolean {
    if (this.lineKind(line) === 'transformer') return true
    const [fromKv, toKv] = this.endsOf(line).map((node) => this.nodeKv[node])
    return fromKv !== toKv && !this.grid.lines.voltageKv?.[line] && !(this.kmOf(line) > 1)
  }

  /** NaN if it is not known. */
  kmOf(line: number): number {
    return this.isJoint(line) ? 0 : this.lengthOf(line)
  }

  /** Each node's own voltage, else that of its highest line, else a neighbour's, else an `ASSUMED_KV`. */
  private nodeVoltages(): Float64Array {
    const { nodes, lines } = this.grid
    const kv = new Float64Array(nodes.count).map((_, node) => nodes.voltageKv?.[node] || 0)
    const neighbours = Array.from(kv, (): number[] => [])
    const hasOnlyMinorLines = new Uint8Array(nodes.count).fill(1)
    for (let line = 0; line < lines.count; line++) {
      if (this.lineKind(line) === 'transformer') continue
      const [from, to] = this.endsOf(line)
      neighbours[from].push(to)
      neighbours[to].push(from)
      for (const node of [from, to]) {
        if (!nodes.voltageKv?.[node]) kv[node] = Math.max(kv[node], lines.voltageKv?.[line] || 0)
        if (!this.lineKind(line).startsWith('minor')) hasOnlyMinorLines[node] = 0
      }
    }
    const spreadFrom = (queue: number[]): void => {
      for (const node of queue)
        for (const next of neighbours[node]) {
          if (kv[next] > 0) continue
          kv[next] = kv[node]
          queue.push(next)
        }
    }
    spreadFrom([...kv.keys()].filter((node) => kv[node] > 0))
    for (const node of kv.keys()) {
      if (kv[node] > 0) continue
      kv[node] = hasOnlyMinorLines[node] ? ASSUMED_KV.minor : ASSUMED_KV.other
      if (neighbours[node].length > 0) this.partsWithAssumedKv++
      spreadFrom([node])
    }
    return kv
  }
}
