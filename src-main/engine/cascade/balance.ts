import { total } from '../arrays'
import type { Network } from '../power/network/case'
import { isGenerating, conditionsOf, type BoundaryConditions } from '../power/network/conditions'
import { dcTransfers } from '../power/network/dc-lines'

const BALANCED_MW = 1e-9

/**
 * Moves the units' total output by `mw`, each in proportion to its weight until it meets its bound.
 * Returns what could not be moved.
 */
function shift(
  output: Float64Array,
  units: number[],
  mw: number,
  bound: (unit: number) => number,
  weight: (unit: number) => number,
): number {
  const sign = Math.sign(mw)
  const room = (unit: number): number => sign * (bound(unit) - output[unit])
  while (sign * mw > BALANCED_MW) {
    units = units.filter((unit) => room(unit) > BALANCED_MW && weight(unit) > 0)
    if (units.length === 0) return mw
    const perWeight = (sign * mw) / total(units.map(weight))
    for (const unit of units) {
      const change = sign * Math.min(room(unit), perWeight * weight(unit))
      output[unit] += change
      mw -= change
    }
  }
  return 0
}

/** The network with its DC lines set to what their islands can spare and use. */
function withTransfersCut(network: Network): Network {
  const { dcLines } = network
  if (!dcLines.inService.includes(1)) return network
  const { sentMw, deliveredMw } = dcTransfers(network, conditionsOf(network), true)
  return {
    ...network,
    dcLines: { ...dcLines, pf: Float64Array.from(sentMw), pt: Float64Array.from(deliveredMw) },
  }
}

/** An island's generating units and its buses with load, and the MW by which its generation falls short. */
interface IslandBalance {
  forming: number[]
  following: number[]
  loads: number[]
  lackingMw: number
}

function islandBalances(network: Network, conditions: BoundaryConditions): IslandBalance[] {
  const { islands, islandOf, power } = conditions
  const { buses, generators, baseMva } = network
  const balances = islands.map((): IslandBalance => ({ forming: [], following: [], loads: [], lackingMw: 0 }))
  generators.bus.forEach((bus, unit) => {
    if (!isGenerating(network, conditions, unit)) return
    const { forming, following } = balances[islandOf[bus]]
    const units = network.follows?.[unit] ? following : forming
    units.push(unit)
  })
  islandOf.forEach((island, bus) => {
    if (buses.pd[bus] !== 0) balances[island].loads.push(bus)
    balances[island].lackingMw += buses.gs[bus] - baseMva * power[2 * bus]
  })
  return balances
}

/** The network with each island's generation scaled to its load, and load shed pro rata where that is not enough. */
export function withIslandsBalanced(given: Network): { network: Network; conditions: BoundaryConditions } {
  const network = withTransfersCut(given)
  const { buses, generators, baseMva } = network
  const conditions = conditionsOf(network)
  const { power } = conditions
  const pg = new Float64Array(generators.pg)
  const pd = new Float64Array(buses.pd)

  const zero = (): number => 0
  const load = (bus: number): number => Math.abs(buses.pd[bus])
  const output = (unit: number): number => Math.abs(generators.pg[unit])
  const size = (unit: number): number => Math.min(generators.pmax[unit], 1e6)
  const roomForSurplus = (unit: number): number => Number(generators.pmin[unit] === -Infinity)
  for (const { forming, following, loads, lackingMw } of islandBalances(network, conditions)) {
    if (forming.length === 0) {
      for (const bus of loads) pd[bus] = 0
      continue
    }
    const limit = lackingMw > 0 ? generators.pmax : generators.pmin
    const bound = (unit: number): number => limit[unit]
    let left = lackingMw
    // Following units move only once the forming ones are at their limits.
    for (const units of [forming, following]) {
      left = shift(pg, units, left, bound, output)
      // Idle units have no output to scale. Of those, only an external grid takes a surplus.
      left = shift(pg, units, left, bound, left > 0 ? size : roomForSurplus)
    }
    // If there is still a surplus with every unit at its Pmin, the units go below it, towards stopping.
    if (left < 0) left = shift(pg, [...forming, ...following], left, zero, output)
    shift(pd, loads, -left, zero, load)
  }
  generators.bus.forEach((bus, unit) => {
    power[2 * bus] += (pg[unit] - generators.pg[unit]) / baseMva
  })
  for (let bus = 0; bus < pd.length; bus++) power[2 * bus] += (buses.pd[bus] - pd[bus]) / baseMva
  return { conditions, network: { ...network, buses: { ...buses, pd }, generators: { ...generators, pg } } }
}
