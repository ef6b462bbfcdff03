import type { Model } from 'highs'
import { total } from '../arrays'
import { DcFlow } from './dc-flow'
import { Islands } from './islands'
import { lossAt, type FlowData, type Loss, type OutageMasks, type SupplyNetwork } from './network'
import { RedispatchProgramme, SolverFailure, type Limit, type Move } from './redispatch-programme'

export interface Dispatch extends Loss {
  /** For each node, the share of its load that is shed, and the MW that its sources give. */
  share: Float64Array
  output: Float64Array
  /** For each node, the MW that would be shed if it drew 1 MW more. */
  price: Float64Array
  /** The MW on each line, from → to. The DC lines come last. */
  flow: Float64Array
  /** The lines at their ratings that hold something back, and the MW of shed that 1 MW more of rating would save. */
  binding: { line: number; relief: number }[]
}

/** The costs of 1 MW shed and of 1 MW moved: far enough apart that the moves only break ties. */
const SHED_COST = 1e3
const MOVE_COST = 1e-3
/** A move costs up to this share more at a later node, which breaks the ties that are left. */
const ORDER_COST = 0.5
const LIMITS_A_ROUND = 25
const OVERLOAD_MW = 1e-5
const MISMATCH_MW = 0.01
const NEGLIGIBLE_MW = 1e-7

/** One operating point: MW by node, and by DC line. */
type OperatingPoint = Record<Move['kind'], Float64Array>

/** The limit that keeps one island balanced. `island` gives each node's root. */
function balanceLimit(island: Int32Array, root: number): Limit {
  const factors = new Float64Array(island.length)
  for (let node = 0; node < island.length; node++) if (island[node] === root) factors[node] = 1
  return { factors, least: 0, most: 0 }
}

/**
 * The least shed that keeps every flow within its rating. It starts from the operating point, with each island
 * balanced pro rata, and gives the programme only the ratings that a DC flow finds broken, until none is. Nothing
 * carries over from one outage to the next, so an answer never depends on what was solved before it.
 */
export class DispatchSolver {
  private readonly dcFlow: DcFlow
  /** Islands by the AC lines alone. */
  private readonly islands: Islands
  /** Islands with the DC lines, which decide where the following sources run. */
  private readonly joined: Islands
  private readonly acLines: number
  private readonly allLoad: number

  constructor(
    private readonly network: SupplyNetwork,
    private readonly data: FlowData,
    private readonly solver: Model,
  ) {
    this.acLines = data.susceptance.length
    this.dcFlow = new DcFlow(network, data.susceptance)
    this.allLoad = total(network.load)
    this.joined = new Islands(network)
    this.islands = new Islands({
      ...network,
      inService: network.inService.map((on, line) => (line < this.acLines ? on : 0)),
      capacity: network.capacity.map((mw) => Math.min(mw, this.allLoad)),
      follows: undefined,
    })
  }

  solve(outage?: OutageMasks): Dispatch {
    const { network, acLines } = this
    const { load, from, to, inService } = network
    this.tripFollowers(outage)
    const { nodes, lines } = this.islands.apply(outage).out
    const closed = new Uint8Array(from.length)
    for (let line = 0; line < from.length; line++)
      if (from[line] !== to[line])
        closed[line] = inService[line] & ~(lines[line] | nodes[from[line]] | nodes[to[line]])
    const island = new Int32Array(load.length)
    const isRoot = new Uint8Array(load.length)
    for (let node = 0; node < load.length; node++) {
      island[node] = this.islands.rootOf(node)
      isRoot[island[node]] = 1
    }
    this.dcFlow.factor(closed.subarray(0, acLines), isRoot)

    const start = this.startingPoint(island, closed)
    const flow = new Float64Array(from.length)
    this.findFlows(start, flow)
    const { point, price, binding } = this.relieve(start, flow, island, closed)

    const withDcLines = closed.includes(1, acLines) ? this.joined.apply(outage) : this.islands
    const share = new Float64Array(load.length)
    // A node without load counts as unserved only if its island, DC lines included, has no supply at all.
    for (let node = 0; node < load.length; node++) {
      const shed = point.shed[node]
      if (load[node] > 0) share[node] = shed > NEGLIGIBLE_MW ? Math.min(1, shed / load[node]) : 0
      else share[node] = Number(withDcLines.shareAt(node) === 1)
      if (share[node] > 0) price[node] = 1
    }
    return { ...lossAt(network, share), share, output: point.output, price, flow, binding }
  }

  /** Leaves a following source its capacity only where this outage leaves it a forming one. */
  private tripFollowers(outage?: OutageMasks): void {
    const { follows, capacity } = this.network
    if (!follows) return
    const joined = this.joined.apply(outage)
    const available = this.islands.network.capacity
    for (let node = 0; node < follows.length; node++) {
      if (!follows[node]) continue
      const isHeldUp = joined.capacity[joined.rootOf(node)] > 0
      available[node] = isHeldUp ? Math.min(capacity[node], this.allLoad) : 0
    }
  }

  /** The stored operating point, with each island's output and shed scaled until it balances. */
  private startingPoint(island: Int32Array, closed: Uint8Array): OperatingPoint {
    const { islands, data, acLines } = this
    const { load, capacity, from, to } = islands.network
    const output = new Float64Array(load.length)
    const shed = new Float64Array(load.length)
    const given = new Float64Array(load.length)
    for (let node = 0; node < load.length; node++) {
      if (!islands.out.nodes[node]) output[node] = Math.min(data.output[node], capacity[node])
      given[island[node]] += output[node]
    }
    for (let node = 0; node < load.length; node++) {
      const root = island[node]
      const wanted = Math.min(islands.load[root], islands.capacity[root])
      shed[node] = load[node] * islands.shareAt(node)
      if (wanted < given[root]) output[node] *= wanted / given[root]
      else if (wanted > given[root])
        output[node] +=
          ((capacity[node] - output[node]) * (wanted - given[root])) / (islands.capacity[root] - given[root])
    }
    // Each island starts balanced, so a DC line between two islands starts at 0.
    const transfer = data.transfer.map((mw, dc) => {
      const line = acLines + dc
      if (!closed[line] || island[from[line]] !== island[to[line]]) return 0
      return Math.min(data.mostTransfer[dc], Math.max(data.leastTransfer[dc], mw))
    })
    return { output, shed, transfer }
  }

  private findFlows({ output, shed, transfer }: OperatingPoint, flow: Float64Array): void {
    const { load, from, to } = this.network
    const injection = new Float64Array(load.length)
    for (let node = 0; node < load.length; node++) injection[node] = output[node] + shed[node] - load[node]
    transfer.forEach((mw, dc) => {
      injection[from[this.acLines + dc]] -= mw
      injection[to[this.acLines + dc]] += mw
    })
    this.dcFlow.flows(injection, flow)
    flow.set(transfer, this.acLines)
    // Reactances that cancel make the matrix singular, and then the flows do not carry the injections.
    for (let line = 0; line < this.acLines; line++) {
      injection[from[line]] -= flow[line]
      injection[to[line]] += flow[line]
    }
    for (let node = 0; node < load.length; node++)
      if (!(Math.abs(injection[node]) < MISMATCH_MW)) throw new SolverFailure()
  }

  /** The lines beyond their ratings, the worst first. */
  private overloads(flow: Float64Array): number[] {
    const { rating } = this.data
    const found: number[] = []
    for (let line = 0; line < rating.length; line++)
      if (rating[line] > 0 && Math.abs(flow[line]) > rating[line] + OVERLOAD_MW) found.push(line)
    return found.sort((a, b) => Math.abs(flow[b]) / rating[b] - Math.abs(flow[a]) / rating[a])
  }

  /** Finds the best operating point, and leaves its flows in `flow`. */
  private relieve(
    start: OperatingPoint,
    flow: Float64Array,
    island: Int32Array,
    closed: Uint8Array,
  ): Pick<Dispatch, 'price' | 'binding'> & { point: OperatingPoint } {
    const { from, to } = this.network
    const dcLines = Array.from(start.transfer.keys()).filter((dc) => closed[this.acLines + dc])
    const dcEnds = dcLines.flatMap((dc) => [from[this.acLines + dc], to[this.acLines + dc]])
    let overloads = this.overloads(flow)
    if (overloads.length === 0 && dcEnds.every((node) => this.islands.shareAt(node) === 0))
      return { point: start, price: new Float64Array(island.length), binding: [] }

    const roots = new Set([...overloads.map((line) => from[line]), ...dcEnds].map((node) => island[node]))
    const moves = this.movesFrom(start, (node) => roots.has(island[node]), dcLines)
    const programme = new RedispatchProgramme(this.solver, moves, island.length)
    programme.addLimits(Array.from(roots, (root) => balanceLimit(island, root)))

    const startFlow = flow.slice()
    const watched: number[] = []
    let point = start
    let improvable = programme.addBetterMoves()
    while (improvable || overloads.length > 0) {
      const added = overloads.slice(0, Math.max(LIMITS_A_ROUND, watched.length >> 1))
      watched.push(...added)
      if (added.length > 0) programme.addLimits(this.ratingLimits(added, startFlow))
      point = { output: start.output.slice(), shed: start.shed.slice(), transfer: start.transfer.slice() }
      for (const { move, mw } of programme.solve()) point[move.kind][move.item] += move.sign * mw
      this.findFlows(point, flow)
      overloads = this.overloads(flow).filter((line) => !watched.includes(line))
      improvable = programme.addBetterMoves()
    }
    return {
      point,
      price: programme.price.map((price) => price / SHED_COST),
      binding: watched
        .map((line, row) => ({ line, relief: Math.abs(programme.duals[roots.size + row]) / SHED_COST }))
        .filter(({ relief }) => relief > 1e-9),
    }
  }

  /** The limits that keep these lines within their ratings, as changes from `startFlow`. */
  private ratingLimits(lines: number[], startFlow: Float64Array): Limit[] {
    const { rating } = this.data
    return this.dcFlow.shiftFactors(lines).map((factors, row) => {
      const line = lines[row]
      return { factors, least: -rating[line] - startFlow[line], most: rating[line] - startFlow[line] }
    })
  }

  private movesFrom(
    start: OperatingPoint,
    isConcerned: (node: number) => boolean,
    dcLines: number[],
  ): Move[] {
    const { load, capacity, from, to } = this.islands.network
    const moves: Move[] = []
    const offer = (
      kind: Move['kind'],
      item: number,
      least: number,
      most: number,
      into: number,
      outOf = -1,
    ): void => {
      const now = start[kind][item]
      const effort = MOVE_COST * (1 + (ORDER_COST * into) / load.length)
      const shed = kind === 'shed' ? SHED_COST : 0
      if (most - now > NEGLIGIBLE_MW)
        moves.push({ kind, item, sign: 1, into, outOf, most: most - now, cost: effort + shed })
      if (now - least > NEGLIGIBLE_MW)
        moves.push({ kind, item, sign: -1, into: outOf, outOf: into, most: now - least, cost: effort - shed })
    }
    for (let node = 0; node < load.length; node++) {
      if (!isConcerned(node)) continue
      offer('output', node, 0, capacity[node], node)
      offer('shed', node, 0, load[node], node)
    }
    const { leastTransfer, mostTransfer } = this.data
    for (const dc of dcLines) {
      const line = this.acLines + dc
      offer('transfer', dc, leastTransfer[dc], mostTransfer[dc], to[line], from[line])
    }
    return moves
  }
}
