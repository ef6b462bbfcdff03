// A grid's sources and demand, as the supply models take them.
import { concatenate, total } from '../../engine/arrays'
import { onceFor } from '../../engine/once'
import { SWITCH_REACTANCE, tapOf } from '../../engine/power/network/admittances'
import { BUS_TYPE, type PowerCase } from '../../engine/power/network/case'
import type { FlowData, SupplyModel, SupplyNetwork } from '../../engine/supply/network'
import type { Grid } from '../grid'
import { isBalancedEquivalent } from '../provenance'
import { lacksElectrical } from './electrical-model'

/** What a loss is counted in: MW where the grid has load, else its customers, else its nodes. */
export type DemandUnit = 'MW' | 'customers' | 'nodes'

export interface NodeSupply {
  unit: DemandUnit
  loadMw: Float64Array
  capacityMw: Float64Array
  /** 1 for a node whose sources all follow the grid. Absent if there is no such node. */
  follows?: Uint8Array
  customers?: Float64Array
  /** The nodes whose load is negative, and so counts as capacity. */
  negativeLoads: number[]
}

function capacityByNode({ nodes, sources }: Grid): Float64Array {
  const capacityMw = new Float64Array(nodes.count)
  if (!sources) return capacityMw
  for (let unit = 0; unit < sources.count; unit++)
    if (sources.inService[unit] && sources.capacityMw[unit] > 0)
      capacityMw[sources.node[unit]] += sources.capacityMw[unit]
  return capacityMw
}

function followingNodes({ nodes, sources }: Grid, negativeLoads: number[]): Uint8Array | undefined {
  if (!sources?.follows) return undefined
  const follows = new Uint8Array(nodes.count)
  const gives = (unit: number): boolean => sources.inService[unit] !== 0 && sources.capacityMw[unit] > 0
  for (let unit = 0; unit < sources.count; unit++) if (gives(unit)) follows[sources.node[unit]] = 1
  for (let unit = 0; unit < sources.count; unit++)
    if (gives(unit) && !sources.follows[unit]) follows[sources.node[unit]] = 0
  // In a case, a negative load often stands for a neighbouring grid, so it is taken to form one.
  for (const node of negativeLoads) follows[node] = 0
  return follows.includes(1) ? follows : undefined
}

function demandByNode({ nodes, demand }: Grid): Pick<NodeSupply, 'loadMw' | 'customers'> {
  const loadMw = new Float64Array(nodes.count)
  if (!demand) return { loadMw }
  const customers = demand.customers && new Float64Array(nodes.count)
  for (let load = 0; load < demand.count; load++) {
    if (!demand.inService[load]) continue
    loadMw[demand.node[load]] += demand.loadMw[load] || 0
    if (customers) customers[demand.node[load]] += Math.max(0, demand.customers?.[load] || 0)
  }
  return { loadMw, customers }
}

function demandUnit(loadMw: Float64Array, hasCustomers: boolean): DemandUnit {
  if (total(loadMw) > 0) return 'MW'
  return hasCustomers ? 'customers' : 'nodes'
}

/** Sources and demand in service, summed by node. */
export const nodeSupply: (grid: Grid) => NodeSupply = onceFor((grid) => {
  const capacityMw = capacityByNode(grid)
  const { loadMw, customers } = demandByNode(grid)
  const negativeLoads: number[] = []
  for (let node = 0; node < loadMw.length; node++) {
    if (loadMw[node] >= 0) continue
    negativeLoads.push(node)
    capacityMw[node] -= loadMw[node]
    loadMw[node] = 0
  }
  const hasCustomers = total(customers) > 0
  const unit = demandUnit(loadMw, hasCustomers)
  const follows = followingNodes(grid, negativeLoads)
  return { unit, loadMw, capacityMw, follows, customers: hasCustomers ? customers : undefined, negativeLoads }
})

export const hasSources = (grid: Grid): boolean => nodeSupply(grid).capacityMw.some((mw) => mw > 0)

/** Whether a study can put its findings in MW or customers without asking for anything more. */
export const hasSupply = (grid: Grid): boolean => hasSources(grid) && nodeSupply(grid).unit !== 'nodes'

/** The fullest model that the grid allows, but for `dispatch` on a balanced equivalent, which has to be asked for. */
export function defaultModel(grid: Grid): SupplyModel {
  const { unit, capacityMw } = nodeSupply(grid)
  if (unit !== 'MW') return 'connected'
  if (!lacksElectrical(grid) && !isBalancedEquivalent(grid)) return 'dispatch'
  return capacityMw.some((mw) => mw > 0 && mw < Infinity) ? 'balance' : 'connected'
}

function flowData({ buses, generators, branches, dcLines }: PowerCase): FlowData {
  const output = Float64Array.from(buses.pd, (mw) => Math.max(0, -mw))
  generators.bus.forEach((bus, unit) => {
    if (generators.inService[unit]) output[bus] += Math.max(0, generators.pg[unit] || 0)
  })
  const { pf, pmin, pmax } = dcLines
  const limit = (given: number | undefined, fallback: number): number =>
    given === undefined || Number.isNaN(given) ? fallback : given
  return {
    susceptance: branches.x.map((x, line) => 1 / ((x || SWITCH_REACTANCE) * tapOf(branches, line))),
    rating: branches.rateA.map((mva) => (mva > 0 && mva < Infinity ? mva : 0)),
    leastTransfer: pf.map((mw, line) => Math.min(0, limit(pmin?.[line], -Math.abs(mw)))),
    mostTransfer: pf.map((mw, line) => Math.max(0, limit(pmax?.[line], Math.abs(mw)))),
    output,
    transfer: pf,
  }
}

/**
 * The grid for one model; without MW, that is always `connected`. `sources` are nodes to take as unlimited sources,
 * beside the grid's own.
 */
export function supplyNetwork(
  grid: Grid,
  model: SupplyModel = 'balance',
  sources: Iterable<number> = [],
): SupplyNetwork {
  const { nodes, lines, electrical } = grid
  const { unit, loadMw, capacityMw, follows: ownFollowers, customers } = nodeSupply(grid)
  const isLimited = unit === 'MW' && model !== 'connected'
  const capacity = capacityMw.slice()
  // Where every source is unlimited, one that follows adds nothing, and so is left out.
  const follows = isLimited ? ownFollowers?.slice() : undefined
  if (!isLimited)
    for (let node = 0; node < nodes.count; node++)
      if (capacity[node] > 0) capacity[node] = ownFollowers?.[node] ? 0 : Infinity
  for (const node of sources) {
    capacity[node] = Infinity
    if (follows) follows[node] = 0
  }
  const dc = electrical?.dcLines.from.length ? electrical.dcLines : undefined
  const off = new Uint8Array(nodes.count)
  off.set(nodes.off ?? [])
  electrical?.buses.type.forEach((type, bus) => {
    if (type === BUS_TYPE.isolated) off[bus] = 1
  })
  return {
    from: dc ? concatenate(Int32Array, [lines.from, dc.from]) : lines.from,
    to: dc ? concatenate(Int32Array, [lines.to, dc.to]) : lines.to,
    inService: dc ? concatenate(Uint8Array, [lines.inService, dc.inService]) : lines.inService,
    off,
    load: unit === 'MW' ? loadMw : (customers ?? new Float64Array(nodes.count).fill(1)),
    capacity,
    follows,
    customers,
    flows: electrical && model === 'dispatch' ? flowData(electrical) : undefined,
  }
}
