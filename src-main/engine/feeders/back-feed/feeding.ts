// Feeds dark units one at a time, within the limits, and takes them off again.
import { incidenceOf, type Incidence, type SupplyNetwork } from '../../supply/network'
import { USE, type Gate, type SwitchingState } from './dark-area'
import { LOAD_TOLERANCE, type LoadLimits } from './limits'

export class Feeding {
  /** The nodes that are fed back, each after the one that feeds it, and the gates that have been used. */
  readonly nodes: number[] = []
  readonly gates: Gate[] = []
  /** The line through which each of those nodes is fed, and −1 for any other. */
  readonly lineInto: Int32Array
  private readonly firstLimit: Int32Array
  private readonly loadBelow: Float64Array
  /** For each node that is fed: the rating of its line in, and how many lines lie between it and its unit's gate. */
  private readonly ratingInto: Float64Array
  private readonly depth: Int32Array
  /** How many nodes were fed before each gate was used. */
  private readonly starts: number[] = []
  private readonly incidence: Incidence
  private nodeVisits = 0

  /** In `network` the ties are in service. */
  constructor(
    private readonly network: SupplyNetwork,
    private readonly limits: LoadLimits,
  ) {
    const count = network.load.length
    this.lineInto = new Int32Array(count).fill(-1)
    this.firstLimit = new Int32Array(count)
    this.loadBelow = new Float64Array(count)
    this.ratingInto = new Float64Array(count)
    this.depth = new Int32Array(count)
    this.incidence = incidenceOf(network)
  }

  /** A count of the steps taken, by which a search limits itself. */
  get work(): number {
    return this.nodeVisits + this.limits.visits
  }

  /** The most load that could pass a gate. */
  headroom({ line, giver }: Gate): number {
    return Math.min(this.limits.rating[line], this.limits.headroom(this.limitAt(giver)))
  }

  /** Feeds the gate's unit, unless that would overload something. */
  feed(gate: Gate, state: SwitchingState): boolean {
    const { nodes, ratingInto, loadBelow, limits } = this
    const { unit } = gate
    this.nodeVisits++
    if (unit.load > 0 && unit.load > this.headroom(gate) + LOAD_TOLERANCE) return false
    const start = nodes.length
    this.spread(gate, state)
    for (let at = nodes.length - 1; at > start; at--) {
      const node = nodes[at]
      loadBelow[this.giverOf(node)] += loadBelow[node]
      if (loadBelow[node] <= ratingInto[node] + LOAD_TOLERANCE) continue
      this.dropNodes(start)
      return false
    }
    limits.addLoad(this.limitAt(gate.giver), unit.load)
    for (let at = start; at < nodes.length; at++) {
      const node = nodes[at]
      const spare = ratingInto[node] - loadBelow[node]
      this.firstLimit[node] = limits.addBackFed(node, this.limitAt(this.giverOf(node)), spare)
    }
    unit.isFed = true
    this.gates.push(gate)
    this.starts.push(start)
    return true
  }

  /** Takes off the units that were fed last, until this many are left. */
  unwindTo(count: number): void {
    const { gates, starts } = this
    for (let last = gates.length - 1; last >= count; last--) {
      const { unit, giver } = gates[last]
      unit.isFed = false
      this.limits.addLoad(this.limitAt(giver), -unit.load)
      this.dropNodes(starts[last])
      gates.pop()
      starts.pop()
    }
  }

  giverOf(node: number): number {
    const line = this.lineInto[node]
    return this.network.from[line] + this.network.to[line] - node
  }

  private limitAt(node: number): number {
    return this.lineInto[node] >= 0 ? this.firstLimit[node] : this.limits.usual[node]
  }

  private spread({ line: inlet, taker }: Gate, state: SwitchingState): void {
    const { nodes, lineInto, network } = this
    const { offsets, lines } = this.incidence
    this.addNode(taker, inlet, 0)
    for (let next = nodes.length - 1; next < nodes.length; next++) {
      const node = nodes[next]
      for (let at = offsets[node]; at < offsets[node + 1]; at++) {
        const line = lines[at]
        if (line === lineInto[node] || state.useOf(line) !== USE.fixed) continue
        const other = network.from[line] + network.to[line] - node
        if (lineInto[other] < 0) this.addNode(other, line, this.depth[node] + 1)
        else if (this.giverOf(other) !== node && this.giverOf(node) !== other) this.markLoop(node, other)
      }
    }
  }

  private addNode(node: number, line: number, depth: number): void {
    this.nodes.push(node)
    this.lineInto[node] = line
    this.ratingInto[node] = this.limits.rating[line]
    this.loadBelow[node] = this.network.load[node]
    this.depth[node] = depth
    this.nodeVisits++
  }

  /** A further line joins these two nodes of a unit, so the lines between them are in a loop, and have no limit. */
  private markLoop(one: number, other: number): void {
    for (let [a, b] = [one, other]; a !== b; a = this.giverOf(a)) {
      if (this.depth[a] < this.depth[b]) [a, b] = [b, a]
      this.ratingInto[a] = Infinity
      this.nodeVisits++
    }
  }

  private dropNodes(start: number): void {
    for (let at = start; at < this.nodes.length; at++) this.lineInto[this.nodes[at]] = -1
    this.nodes.length = start
  }
}
