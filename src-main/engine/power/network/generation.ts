import { total } from '../../arrays'
import { BUS_TYPE, type Network } from './case'
import { isForming, isGenerating, VOLTAGE_EXPONENT, type BoundaryConditions } from './conditions'
import { plantsOf, reactiveOutput } from './plants'

export interface Generation {
  pg: Float64Array
  qg: Float64Array
  /** What each of the case's compensators gives. */
  compensatorMvar: Float64Array
}

/** As in MATPOWER, the devices of a bus stand at the same point of their reactive ranges. */
function splitByRange(mvar: number, limits: [least: number, most: number][]): number[] {
  // This stands in for an infinite limit.
  const ample = Math.abs(mvar) + total(limits.flat().filter(Number.isFinite).map(Math.abs))
  const least = limits.map(([qmin]) => Math.max(qmin, -ample))
  const ranges = limits.map(([, qmax], at) => Math.min(qmax, ample) - least[at])
  const above = mvar - total(least)
  const range = total(ranges)
  return least.map((own, at) => own + above * (range > 0 ? ranges[at] / range : 1 / limits.length))
}

/**
 * Each device's output, given the pu injected at each bus and the network's own conditions. `dispatch` is what the
 * units were to give. As in MATPOWER, the first forming unit at a reference bus takes up the rest.
 */
export function generation(
  network: Network,
  conditions: BoundaryConditions,
  { injected, vm }: { injected: Float64Array; vm: Float64Array },
  dispatch = network.generators.pg,
): Generation {
  const { generators, compensators = [], baseMva } = network
  const { role, power } = conditions
  const pg = dispatch.map((mw, unit) => (isGenerating(network, conditions, unit) ? mw : 0))
  const qg = generators.qg.map((mvar, unit) => (isGenerating(network, conditions, unit) ? mvar : 0))
  const growth = compensators.map(({ kind, bus }) => vm[bus] ** VOLTAGE_EXPONENT[kind])
  const compensatorMvar = new Float64Array(compensators.length)
  for (const at of conditions.compensators.overruled) compensatorMvar[at] = compensators[at].mvar * growth[at]
  for (const plant of plantsOf(network, conditions)) {
    const { bus, units } = plant
    if (role[bus] === BUS_TYPE.reference) {
      const sharedMw = total(units.map((unit) => pg[unit] - generators.pg[unit]))
      const slack = units.find((unit) => isForming(network, unit)) as number
      pg[slack] += baseMva * (injected[2 * bus] - power[2 * bus]) - sharedMw
    }
    const plantMvar = baseMva * reactiveOutput(plant, conditions, injected)
    if (units.length === 1 && plant.compensators.length === 0) {
      qg[units[0]] = plantMvar
      continue
    }
    const mvar = splitByRange(plantMvar, [
      ...units.map((unit): [number, number] => [generators.qmin[unit], generators.qmax[unit]]),
      ...plant.compensators.map((at): [number, number] => [
        compensators[at].qmin * growth[at],
        compensators[at].qmax * growth[at],
      ]),
    ])
    for (const [rank, unit] of units.entries()) qg[unit] = mvar[rank]
    for (const [rank, at] of plant.compensators.entries()) compensatorMvar[at] = mvar[units.length + rank]
  }
  return { pg, qg, compensatorMvar }
}

/** The network with each stored reactive output moved inside its limits, which binds the units that hold no voltage. */
export function withinReactiveLimits(network: Network): Network {
  const { qg, qmin, qmax } = network.generators
  const allowed = qg.map((mvar, unit) => Math.min(qmax[unit], Math.max(qmin[unit], mvar)))
  return { ...network, generators: { ...network.generators, qg: allowed } }
}
