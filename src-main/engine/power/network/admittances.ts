import { simpleGraph, type Graph } from '../../graph/graph'
import { runKernel } from '../../kernel'
import { analyse, type Pattern } from '../../sparse/pattern'
import kernelBytes from './admittances.as.ts?wasm'
import { BUS_TYPE, type Branches, type Network } from './case'

/** A closed switch, in pu: its drop is far below any figure shown, and its rounding below the tolerance. */
export const SWITCH_REACTANCE = 1e-7

/** What does not change while branches go out: the pattern of every matrix, and each branch's place in it. */
export interface Admittances {
  graph: Graph
  pattern: Pattern
  /** Each branch's four matrix entries: from-from, from-to, to-from and to-to. */
  entries: Int32Array
  /** The admittance that each branch adds to those four entries, as eight numbers: real then imaginary. */
  terms: Float64Array
}

export const tapOf = ({ tap }: Branches, branch: number): number => tap[branch] || 1

export const isSwitch = ({ r, x }: Branches, branch: number): boolean => r[branch] === 0 && x[branch] === 0

/** 1 for each branch that is in service and has no isolated end. */
export function closedBranches({ from, to, inService, buses: { type } }: Network): Uint8Array {
  const closed = new Uint8Array(inService)
  if (!type.includes(BUS_TYPE.isolated)) return closed
  for (let k = 0; k < closed.length; k++)
    if (type[from[k]] === BUS_TYPE.isolated || type[to[k]] === BUS_TYPE.isolated) closed[k] = 0
  return closed
}

export function admittancesOf(network: Network): Admittances {
  const { from, to, branches } = network
  const closed = closedBranches(network)
  const graph = simpleGraph(network.buses.type.length, from, to, closed)
  const { offsets, neighbours } = graph
  const given = { from, to, closed, offsets, neighbours, entries: new Int32Array(4 * from.length) }
  const entries = runKernel(kernelBytes, given, ({ findEntries }, arrays) => {
    findEntries(from.length, neighbours.length)
    return arrays.entries.slice()
  })
  return { graph, pattern: analyse(graph), entries, terms: branchTerms(branches) }
}

/** The `terms` of these branches, with the shunts at their ends. */
export function branchTerms({ r, x, b, tap, shift, gFrom, bFrom, gTo, bTo }: Branches): Float64Array {
  const terms = runKernel(
    kernelBytes,
    { r, x, b, tap, shift, terms: 8 * r.length },
    ({ findTerms }, arrays) => {
      findTerms(r.length, SWITCH_REACTANCE)
      return arrays.terms.slice()
    },
  )
  const addShunts = (shunts: Float64Array | undefined, term: number): void =>
    shunts?.forEach((pu, k) => {
      terms[8 * k + term] += pu
    })
  addShunts(gFrom, 0)
  addShunts(bFrom, 1)
  addShunts(gTo, 6)
  addShunts(bTo, 7)
  return terms
}

/** The bus admittance matrix: the real and imaginary part of each entry of the pattern. */
export function busAdmittanceMatrix(
  { graph: { nodeCount, neighbours }, entries, terms }: Admittances,
  { buses: { gs, bs }, baseMva }: Network,
  closed: Uint8Array,
): Float64Array {
  const given = { entries, terms, closed, gs, bs, y: 2 * (neighbours.length + nodeCount) }
  return runKernel(kernelBytes, given, ({ assemble }, { y }) => {
    assemble(closed.length, nodeCount, neighbours.length, baseMva)
    return y.slice()
  })
}

/** Takes a branch out of a bus admittance matrix. */
export function removeBranch({ entries, terms }: Admittances, y: Float64Array, branch: number): void {
  for (let at = 4 * branch; at < 4 * branch + 4; at++) {
    y[2 * entries[at]] -= terms[2 * at]
    y[2 * entries[at] + 1] -= terms[2 * at + 1]
  }
}
