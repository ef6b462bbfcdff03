import { indices } from '../../arrays'
import { simpleGraph } from '../../graph/graph'
import { earliestInIsland } from '../../graph/islands'
import { UnionFind } from '../../graph/union-find'
import { closedBranches, isSwitch, tapOf } from './admittances'
import { BUS_TYPE, DEPENDENT_PARTS, type Compensator, type Network } from './case'
import { dcTransfers, type DcTransfers } from './dc-lines'

export interface Island {
  /** Its first reference bus; −1 if it has no forming generator, and so is de-energised. */
  reference: number
  /** True if the reference was chosen here, since the case gave the island none with a generator in service. */
  adopted: boolean
  /** The number of buses, not counting star points, which are parts of transformers. */
  buses: number
  /** The signed sum of Pd. */
  loadMw: number
  capacityMw: number
  /** The net import over DC lines. */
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
  /** Two numbers for each bus: the net P and Q injected at 1 pu, in pu. */
  power: Float64Array
  /**
   * Four numbers for each bus: the P and Q drawn in proportion to the voltage, and to its square. Absent if there
   * are none.
   */
  slopes?: Float64Array
  /** The magnitude that PV and reference buses hold. */
  setPoint: Float64Array
  /** The bus whose voltage each of them holds. Absent if each holds its own. */
  regulated?: Int32Array
  /** The positions of the compensators that hold a voltage, and of those that yield to another device at their bus. */
  compensators: { holding: number[]; overruled: number[] }
  transfers: DcTransfers
}

/** Set points this close, in pu, are the same. */
const SAME_SET_POINT = 1e-4

/** The power of the voltage with which a compensator's MVAr grow. */
export const VOLTAGE_EXPONENT: Record<Compensator['kind'], number> = { converter: 0, statcom: 1, svc: 2 }

export const islandCount = ({ islands }: BoundaryConditions): number =>
  islands.reduce((count, { buses }) => count + Number(buses > 0), 0)

export const shortfallOf = ({ reference, loadMw, capacityMw, importMw }: Island): number =>
  reference < 0 ? 0 : Math.max(0, loadMw - capacityMw - importMw)

export const shortfallMw = ({ islands }: BoundaryConditions): number =>
  islands.reduce((sum, island) => sum + shortfallOf(island), 0)

export const deenergisedMw = ({ islands }: BoundaryConditions): number =>
  islands.reduce((sum, { reference, loadMw }) => sum + (reference < 0 ? loadMw : 0), 0)

export const isRunning = ({ generators, buses }: Network, unit: number): boolean =>
  generators.inService[unit] !== 0 && buses.type[generators.bus[unit]] !== BUS_TYPE.isolated

/** Whether a unit runs and forms a grid. Only such a unit takes up an imbalance. */
export const isForming = (network: Network, unit: number): boolean =>
  isRunning(network, unit) && !network.follows?.[unit]

/** Whether a unit is in service in an energised island. In any other, the units that follow the grid have tripped. */
export const isGenerating = (
  network: Network,
  { islands, islandOf }: BoundaryConditions,
  unit: number,
): boolean => isRunning(network, unit) && islands[islandOf[network.generators.bus[unit]]].reference >= 0

export const holdsVoltage = ({ generators, buses }: Network, unit: number): boolean =>
  buses.type[generators.bus[unit]] !== BUS_TYPE.pq && generators.regulatedBus?.[unit] !== -1

export function conditionsOf(network: Network): BoundaryConditions {
  const count = network.buses.type.length
  const closed = closedBranches(network)
  const conditions: BoundaryConditions = {
    closed,
    ...findIslands(network, closed),
    role: new Uint8Array(count),
    power: new Float64Array(2 * count),
    setPoint: new Float64Array(count),
    compensators: { holding: [], overruled: [] },
    transfers: { sentMw: [], deliveredMw: [], running: [] },
  }
  const capacity = addFormingUnits(network, conditions)
  chooseReferences(conditions, capacity)
  addFollowingUnits(network, conditions)
  conditions.transfers = dcTransfers(network, conditions)
  addInjections(network, conditions)
  addCompensators(network, conditions)
  shareSetPoints(network, conditions)
  return conditions
}

function findIslands(
  { buses, from, to, islandMethod = 'union-find' }: Network,
  closed: Uint8Array,
): Pick<BoundaryConditions, 'islands' | 'islandOf'> {
  const count = buses.type.length
  const { starPoint } = buses
  const sets = new UnionFind(count)
  if (islandMethod === 'union-find') {
    for (let k = 0; k < closed.length; k++) if (closed[k]) sets.union(from[k], to[k])
  } else {
    const earliest = earliestInIsland(simpleGraph(count, from, to, closed), islandMethod)
    earliest.forEach((first, bus) => sets.union(first, bus))
  }
  const islandOf = new Int32Array(count).fill(-1)
  const islands: Island[] = []
  for (let bus = 0; bus < count; bus++) {
    const root = sets.find(bus)
    if (islandOf[root] < 0) {
      islandOf[root] = islands.length
      islands.push({ reference: -1, adopted: false, buses: 0, loadMw: 0, capacityMw: 0, importMw: 0 })
    }
    islandOf[bus] = islandOf[root]
    const island = islands[islandOf[bus]]
    if (!starPoint || !starPoint[bus]) island.buses++
    island.loadMw += buses.pd[bus]
  }
  return { islands, islandOf }
}

/** The bus that a device at `bus` can hold: `regulated` if that is in the same island, and otherwise its own. */
function holdableBus({ islandOf }: BoundaryConditions, bus: number, regulated: number): number {
  return regulated >= 0 && islandOf[regulated] === islandOf[bus] ? regulated : bus
}

function hold(conditions: BoundaryConditions, bus: number, regulated: number, setPoint: number): void {
  conditions.setPoint[bus] = setPoint
  if (regulated !== bus) conditions.regulated ??= indices(conditions.role.length)
  if (conditions.regulated) conditions.regulated[bus] = regulated
}

/** Gives each bus with a forming generator its role and set point. Returns the MW of their capacity at each bus. */
function addFormingUnits(network: Network, conditions: BoundaryConditions): Float64Array {
  const { generators, buses } = network
  const { islands, islandOf, role, setPoint } = conditions
  const capacity = new Float64Array(role.length)
  for (let unit = 0; unit < generators.bus.length; unit++) {
    if (!isForming(network, unit)) continue
    const bus = generators.bus[unit]
    if (holdsVoltage(network, unit)) {
      role[bus] = buses.type[bus]
      const regulated = holdableBus(conditions, bus, generators.regulatedBus?.[unit] ?? bus)
      hold(conditions, bus, regulated, generators.vg[unit])
    } else if (role[bus] <= BUS_TYPE.pq) {
      role[bus] = buses.type[bus] === BUS_TYPE.reference ? BUS_TYPE.reference : BUS_TYPE.pq
      setPoint[bus] = generators.vg[unit]
    }
    capacity[bus] += generators.pmax[unit]
    islands[islandOf[bus]].capacityMw += generators.pmax[unit]
  }
  return capacity
}

/** Gives each island the case's first reference bus, or else its bus of greatest capacity, and every other bus its role. */
function chooseReferences({ islands, islandOf, role }: BoundaryConditions, capacity: Float64Array): void {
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

/** In an energised island, a following unit adds its capacity, and may hold a voltage where no forming unit does. */
function addFollowingUnits(network: Network, conditions: BoundaryConditions): void {
  const { generators, follows } = network
  if (!follows) return
  const { islands, islandOf, role } = conditions
  for (let unit = 0; unit < follows.length; unit++) {
    if (!follows[unit] || !isGenerating(network, conditions, unit)) continue
    const bus = generators.bus[unit]
    islands[islandOf[bus]].capacityMw += generators.pmax[unit]
    if (role[bus] !== BUS_TYPE.pq || !holdsVoltage(network, unit)) continue
    role[bus] = BUS_TYPE.pv
    const regulated = holdableBus(conditions, bus, generators.regulatedBus?.[unit] ?? bus)
    hold(conditions, bus, regulated, generators.vg[unit])
  }
}

function addInjections(network: Network, conditions: BoundaryConditions): void {
  const { buses, generators, dcLines, baseMva } = network
  const { islands, islandOf, role, power, transfers } = conditions
  const inject = (bus: number, mw: number, mvar: number): void => {
    power[2 * bus] += mw / baseMva
    power[2 * bus + 1] += mvar / baseMva
  }
  const { pd, qd } = buses
  for (let bus = 0; bus < role.length; bus++) {
    power[2 * bus] -= pd[bus] / baseMva
    power[2 * bus + 1] -= qd[bus] / baseMva
  }
  for (let unit = 0; unit < generators.bus.length; unit++)
    if (isGenerating(network, conditions, unit))
      inject(generators.bus[unit], generators.pg[unit], generators.qg[unit])
  dcLines.from.forEach((from, line) => {
    const to = dcLines.to[line]
    if (!transfers.running[line]) return
    // A converter's reactive power falls with what it carries.
    const share = dcLines.pf[line] === 0 ? 1 : transfers.sentMw[line] / dcLines.pf[line]
    inject(from, -transfers.sentMw[line], share * dcLines.qf[line])
    inject(to, transfers.deliveredMw[line], share * dcLines.qt[line])
    islands[islandOf[from]].importMw -= transfers.sentMw[line]
    islands[islandOf[to]].importMw += transfers.deliveredMw[line]
  })
  const { dependence } = buses
  if (!dependence) return
  const slopes = new Float64Array(4 * role.length)
  conditions.slopes = slopes
  DEPENDENT_PARTS.forEach((part, at) => {
    const drawn = dependence[part]
    for (let bus = 0; bus < role.length; bus++) slopes[4 * bus + at] = drawn[bus] / baseMva
  })
}

/** Injects pu of reactive power that grow with this power of the voltage. */
export function injectReactive(
  conditions: BoundaryConditions,
  bus: number,
  pu: number,
  exponent: number,
): void {
  conditions.power[2 * bus + 1] += pu
  if (exponent === 0 || pu === 0) return
  conditions.slopes ??= new Float64Array(4 * conditions.role.length)
  conditions.slopes[4 * bus + 2 * exponent - 1] -= pu
}

/**
 * A bus has one set point. A compensator that disagrees with the devices before it is overruled, and keeps its
 * stored output.
 */
function addCompensators({ compensators = [], baseMva }: Network, conditions: BoundaryConditions): void {
  const { role, transfers } = conditions
  compensators.forEach(({ kind, bus, regulatedBus, setPoint, mvar, dcLine }, at) => {
    if (role[bus] === BUS_TYPE.isolated || (dcLine !== undefined && !transfers.running[dcLine])) return
    const regulated = holdableBus(conditions, bus, regulatedBus)
    if (role[bus] === BUS_TYPE.pq) {
      role[bus] = BUS_TYPE.pv
      hold(conditions, bus, regulated, setPoint)
    }
    const agrees =
      (conditions.regulated?.[bus] ?? bus) === regulated &&
      Math.abs(conditions.setPoint[bus] - setPoint) < SAME_SET_POINT
    conditions.compensators[agrees ? 'holding' : 'overruled'].push(at)
    injectReactive(conditions, bus, mvar / baseMva, agrees ? 0 : VOLTAGE_EXPONENT[kind])
  })
}

/** The buses that closed switches join; undefined if there is no switch. */
export function busbarsOf({ branches, from, to, buses }: Network, closed: Uint8Array): UnionFind | undefined {
  let busbars: UnionFind | undefined
  for (let k = branches.x.indexOf(0); k >= 0; k = branches.x.indexOf(0, k + 1)) {
    if (!closed[k] || !isSwitch(branches, k) || tapOf(branches, k) !== 1) continue
    busbars ??= new UnionFind(buses.type.length)
    busbars.union(from[k], to[k])
  }
  return busbars
}

/** A busbar has the set point of its reference or first PV bus. */
function shareSetPoints(network: Network, { closed, role, setPoint, regulated }: BoundaryConditions): void {
  const busbars = busbarsOf(network, closed)
  if (!busbars) return
  const held = new Float64Array(role.length)
  for (const kind of [BUS_TYPE.reference, BUS_TYPE.pv])
    for (let bus = 0; bus < role.length; bus++) {
      if (role[bus] !== kind || (regulated?.[bus] ?? bus) !== bus) continue
      const busbar = busbars.find(bus)
      held[busbar] ||= setPoint[bus]
      setPoint[bus] = held[busbar]
    }
}
