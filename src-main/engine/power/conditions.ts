import { simpleGraph } from '../graph/graph'
import { earliestInIsland } from '../graph/islands'
import { UnionFind } from '../graph/union-find'
import { BUS_TYPE, type Network } from './case'
import { closedBranches, isSwitch, tapOf } from './admittances'

export interface Island {
  /** Its first reference bus; −1 if it has no generator, and so is de-energised. */
  reference: number
  /** The case gave it no reference bus with a generator in service. */
  adopted: boolean
  buses: number
  /** The signed sum of Pd. */
  loadMw: number
  capacityMw: number
  /** Net, over DC lines. */
  importMw: number
}

/** What a power flow must meet: the islands, what is fixed at each bus, and at what value. */
export interface BoundaryConditions {
  closed: Uint8Array
  /** In the order of their earliest buses. */
  islands: Island[]
  islandOf: Int32Array
  /** The bus types in effect; every de-energised bus is `isolated`. */
  role: Uint8Array
  /** Two a bus: the net P and Q injected, in pu. */
  power: Float64Array
  /** The magnitude held at PV and reference buses. */
  setPoint: Float64Array
}

export const shortfallOf = ({ reference, loadMw, capacityMw, importMw }: Island): number =>
  reference < 0 ? 0 : Math.max(0, loadMw - capacityMw - importMw)

export const shortfallMw = ({ islands }: BoundaryConditions): number =>
  islands.reduce((sum, island) => sum + shortfallOf(island), 0)

export const deenergisedMw = ({ islands }: BoundaryConditions): number =>
  islands.reduce((sum, { reference, loadMw }) => sum + (reference < 0 ? loadMw : 0), 0)

export const isRunning = ({ generators, buses }: Network, unit: number): boolean =>
  generators.inService[unit] !== 0 && buses.type[generators.bus[unit]] !== BUS_TYPE.isolated

export function conditionsOf(network: Network): BoundaryConditions {
  const count = network.buses.type.length
  const closed = closedBranches(network)
  const conditions = {
    closed,
    ...findIslands(network, closed),
    role: new Uint8Array(count),
    power: new Float64Array(2 * count),
    setPoint: new Float64Array(count),
  }
  assignRoles(network, conditions)
  addInjections(network, conditions)
  shareSetPoints(network, conditions)
  return conditions
}

function findIslands(
  { buses, from, to, islandMethod = 'union-find' }: Network,
  closed: Uint8Array,
): Pick<BoundaryConditions, 'islands' | 'islandOf'> {
  const count = buses.type.length
  const sets = new UnionFind(count)
  if (islandMethod !== 'union-find')
    earliestInIsland(simpleGraph(count, from, to, closed), islandMethod).forEach((first, bus) =>
      sets.union(first, bus),
    )
  else for (let k = 0; k < closed.length; k++) if (closed[k]) sets.union(from[k], to[k])
  const islandOf = new Int32Array(count).fill(-1)
  const islands: Island[] = []
  for (let bus = 0; bus < count; bus++) {
    const root = sets.find(bus)
    if (islandOf[root] < 0) {
      islandOf[root] = islands.length
      islands.push({ reference: -1, adopted: false, buses: 0, loadMw: 0, capacityMw: 0, importMw: 0 })
    }
    const island = islands[(islandOf[bus] = islandOf[root])]
    island.buses++
    island.loadMw += buses.pd[bus]
  }
  return { islands, islandOf }
}

function assignRoles(network: Network, { islands, islandOf, role, setPoint }: BoundaryConditions): void {
  const { generators, buses } = network
  const capacity = new Float64Array(role.length)
  for (let unit = 0; unit < generators.bus.length; unit++) {
    if (!isRunning(network, unit)) continue
    const bus = generators.bus[unit]
    role[bus] = buses.type[bus]
    setPoint[bus] = generators.vg[unit]
    capacity[bus] += generators.pmax[unit]
    islands[islandOf[bus]].capacityMw += generators.pmax[unit]
  }
  for (let bus = 0; bus < role.length; bus++) {
    if (role[bus] === 0) continue
    const island = islands[islandOf[bus]]
    const given = role[bus] === BUS_TYPE.reference
    if (island.reference < 0 || (island.adopted && (given || capacity[bus] > capacity[island.reference]))) {
      island.reference = bus
      island.adopted = !given
    }
  }
  for (let bus = 0; bus < role.length; bus++) {
    const { reference } = islands[islandOf[bus]]
    if (reference < 0) role[bus] = BUS_TYPE.isolated
    else role[bus] = reference === bus ? BUS_TYPE.reference : role[bus] || BUS_TYPE.pq
  }
}

function addInjections(network: Network, { islands, islandOf, role, power }: BoundaryConditions): void {
  const { buses, generators, dcLines, baseMva } = network
  const inject = (bus: number, mw: number, mvar: number): void => {
    power[2 * bus] += mw / baseMva
    power[2 * bus + 1] += mvar / baseMva
  }
  for (let bus = 0; bus < role.length; bus++) inject(bus, -buses.pd[bus], -buses.qd[bus])
  for (let unit = 0; unit < generators.bus.length; unit++)
    if (isRunning(network, unit)) inject(generators.bus[unit], generators.pg[unit], generators.qg[unit])
  dcLines.from.forEach((from, line) => {
    const to = dcLines.to[line]
    if (!dcLines.inService[line] || role[from] === BUS_TYPE.isolated || role[to] === BUS_TYPE.isolated) return
    inject(from, -dcLines.pf[line], dcLines.qf[line])
    inject(to, dcLines.pt[line], dcLines.qt[line])
    islands[islandOf[from]].importMw -= dcLines.pf[line]
    islands[islandOf[to]].importMw += dcLines.pt[line]
  })
}

/** Buses that closed switches join are one busbar, with the set point of its reference or first PV bus. */
function shareSetPoints(
  { branches, from, to }: Network,
  { closed, role, setPoint }: BoundaryConditions,
): void {
  let busbars: UnionFind | undefined
  for (let k = 0; k < closed.length; k++)
    if (closed[k] && isSwitch(branches, k) && tapOf(branches, k) === 1)
      (busbars ??= new UnionFind(role.length)).union(from[k], to[k])
  if (!busbars) return
  const held = new Float64Array(role.length)
  for (const kind of [BUS_TYPE.reference, BUS_TYPE.pv])
    for (let bus = 0; bus < role.length; bus++)
      if (role[bus] === kind) setPoint[bus] = held[busbars.find(bus)] ||= setPoint[bus]
}
