import { groupBy } from '../../group-by'
import type { Voltages } from '../ac/equations'
import type { FlowModel, StuckControl } from '../controls/controls'
import type { Network } from '../network/case'
import { isForming, type BoundaryConditions } from '../network/conditions'
import { ratedMva } from '../network/flows'
import type { ModelOptions, PowerFlow } from '../power-flow'
import type { Outage } from './outage'

/** A solved base case, as plain data. */
export interface BaseCase extends FlowModel, Voltages {
  options: ModelOptions
  stuck?: StuckControl[]
}

/** The grid after an outage. A solver reuses these arrays for its next one. */
export interface State {
  conditions: BoundaryConditions
  unsolved: number[]
  /** Absent in the DC model. */
  vm?: Float64Array
  /** See `ratedMva`. */
  mva: Float64Array
  /** The MW by which the units of the reference buses stand above their Pmax. */
  pastPmaxMw: number
  /** The buses of the plants, and the controls, that hunt or cannot reach their set point. */
  unsettledDevices?: { plants: number[]; controls: number[] }
}

export interface OutageSolver {
  solve(outage: Outage): State
}

export function baseCaseOf(
  { network, admittances, vm, va, stuck }: PowerFlow,
  options: ModelOptions,
): BaseCase {
  return { network, admittances, vm, va, stuck, options }
}

export function flowState(flow: PowerFlow, dc = false): State {
  const { network, conditions, unsolved, vm, flows, pg } = flow
  const plants = flow.unsettled.map(({ bus }) => bus)
  const controls = flow.stuck.filter(({ reason }) => reason === 'hunting').map(({ control }) => control)
  const outputOf = (_: number, units: number[]): number => units.reduce((sum, unit) => sum + pg[unit], 0)
  return {
    conditions,
    unsolved,
    vm: dc ? undefined : vm,
    mva: ratedMva(network, flows, vm),
    pastPmaxMw: pastPmax(network, conditions, unitsByBus(network), outputOf),
    unsettledDevices: plants.length + controls.length > 0 ? { plants, controls } : undefined,
  }
}

export const unitsByBus = ({ generators }: Network): Map<number, number[]> =>
  groupBy(generators.bus.keys(), (unit) => generators.bus[unit])

/**
 * The MW by which the reference buses stand above their units' Pmax. `outputOf` gives a bus's MW from its forming
 * units.
 */
export function pastPmax(
  network: Network,
  { islands }: BoundaryConditions,
  unitsAt: Map<number, number[]>,
  outputOf: (bus: number, units: number[]) => number,
): number {
  let mw = 0
  for (const { reference } of islands) {
    const units = unitsAt.get(reference)?.filter((unit) => isForming(network, unit))
    if (!units) continue
    const beyond = units.reduce(
      (left, unit) => left - network.generators.pmax[unit],
      outputOf(reference, units),
    )
    mw += Math.max(0, beyond)
  }
  return mw
}
