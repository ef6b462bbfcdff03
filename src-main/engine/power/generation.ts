import { BUS_TYPE, type Network } from './case'
import { isRunning, type BoundaryConditions } from './conditions'

export interface Generation {
  pg: Float64Array
  qg: Float64Array
}

const LIMIT_SLACK_MVAR = 5e-6
const BALANCED_PU = 1e-7

function unitsBy(network: Network, groupOf: (bus: number) => number): Map<number, number[]> {
  const groups = new Map<number, number[]>()
  network.generators.bus.forEach((bus, unit) => {
    if (!isRunning(network, unit)) return
    if (!groups.get(groupOf(bus))?.push(unit)) groups.set(groupOf(bus), [unit])
  })
  return groups
}

const total = (units: number[], valueOf: (unit: number) => number): number =>
  units.reduce((sum, unit) => sum + valueOf(unit), 0)

/**
 * Each generator's output, given the pu injected at each bus. As in MATPOWER, the first unit at a reference bus
 * takes up the balance, and the units of a bus stand at the same point of their reactive ranges.
 */
export function generation(
  network: Network,
  { role, power }: BoundaryConditions,
  injected: Float64Array,
): Generation {
  const { generators, baseMva } = network
  const pg = generators.pg.map((mw, unit) => (isRunning(network, unit) ? mw : 0))
  const qg = generators.qg.map((mvar, unit) => (isRunning(network, unit) ? mvar : 0))
  for (const [bus, units] of unitsBy(network, (bus) => bus)) {
    if (role[bus] === BUS_TYPE.pq) continue
    if (role[bus] === BUS_TYPE.reference) pg[units[0]] += baseMva * (injected[2 * bus] - power[2 * bus])
    const mvar = total(units, (unit) => qg[unit]) + baseMva * (injected[2 * bus + 1] - power[2 * bus + 1])
    const size = (limit: number): number => (Number.isFinite(limit) ? Math.abs(limit) : 0)
    const ample =
      Math.abs(mvar) + total(units, (unit) => size(generators.qmin[unit]) + size(generators.qmax[unit]))
    const least = (unit: number): number => Math.max(generators.qmin[unit], -ample)
    const range = (unit: number): number => Math.min(generators.qmax[unit], ample) - least(unit)
    const [above, ranges] = [mvar - total(units, least), total(units, range)]
    for (const unit of units)
      qg[unit] = least(unit) + above * (ranges > 0 ? range(unit) / ranges : 1 / units.length)
  }
  return { pg, qg }
}

/** The network with every generator that is outside its reactive limits fixed at them; undefined if none is. */
export function withReactiveLimits(
  network: Network,
  { role }: BoundaryConditions,
  output: Generation,
): Network | undefined {
  const { generators, buses } = network
  const [qg, type] = [output.qg.slice(), buses.type.slice()]
  let limited = false
  generators.bus.forEach((bus, unit) => {
    if (!isRunning(network, unit) || role[bus] === BUS_TYPE.reference) return
    const allowed = Math.min(generators.qmax[unit], Math.max(generators.qmin[unit], qg[unit]))
    if (Math.abs(allowed - qg[unit]) <= LIMIT_SLACK_MVAR) return
    qg[unit] = allowed
    type[bus] = BUS_TYPE.pq
    limited = true
  })
  return limited ? { ...network, buses: { ...buses, type }, generators: { ...generators, qg } } : undefined
}

/** The network with what each reference took up shared over its island by Pmax; undefined once nothing is left. */
export function withSharedSlack(
  network: Network,
  { islandOf }: BoundaryConditions,
  output: Generation,
): Network | undefined {
  const { generators, baseMva } = network
  const pg = generators.pg.slice()
  const size = (unit: number): number =>
    Math.max(0, Number.isFinite(generators.pmax[unit]) ? generators.pmax[unit] : generators.mBase[unit])
  let moved = false
  for (const units of unitsBy(network, (bus) => islandOf[bus]).values()) {
    const [slack, sizes] = [total(units, (unit) => output.pg[unit] - pg[unit]), total(units, size)]
    if (Math.abs(slack) < BALANCED_PU * baseMva) continue
    for (const unit of units) pg[unit] += slack * (sizes > 0 ? size(unit) / sizes : 1 / units.length)
    moved = true
  }
  return moved ? { ...network, generators: { ...generators, pg } } : undefined
}
