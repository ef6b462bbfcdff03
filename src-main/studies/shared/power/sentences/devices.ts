// The names of generators, compensators and controls.
import type { Compensator, Control } from '../../../../engine/power/network/case'
import type { PowerFlow } from '../../../../engine/power/power-flow'
import type { Grid } from '../../../../grid/grid'
import { nodeWithName } from '../../../../results/tables/table'

export const COMPENSATOR_NAMES: Record<Compensator['kind'], string> = {
  svc: 'SVC',
  statcom: 'STATCOM',
  converter: 'converter',
}

export const CONTROL_NAMES: Record<Control['moves'], string> = {
  tap: 'tap changer',
  shift: 'phase shifter',
  shunt: 'stepped shunt',
}

export const controlName = ({ moves, id }: Control): string => `${CONTROL_NAMES[moves]} ${id}`

export const plantName = (grid: Grid, bus: number): string =>
  `the voltage regulator at bus ${nodeWithName(grid, bus)}`

export const unitName = (grid: Grid, { network }: PowerFlow, unit: number): string =>
  `generator ${unit + 1} at bus ${nodeWithName(grid, network.generators.bus[unit])}`

export const compensatorName = (grid: Grid, { kind, id, bus }: Compensator): string =>
  `${COMPENSATOR_NAMES[kind]} ${id} at bus ${nodeWithName(grid, bus)}`

/** Each device that has not settled when the solver stops, with the reason. */
export function unsettledDevices(
  grid: Grid,
  { network: { controls = [] }, unsettled, stuck }: PowerFlow,
): string[] {
  const reasons = {
    hunting: 'hunts between its set point and its limit',
    'out of reach': 'cannot reach its set point',
  }
  return [
    ...unsettled.map(({ bus, reason }) => `${plantName(grid, bus)} ${reasons[reason]}`),
    ...stuck
      .filter(({ reason }) => reason === 'hunting')
      .map(({ control }) => `${controlName(controls[control])} hunts`),
  ]
}
