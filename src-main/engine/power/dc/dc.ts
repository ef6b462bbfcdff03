import { BlockLu } from '../../sparse/block-lu'
import { RADIANS } from '../../spatial/sphere'
import type { Targets } from '../ac/equations'
import { SharedSlack } from '../controls/shared-slack'
import { SWITCH_REACTANCE, tapOf, type Admittances } from '../network/admittances'
import { BUS_TYPE, type Network } from '../network/case'
import type { BoundaryConditions } from '../network/conditions'

/** Fills a block matrix with the Laplacian of these branch weights for the angles, and the identity for the rest. */
export function angleMatrix(
  { graph, entries }: Admittances,
  weight: Float64Array,
  { closed, role }: Pick<BoundaryConditions, 'closed' | 'role'>,
  matrix: Float64Array,
): void {
  matrix.fill(0)
  for (let k = 0; k < closed.length; k++) {
    if (!closed[k]) continue
    matrix[4 * entries[4 * k]] += weight[k]
    matrix[4 * entries[4 * k + 1]] -= weight[k]
    matrix[4 * entries[4 * k + 2]] -= weight[k]
    matrix[4 * entries[4 * k + 3]] += weight[k]
  }
  for (let bus = 0; bus < role.length; bus++) {
    const own = 4 * (graph.neighbours.length + bus)
    matrix[own + 3] = 1
    if (role[bus] <= BUS_TYPE.pv) continue
    matrix.fill(0, 4 * graph.offsets[bus], 4 * graph.offsets[bus + 1])
    matrix[own] = 1
  }
}

/** The conditions and the units' output in the DC model, where the imbalance is known before solving. */
export function dcDispatch(
  network: Network,
  conditions: BoundaryConditions,
  distributedSlack = false,
): { conditions: BoundaryConditions; dispatch: Float64Array } {
  if (!distributedSlack) return { conditions, dispatch: network.generators.pg }
  const shunts = network.buses.gs.map((mw) => mw / network.baseMva)
  const slack = new SharedSlack(network, conditions, shunts)
  const power = conditions.power.slice()
  slack.applyTo(power)
  return { conditions: { ...conditions, power }, dispatch: slack.pg }
}

/** The DC model of one network, for any of its branches out. */
export class DcSolver {
  private readonly lu: BlockLu
  private readonly susceptance: Float64Array
  private readonly values: Float64Array
  private factored?: Pick<BoundaryConditions, 'closed' | 'role'>

  constructor(
    private readonly network: Network,
    private readonly admittances: Admittances,
  ) {
    const { branches } = network
    this.lu = new BlockLu(admittances.pattern)
    this.susceptance = branches.x.map((x, k) => 1 / ((x || SWITCH_REACTANCE) * tapOf(branches, k)))
    this.values = new Float64Array(2 * admittances.graph.nodeCount)
  }

  /** Angles in radians. Reference buses keep their stored angles, and shunt conductance is load. */
  angles(conditions: Pick<BoundaryConditions, 'closed'> & Targets): Float64Array {
    const { buses, branches, from, to, baseMva } = this.network
    const { closed, role, power } = conditions
    const { values, susceptance } = this
    this.factorFor(conditions)
    values.fill(0)
    for (let k = 0; k < closed.length; k++) {
      if (!closed[k] || branches.shift[k] === 0) continue
      values[2 * from[k]] += susceptance[k] * branches.shift[k] * RADIANS
      values[2 * to[k]] -= susceptance[k] * branches.shift[k] * RADIANS
    }
    for (let bus = 0; bus < role.length; bus++)
      if (role[bus] <= BUS_TYPE.pv) values[2 * bus] += power[2 * bus] - buses.gs[bus] / baseMva
      else values[2 * bus] = role[bus] === BUS_TYPE.reference ? buses.va[bus] * RADIANS : 0
    this.lu.solve(values)
    const va = new Float64Array(role.length)
    for (let bus = 0; bus < va.length; bus++) va[bus] = values[2 * bus]
    return va
  }

  /** MW into each branch at its from end. */
  flows({ closed, role }: BoundaryConditions, va: Float64Array): Float64Array {
    const { branches, from, to, baseMva } = this.network
    const mw = new Float64Array(closed.length)
    for (let k = 0; k < closed.length; k++)
      if (closed[k] && role[from[k]] !== BUS_TYPE.isolated)
        mw[k] = baseMva * this.susceptance[k] * (va[from[k]] - va[to[k]] - branches.shift[k] * RADIANS)
    return mw
  }

  /** Writes the share of a branch's flow that moves to each branch when it opens. False if it is the only path. */
  outageFactors(conditions: BoundaryConditions, branch: number, factors: Float64Array): boolean {
    const { from, to } = this.network
    const { closed } = conditions
    const { values, susceptance } = this
    this.solveAcross(conditions, branch)
    const elsewhere = 1 - susceptance[branch] * (values[2 * from[branch]] - values[2 * to[branch]])
    if (Math.abs(elsewhere) < 1e-8) return false
    const scale = 1 / elsewhere
    for (let k = 0; k < closed.length; k++)
      factors[k] = closed[k] ? scale * susceptance[k] * (values[2 * from[k]] - values[2 * to[k]]) : 0
    factors[branch] = -1
    return true
  }

  /** The share of what is injected at each bus, and taken out at the reference, that flows through a branch. */
  shiftFactors(conditions: BoundaryConditions, branch: number): Float64Array {
    this.solveAcross(conditions, branch)
    return Float64Array.from(conditions.role, (_, bus) => this.susceptance[branch] * this.values[2 * bus])
  }

  /** Leaves in `values` the angles of 1 pu sent from one end of a branch to the other. */
  private solveAcross(conditions: BoundaryConditions, branch: number): void {
    const { from, to } = this.network
    const { role } = conditions
    const { values } = this
    this.factorFor(conditions)
    values.fill(0)
    if (role[from[branch]] <= BUS_TYPE.pv) values[2 * from[branch]] += 1
    if (role[to[branch]] <= BUS_TYPE.pv) values[2 * to[branch]] -= 1
    this.lu.solve(values)
  }

  private factorFor(conditions: Pick<BoundaryConditions, 'closed' | 'role'>): void {
    const before = this.factored
    if (before === conditions) return
    this.factored = conditions
    angleMatrix(this.admittances, this.susceptance, conditions, this.lu.matrix)
    if (before) this.lu.refactor(changedBuses(this.network, before, conditions))
    else this.lu.factor()
  }
}

/** The positions at which two arrays differ. */
export function differences(a: Uint8Array, b: Uint8Array): number[] {
  const found = []
  if (a !== b) for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) found.push(at)
  return found
}

/** The buses whose rows of a matrix differ between two states of one network. */
function changedBuses(
  { from, to }: Network,
  before: Pick<BoundaryConditions, 'closed' | 'role'>,
  { closed, role }: Pick<BoundaryConditions, 'closed' | 'role'>,
): number[] {
  const ends = differences(closed, before.closed).flatMap((branch) => [from[branch], to[branch]])
  return [...ends, ...differences(role, before.role)]
}
