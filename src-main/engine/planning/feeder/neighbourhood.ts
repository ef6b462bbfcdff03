// The part of a network on which some islands' faults depend: those islands, and whatever their ties lead to.
import { indices } from '../../arrays'
import { fromEnd, toEnd } from '../../feeders/devices'
import {
  tiesOf,
  withTiesClosed,
  type FailureRates,
  type FaultRates,
  type FeederNetwork,
} from '../../feeders/network'
import { sectionsOf } from '../../feeders/sections'
import { UnionFind } from '../../graph/union-find'
import { addUnder } from '../../group-by'
import { sortedOrder } from '../../sort'
import { incidenceOf } from '../../supply/network'
import type { FeederMeasure } from './measures'

/** A network, the rates of its faults, and what an hour without supply weighs at each node. */
export interface Case {
  network: FeederNetwork
  rates: FaultRates
  weights: Float64Array
}

export interface Neighbourhood extends Case {
  /** The same measure, by the numbers of this part. */
  local(measure: FeederMeasure): FeederMeasure
}

function picked<T extends Int32Array | Uint8Array | Float64Array>(values: T, items: number[]): T {
  const part = new (values.constructor as new (length: number) => T)(items.length)
  for (let at = 0; at < items.length; at++) part[at] = values[items[at]]
  return part
}

const pickedRates = (
  { perYear, repairHours }: FailureRates,
  items: number[],
  counts: (item: number) => boolean,
): FailureRates => ({
  perYear: Float64Array.from(items, (item) => (counts(item) ? perYear[item] : 0)),
  repairHours: picked(repairHours, items),
})

export class Neighbourhoods {
  /** Each node's island, which is named by one of its nodes. */
  readonly islandOf: Int32Array
  /** The nodes, sorted by island, and where each island starts among them. */
  private readonly byIsland: Int32Array
  private readonly startOf: Int32Array
  private readonly tiedTo = new Map<number, number[]>()

  constructor(private readonly whole: Case) {
    const { network } = whole
    const { from, to, inService, load } = network
    const joined = new UnionFind(load.length)
    for (let line = 0; line < from.length; line++) if (inService[line]) joined.union(from[line], to[line])
    this.islandOf = indices(load.length).map((node) => joined.find(node))
    this.byIsland = sortedOrder(this.islandOf)
    this.startOf = new Int32Array(load.length)
    for (let at = load.length - 1; at >= 0; at--) this.startOf[this.islandOf[this.byIsland[at]]] = at
    for (const tie of tiesOf(network)) {
      addUnder(this.tiedTo, this.islandOf[from[tie]], this.islandOf[to[tie]])
      addUnder(this.tiedTo, this.islandOf[to[tie]], this.islandOf[from[tie]])
    }
  }

  /** Only the faults of these islands happen in it. */
  of(islands: number[]): Neighbourhood {
    const { network, rates, weights } = this.whole
    const { islandOf } = this
    const nodes = this.nodesIn(this.withNeighbours(islands))
    const nodeAt = new Map(nodes.map((node, at) => [node, at]))
    const { offsets, lines: linesAt } = incidenceOf(withTiesClosed(network))
    const lines = nodes.flatMap((node) =>
      Array.from(linesAt.subarray(offsets[node], offsets[node + 1])).filter(
        (line) => network.from[line] === node && nodeAt.has(network.to[line]),
      ),
    )
    const lineAt = new Map(lines.map((line, at) => [line, at]))
    const ends = lines.flatMap((line) => [fromEnd(line), toEnd(line)])
    const localNode = (node: number): number => nodeAt.get(node) ?? -1
    const isOwn = (node: number): boolean => islands.includes(islandOf[node])
    const { devices, rating, follows } = network
    return {
      network: {
        from: picked(network.from, lines).map(localNode),
        to: picked(network.to, lines).map(localNode),
        inService: picked(network.inService, lines),
        rating: rating && picked(rating, lines),
        off: picked(network.off, nodes),
        load: picked(network.load, nodes),
        capacity: picked(network.capacity, nodes),
        follows: follows && picked(follows, nodes),
        devices: {
          kind: picked(devices.kind, ends),
          open: picked(devices.open, ends),
          switchHours: picked(devices.switchHours, lines),
          success: devices.success && picked(devices.success, lines),
        },
      },
      rates: {
        lines: pickedRates(
          rates.lines,
          lines,
          (line) => isOwn(network.from[line]) || isOwn(network.to[line]),
        ),
        nodes: rates.nodes && pickedRates(rates.nodes, nodes, isOwn),
      },
      weights: picked(weights, nodes),
      local: (measure) =>
        measure.kind === 'tie'
          ? { ...measure, from: localNode(measure.from), to: localNode(measure.to) }
          : { ...measure, end: fromEnd(lineAt.get(measure.end >> 1) ?? -1) + (measure.end & 1) },
    }
  }

  /** Ties can lead on through an island without supply. */
  private withNeighbours(islands: number[]): Set<number> {
    const { ofNode, liveCount } = sectionsOf(this.whole.network)
    const reached = new Set(islands)
    for (const island of reached)
      if (islands.includes(island) || ofNode[island] >= liveCount)
        for (const other of this.tiedTo.get(island) ?? []) reached.add(other)
    return reached
  }

  private nodesIn(islands: Set<number>): number[] {
    const { byIsland, islandOf, startOf } = this
    const nodes: number[] = []
    for (const island of islands)
      for (let at = startOf[island]; islandOf[byIsland[at]] === island; at++) nodes.push(byIsland[at])
    return nodes
  }
}
