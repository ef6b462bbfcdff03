import { simpleGraph, type Graph } from '../graph/graph'
import { RADIANS } from '../spatial/sphere'
import { analyse, type Pattern } from '../sparse/pattern'
import { BUS_TYPE, type Branches, type Network } from './case'

/** A closed switch, in pu: its drop is far below any figure shown, and its rounding below the tolerance. */
export const SWITCH_REACTANCE = 1e-7

/** What does not change while branches go out: the pattern of every matrix, and each branch's place in it. */
export interface Admittances {
  graph: Graph
  pattern: Pattern
  /** Four a branch: its matrix entries from-from, from-to, to-from and to-to. */
  entries: Int32Array
  /** Eight a branch: the admittance that it adds to those entries, real then imaginary. */
  terms: Float64Array
}

export const tapOf = ({ tap }: Branches, branch: number): number => tap[branch] || 1

export const isSwitch = ({ r, x }: Branches, branch: number): boolean => r[branch] === 0 && x[branch] === 0

/** 1 for each branch that is in service and has no isolated end. */
export function closedBranches({ from, to, inService, buses: { type } }: Network): Uint8Array {
  const closed = new Uint8Array(inService)
  for (let k = 0; k < closed.length; k++)
    if (type[from[k]] === BUS_TYPE.isolated || type[to[k]] === BUS_TYPE.isolated) closed[k] = 0
  return closed
}

export function admittancesOf(network: Network): Admittances {
  const { from, to, branches } = network
  const closed = closedBranches(network)
  const graph = simpleGraph(network.buses.type.length, from, to, closed)
  const entries = new Int32Array(4 * from.length)
  const terms = new Float64Array(8 * from.length)
  for (let k = 0; k < from.length; k++) {
    if (!closed[k]) continue
    entries[4 * k] = entryAt(graph, from[k], from[k])
    entries[4 * k + 1] = entryAt(graph, from[k], to[k])
    entries[4 * k + 2] = entryAt(graph, to[k], from[k])
    entries[4 * k + 3] = entryAt(graph, to[k], to[k])
    writeTerms(branches, k, terms)
  }
  return { graph, pattern: analyse(graph), entries, terms }
}

function entryAt({ offsets, neighbours }: Graph, row: number, column: number): number {
  if (row === column) return neighbours.length + row
  let arc = offsets[row]
  while (neighbours[arc] !== column) arc++
  return arc
}

/** The π model, behind an ideal transformer on the from side, and the shunts at its ends. */
export function writeTerms(branches: Branches, k: number, terms: Float64Array): void {
  const r = branches.r[k]
  const x = isSwitch(branches, k) ? SWITCH_REACTANCE : branches.x[k]
  const g = r / (r * r + x * x)
  const b = -x / (r * r + x * x)
  const tap = tapOf(branches, k)
  const cos = Math.cos(branches.shift[k] * RADIANS) / tap
  const sin = Math.sin(branches.shift[k] * RADIANS) / tap
  const charged = b + branches.b[k] / 2
  terms[8 * k] = g / (tap * tap) + (branches.gFrom?.[k] ?? 0)
  terms[8 * k + 1] = charged / (tap * tap) + (branches.bFrom?.[k] ?? 0)
  terms[8 * k + 2] = b * sin - g * cos
  terms[8 * k + 3] = -g * sin - b * cos
  terms[8 * k + 4] = -g * cos - b * sin
  terms[8 * k + 5] = g * sin - b * cos
  terms[8 * k + 6] = g + (branches.gTo?.[k] ?? 0)
  terms[8 * k + 7] = charged + (branches.bTo?.[k] ?? 0)
}

/** Adds a branch to an admittance matrix, or with a sign of −1 takes it out. */
export function stampBranch(
  { entries, terms }: Admittances,
  y: Float64Array,
  branch: number,
  sign: number,
): void {
  for (let at = 4 * branch; at < 4 * branch + 4; at++) {
    y[2 * entries[at]] += sign * terms[2 * at]
    y[2 * entries[at] + 1] += sign * terms[2 * at + 1]
  }
}

/** The bus admittance matrix: conductance and susceptance for each entry of the pattern. */
export function busAdmittanceMatrix(
  admittances: Admittances,
  { buses, baseMva }: Network,
  closed: Uint8Array,
): Float64Array {
  const { nodeCount, neighbours } = admittances.graph
  const y = new Float64Array(2 * (neighbours.length + nodeCount))
  for (let bus = 0; bus < nodeCount; bus++) {
    y[2 * (neighbours.length + bus)] = buses.gs[bus] / baseMva
    y[2 * (neighbours.length + bus) + 1] = buses.bs[bus] / baseMva
  }
  for (let k = 0; k < closed.length; k++) if (closed[k]) stampBranch(admittances, y, k, 1)
  return y
}
