import { BUS_TYPE, type Network } from './case'
import {
  holdsVoltage,
  isForming,
  isGenerating,
  VOLTAGE_EXPONENT,
  type BoundaryConditions,
} from './conditions'

/** The generators and compensators of one bus that hold a voltage together. */
export interface Plant {
  bus: number
  regulatedBus: number
  setPoint: number
  reactiveShare: number
  units: number[]
  compensators: number[]
  /** Their stored output in pu, which the boundary conditions include. */
  storedQ: number
  /** Each limit has three parts, in pu at 1 pu: one constant, one that grows with the voltage, and one with its square. */
  qmin: number[]
  qmax: number[]
}

/** 1 at the upper reactive limit, −1 at the lower, and 0 between. */
export type ReactiveLimit = -1 | 0 | 1

export function limitOf({ qmin, qmax }: Plant, side: ReactiveLimit, vm: number): number {
  const parts = side > 0 ? qmax : qmin
  return parts[0] + vm * (parts[1] + vm * parts[2])
}

/** The pu that a plant gives, from what is injected at each bus and the conditions that it was found in. */
export const reactiveOutput = (
  { bus, storedQ }: Plant,
  { power }: BoundaryConditions,
  injected: Float64Array,
): number => storedQ + injected[2 * bus + 1] - power[2 * bus + 1]

export function plantsOf(network: Network, conditions: BoundaryConditions): Plant[] {
  const { generators, compensators = [], baseMva } = network
  const { role, setPoint, regulated } = conditions
  const plants = new Map<number, Plant>()

  /** Adds a device to the plant at its bus, and returns that plant. */
  function addDevice(
    bus: number,
    reactiveShare: number,
    exponent: number,
    q: number,
    qmin: number,
    qmax: number,
  ): Plant {
    const plant = plants.get(bus) ?? {
      bus,
      regulatedBus: regulated?.[bus] ?? bus,
      setPoint: setPoint[bus],
      reactiveShare,
      units: [],
      compensators: [],
      storedQ: 0,
      qmin: [0, 0, 0],
      qmax: [0, 0, 0],
    }
    plants.set(bus, plant)
    plant.storedQ += q / baseMva
    plant.qmin[exponent] += qmin / baseMva
    plant.qmax[exponent] += qmax / baseMva
    return plant
  }

  const { qg, qmin, qmax, reactiveShare } = generators
  for (let unit = 0; unit < qg.length; unit++) {
    const bus = generators.bus[unit]
    if (!isGenerating(network, conditions, unit)) continue
    const isSlack = role[bus] === BUS_TYPE.reference && isForming(network, unit)
    if (isSlack || holdsVoltage(network, unit))
      addDevice(bus, reactiveShare?.[unit] ?? 1, 0, qg[unit], qmin[unit], qmax[unit]).units.push(unit)
  }
  for (const at of conditions.compensators.holding) {
    const { bus, reactiveShare, kind, mvar, qmin, qmax } = compensators[at]
    addDevice(bus, reactiveShare, VOLTAGE_EXPONENT[kind], mvar, qmin, qmax).compensators.push(at)
  }
  return [...plants.values()]
}
