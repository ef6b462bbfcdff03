import type { Admittances } from '../network/admittances'
import { BUS_TYPE, type Network } from '../network/case'
import { conditionsOf, type BoundaryConditions } from '../network/conditions'
import { withLoadsChanged } from '../network/loads'

/** What is lost together, by position, for the solvers alone. Everywhere else an outage is a list of changes. */
export interface Outage {
  branches?: number[]
  generators?: number[]
  buses?: number[]
  dcLines?: number[]
  loads?: number[]
}

function withValue(column: Uint8Array, items: number[] | undefined, value: number): Uint8Array {
  if (!items?.length) return column
  const copy = new Uint8Array(column)
  for (const item of items) copy[item] = value
  return copy
}

export function withOutage(network: Network, outage: Outage): Network {
  const { inService, generators, dcLines } = network
  let { buses, loads } = network
  if (loads && outage.loads?.length) {
    const loadsLeft = { ...loads, inService: withValue(loads.inService, outage.loads, 0) }
    buses = withLoadsChanged(buses, loads, loadsLeft)
    loads = loadsLeft
  }
  return {
    ...network,
    inService: withValue(inService, outage.branches, 0),
    generators: { ...generators, inService: withValue(generators.inService, outage.generators, 0) },
    buses: { ...buses, type: withValue(buses.type, outage.buses, BUS_TYPE.isolated) },
    dcLines: { ...dcLines, inService: withValue(dcLines.inService, outage.dcLines, 0) },
    loads,
  }
}

/** The windings at each star point. */
export function windingsOf({
  buses: { starPoint },
  to,
}: Pick<Network, 'buses' | 'to'>): Map<number, number[]> {
  const windings = new Map<number, number[]>()
  if (starPoint)
    to.forEach((bus, branch) => {
      if (starPoint[bus]) windings.set(bus, [...(windings.get(bus) ?? []), branch])
    })
  return windings
}

/**
 * The conditions after each outage. Most outages split no island, as a short search shows, and keep the base's
 * conditions.
 */
export class OutageConditions {
  /** The number of closed branches behind each entry of the pattern. */
  private readonly circuits: Int32Array
  private readonly seen: Int32Array
  private readonly queue: Int32Array
  private search = 0

  constructor(
    private readonly network: Network,
    private readonly admittances: Admittances,
    private readonly base: BoundaryConditions,
  ) {
    const { nodeCount, neighbours } = admittances.graph
    this.circuits = new Int32Array(neighbours.length + nodeCount)
    this.seen = new Int32Array(nodeCount)
    this.queue = new Int32Array(nodeCount)
    base.closed.forEach((closed, branch) => this.addCircuits(branch, closed))
  }

  after(outage: Outage): BoundaryConditions {
    const { from, to } = this.network
    const opened = [...new Set(outage.branches)].filter((branch) => this.base.closed[branch])
    for (const branch of opened) this.addCircuits(branch, -1)
    const splitsNothing = opened.every((branch) => this.areConnected(from[branch], to[branch]))
    for (const branch of opened) this.addCircuits(branch, 1)
    const { generators, buses, dcLines, loads } = outage
    const isBranchesOnly = !(generators?.length || buses?.length || dcLines?.length || loads?.length)
    if (splitsNothing && isBranchesOnly)
      return { ...this.base, closed: withValue(this.base.closed, opened, 0) }
    return conditionsOf(withOutage(this.network, outage))
  }

  private addCircuits(branch: number, change: number): void {
    this.circuits[this.admittances.entries[4 * branch + 1]] += change
    this.circuits[this.admittances.entries[4 * branch + 2]] += change
  }

  /** Searches from both ends at once, so that a small piece that is cut off ends the search early. */
  private areConnected(first: number, second: number): boolean {
    const { offsets, neighbours } = this.admittances.graph
    const { seen, queue, circuits } = this
    if (first === second) return true
    // Buses reached from the first end are marked `mark`, and those from the second `mark + 1`.
    this.search += 2
    const mark = this.search
    const waiting = [1, 1]
    queue[0] = first
    queue[1] = second
    seen[first] = mark
    seen[second] = mark + 1
    for (let head = 0, tail = 2; waiting[0] > 0 && waiting[1] > 0; head++) {
      const bus = queue[head]
      for (let arc = offsets[bus]; arc < offsets[bus + 1]; arc++) {
        const next = neighbours[arc]
        if (circuits[arc] === 0 || seen[next] === seen[bus]) continue
        if (seen[next] >= mark) return true
        queue[tail++] = next
        seen[next] = seen[bus]
        waiting[seen[bus] - mark]++
      }
      waiting[seen[bus] - mark]--
    }
    return false
  }
}
